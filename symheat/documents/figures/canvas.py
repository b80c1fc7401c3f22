"""A drawing in progress. It knows what is where, so that no label lands on a line or a label."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, pairwise
from typing import Literal

from symheat.notation.prose import Prose
from symheat.notation.scene import TYPE, Circle, Colour, Figure, Label, Line, Pen, Point
from symheat.notation.widths import prose_width

#: Colour only helps: what it tells apart also differs in its dashes, its weight or its label.
BLACK, WHITE, RED, BLUE = (0, 0, 0), (1, 1, 1), (0.7, 0.13, 0.1), (0.1, 0.25, 0.55)
INK, HAIR, HEAVY = Pen(), Pen(width=0.3), Pen(width=1.6)
AXIS = Pen(width=0.4, dashes=(6, 2, 1, 2))
HEAT, FILM = Pen(RED, 1.1), Pen(RED, 0.9, (2.5, 2))
LEVEL, GUIDE = Pen(BLUE, 0.6, (5, 2, 1, 2)), Pen(width=0.4, dashes=(1.5, 1.5))

PITCH = 11.5
_DESCENT, _GAP, _STRIDE = 3.0, 2.5, 6.0
_COMPASS = {
    **{"n": (0, 1), "s": (0, -1), "e": (1, 0), "w": (-1, 0), "c": (0, 0)},
    **{"ne": (1, 1), "nw": (-1, 1), "se": (1, -1), "sw": (-1, -1)},
}
_ALIGN: dict[int, Literal["left", "center", "right"]] = {1: "left", 0: "center", -1: "right"}

#: Left, bottom, right, top.
Box = tuple[float, float, float, float]
_Edge = tuple[Box, Point, Point]


def extent(*lines: Prose) -> float:
    """The width of a label. Type of this size is cut a little wider than that of the text."""
    return max(map(prose_width, lines), default=0) * TYPE * 1.04


class Canvas:
    def __init__(self, axis: float = 0) -> None:
        self.axis = axis
        self.shapes: list[Line | Circle] = []
        self.labels: list[Label] = []
        self._words: list[Box] = []
        self._blocked: list[Box] = []
        self._edges: list[_Edge] = []
        #: Those that a label may interrupt, rather than stray far from its place.
        self._soft: list[_Edge] = []
        self._tints: list[tuple[Box, Colour]] = []
        #: Where a title or a note is centred, if not on the whole drawing.
        self.middle: float | None = None

    def line(self, *points: Point, pen: Pen = INK, soft: bool = False) -> None:
        self.shapes.append(Line(points, pen))
        (self._soft if soft else self._edges).extend(_edge(a, b) for a, b in pairwise(points))

    def compact(self, *points: Point, pen: Pen | None = INK, fill: Colour | None = None) -> None:
        """A small shape, kept clear as a whole."""
        self.shapes.append(Line(points, pen, fill))
        self._blocked.append(_around(points))

    def polygon(self, *points: Point, fill: Colour, soft: bool = False) -> None:
        self.shapes.append(Line(points, INK, fill))
        edges = (_edge(a, b) for a, b in pairwise((*points, points[0])))
        (self._soft if soft else self._edges).extend(edges)

    def block(self, box: Box, fill: Colour, *, soft: bool = False) -> None:
        self.polygon(*_corners(box), fill=fill, soft=soft)
        self._tints.append((box, fill))

    def disc(self, centre: Point, radius: float, fill: Colour | None, pen: Pen = INK) -> None:
        self.shapes.append(Circle(centre, radius, pen, fill))
        self._edges += [_edge(a, b) for a, b in pairwise(arc(centre, radius, 0, 360))]

    def dot(self, centre: Point, fill: Colour = BLACK, radius: float = 1.7) -> None:
        self.shapes.append(Circle(centre, radius, INK, fill))
        x, y = centre
        self._blocked.append((x - radius, y - radius, x + radius, y + radius))

    def arrow(self, *points: Point, pen: Pen = HEAT) -> None:
        (x_0, y_0), (x, y) = points[-2:]
        size = (3.5 + 2.5 * pen.width) / math.hypot(x - x_0, y - y_0)
        dx, dy = (x - x_0) * size, (y - y_0) * size
        self.line(*points[:-1], (x - 0.8 * dx, y - 0.8 * dy), pen=pen)
        wings = ((x - dx - side * dy, y - dy + side * dx) for side in (0.36, -0.36))
        self.compact((x, y), *wings, pen=None, fill=pen.colour)

    def label(
        self, text: Prose | Sequence[Prose], at: Point, sides: str = "c", *, muted: bool = False
    ) -> None:
        """On the first of these compass sides that is free; or else further off, on a leader."""
        lines = [line for line in ([text] if isinstance(text, Prose) else text) if line]
        if not lines:
            return
        across, down = extent(*lines), PITCH * len(lines) - 0.5
        for (east, north), away, covering in _attempts(sides.split()):
            x = at[0] + east * (_GAP + 0.5 + away)
            y = at[1] + north * (_GAP * (0.7 if east else 1) + away)
            left, bottom = x + (east - 1) * across / 2, y + (north - 1) * down / 2
            box = (left, bottom, left + across, bottom + down)
            leader = _edge(at, (x, y)) if away else None
            if self._is_free(box, covering) and (
                not leader or away > 20 * _STRIDE or not any(_cuts(leader, w) for w in self._words)
            ):
                break
        if covering:
            self._wipe(box)
        if away:
            self.line(at, (x, y), pen=HAIR)
        self._words.append(box)
        for row, line in enumerate(reversed(lines)):
            self.labels.append(
                Label(line, (x, bottom + _DESCENT + row * PITCH), _ALIGN[east], muted)
            )

    def measure(self, start: Point, end: Point, text: Prose, sides: str) -> None:
        """A size, between two arrowheads."""
        middle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
        self.arrow(middle, start, pen=HAIR)
        self.arrow(middle, end, pen=HAIR)
        self.label(text, middle, sides)

    def title(self, text: Prose | Sequence[Prose]) -> None:
        self.label(text, (self._centre(), self.bounds()[3]), "n")

    def note(self, text: Prose | Sequence[Prose]) -> None:
        self.label(text, (self._centre(), self.bounds()[1]), "s", muted=True)

    def bounds(self) -> Box:
        boxes = [*self._words, *self._blocked, *(edge[0] for edge in (*self._edges, *self._soft))]
        lefts, bottoms, rights, tops = zip(*boxes, strict=True)
        return min(lefts), min(bottoms), max(rights), max(tops)

    def figure(self, kind: str, description: str) -> Figure:
        left, bottom, right, top = self.bounds()

        def moved(point: Point) -> Point:
            return point[0] - left + 1, point[1] - bottom + 1

        shapes = (
            Line(tuple(map(moved, shape.points)), shape.pen, shape.fill)
            if isinstance(shape, Line)
            else replace(shape, centre=moved(shape.centre))
            for shape in self.shapes
        )
        labels = (Label(one.text, moved(one.at), one.align, one.muted) for one in self.labels)
        size = right - left + 2, top - bottom + 2
        return Figure(
            kind, description, *size, self.axis - bottom + 1, tuple(shapes), tuple(labels)
        )

    def _centre(self) -> float:
        if self.middle is None:
            left, _, right, _ = self.bounds()
            self.middle = (left + right) / 2
        return self.middle

    def _wipe(self, box: Box) -> None:
        """Rub out the lines there, but not the tints."""
        self.shapes.append(Line(_corners(box), None, WHITE))
        for (left, bottom, right, top), fill in self._tints:
            part = max(left, box[0]), max(bottom, box[1]), min(right, box[2]), min(top, box[3])
            if part[0] < part[2] and part[1] < part[3]:
                self.shapes.append(Line(_corners(part), None, fill))

    def _is_free(self, box: Box, covering: bool) -> bool:
        left, bottom, right, top = box
        for x_0, y_0, x_1, y_1 in self._words:
            if x_0 - 2 < right and x_1 + 2 > left and y_0 < top and y_1 > bottom:
                return False
        for x_0, y_0, x_1, y_1 in self._blocked:
            if x_0 < right and x_1 > left and y_0 < top and y_1 > bottom:
                return False
        for edges in (self._edges,) if covering else (self._edges, self._soft):
            for edge in edges:
                x_0, y_0, x_1, y_1 = edge[0]
                if x_0 < right and x_1 > left and y_0 < top and y_1 > bottom and _cuts(edge, box):
                    return False
        return True


def arc(centre: Point, radius: float, start: float, end: float) -> list[Point]:
    """The angles are in degrees."""
    steps = max(2, round(abs(end - start) / 10))
    angles = (math.radians(start + (end - start) * k / steps) for k in range(steps + 1))
    return [(centre[0] + radius * math.cos(a), centre[1] + radius * math.sin(a)) for a in angles]


def _attempts(sides: Sequence[str]) -> Iterator[tuple[tuple[int, int], float, bool]]:
    """A direction, a distance, and whether soft lines may be covered. They never run out."""
    wished = [_COMPASS[side] for side in sides]
    others = [way for way in _COMPASS.values() if way not in wished]
    for step in count():
        ways = wished + others * (step > 2)
        for covering in (False, True):
            for way in ways:
                if not step or way != (0, 0):
                    yield way, step * _STRIDE, covering


def _around(points: Sequence[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _corners(box: Box) -> tuple[Point, ...]:
    left, bottom, right, top = box
    return (left, bottom), (right, bottom), (right, top), (left, top)


def _edge(a: Point, b: Point) -> _Edge:
    (x_0, y_0), (x_1, y_1) = a, b
    if x_0 > x_1:
        x_0, x_1 = x_1, x_0
    if y_0 > y_1:
        y_0, y_1 = y_1, y_0
    return (x_0, y_0, x_1, y_1), a, b


def _cuts(edge: _Edge, box: Box) -> bool:
    (x_0, y_0, x_1, y_1), (x, y), (x_end, y_end) = edge
    if x_0 >= box[2] or x_1 <= box[0] or y_0 >= box[3] or y_1 <= box[1]:
        return False
    sides = [(x_end - x) * (cy - y) - (y_end - y) * (cx - x) for cx, cy in _corners(box)]
    return min(sides) <= 0 <= max(sides)
