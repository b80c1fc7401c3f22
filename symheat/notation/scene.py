"""A figure as lines and labels, in points, with y upwards. Each writer only spells it."""

from dataclasses import dataclass
from typing import Literal

from symheat.notation.prose import Prose

Point = tuple[float, float]
#: Red, green and blue, from 0 to 1.
Colour = tuple[float, float, float]

#: The size of a label's type.
TYPE = 9.0
#: The width of the text on the narrower paper.
PAGE_WIDTH = 475.0


@dataclass(frozen=True)
class Pen:
    colour: Colour = (0, 0, 0)
    width: float = 0.5
    dashes: tuple[float, ...] = ()


@dataclass(frozen=True)
class Line:
    points: tuple[Point, ...]
    pen: Pen | None
    #: A line that is filled is closed.
    fill: Colour | None = None


@dataclass(frozen=True)
class Circle:
    centre: Point
    radius: float
    pen: Pen | None
    fill: Colour | None


@dataclass(frozen=True)
class Label:
    text: Prose
    #: On its baseline: the left end, the middle or the right end.
    at: Point
    align: Literal["left", "center", "right"] = "center"
    muted: bool = False


@dataclass(frozen=True, eq=False)
class Figure:
    """Figures are told apart by identity, so a writer can keep what it made of a sketch."""

    #: sketch, circuit, profile, loss, history, depth or along.
    kind: str
    description: str
    width: float
    height: float
    #: The height at which it lines up with the figures beside it.
    axis: float
    shapes: tuple[Line | Circle, ...]
    labels: tuple[Label, ...]

    @property
    def scale(self) -> float:
        """Less than 1 where it must shrink to fit a page."""
        return min(1.0, PAGE_WIDTH / self.width, 1.1 * PAGE_WIDTH / self.height)
