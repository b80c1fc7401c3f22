"""A pair of axes with round ticks, and curves and marked points on them."""

import math
from collections.abc import Sequence
from decimal import Decimal

from symheat.documents.figures.canvas import GUIDE, HEAT, INK, Canvas, extent
from symheat.documents.wording import Wording
from symheat.notation.prose import Math, Prose, prose
from symheat.notation.scene import Pen, Point

_WIDTH, _HEIGHT = 200.0, 100.0


def ticks(values: Sequence[float], most: int) -> list[Decimal]:
    """Round numbers that cover the values."""
    low, high = min(values), max(values)
    rough = (high - low) / most or abs(high) / most or 1
    power = math.floor(math.log10(rough))
    step = next(s for digit in (1, 2, 5, 10) if (s := Decimal(digit).scaleb(power)) >= rough)
    first, last = math.floor(low / float(step) + 1e-9), math.ceil(high / float(step) - 1e-9)
    return [
        (k * step).normalize() if k else Decimal(0) for k in range(first, max(last, first + 1) + 1)
    ]


class Axes:
    def __init__(self, wording: Wording, points: Sequence[Point], across: Prose, up: Prose) -> None:
        """``points`` are all that must fit, and ``across`` and ``up`` the axes' titles."""
        self.canvas = canvas = Canvas(_HEIGHT / 2)
        xs, ys = zip(*points, strict=True)
        self._xs, self._ys = ticks(xs, 6), ticks(ys, 5)
        canvas.arrow((0, 0), (_WIDTH + 12, 0), pen=INK)
        canvas.arrow((0, 0), (0, _HEIGHT + 12), pen=INK)
        numbers = [prose(Math(wording.number(x))) for x in self._xs]
        every = math.ceil((extent(*numbers) + 4) * (len(numbers) - 1) / _WIDTH)
        for index, (x, number) in enumerate(zip(self._xs, numbers, strict=True)):
            at = self.at((float(x), 0))[0]
            canvas.line((at, 0), (at, -3))
            canvas.label(Prose() if index % every else number, (at, -2.5), "s")
        for y in self._ys:
            at = self.at((0, float(y)))[1]
            canvas.line((0, at), (-3, at))
            canvas.label(prose(Math(wording.number(y))), (-3, at + 1), "w")
        canvas.label(across, (_WIDTH + 12, 0), "e")
        canvas.label(up, (0, _HEIGHT + 12), "n")

    @property
    def right(self) -> float:
        return float(self._xs[-1])

    def at(self, point: Point) -> Point:
        (left, right), (low, high) = ((float(t[0]), float(t[-1])) for t in (self._xs, self._ys))
        return _WIDTH * (point[0] - left) / (right - left), _HEIGHT * (point[1] - low) / (
            high - low
        )

    def curve(self, points: Sequence[Point], pen: Pen = HEAT) -> None:
        self.canvas.line(*map(self.at, points), pen=pen)

    def level(self, y: float, pen: Pen) -> Point:
        """Returns its right end."""
        height = self.at((0, y))[1]
        self.canvas.line((0, height), (_WIDTH, height), pen=pen, soft=True)
        return _WIDTH, height

    def mark(self, point: Point) -> Point:
        x, y = self.at(point)
        self.canvas.line((x, 0), (x, y), pen=GUIDE, soft=True)
        self.canvas.dot((x, y))
        return x, y
