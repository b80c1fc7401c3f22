"""A figure in LaTeX. Its lines are PDF operators, which cost TeX nothing and need no package."""

from symheat.notation.scene import Circle, Colour, Figure, Line
from symheat.typesetting import latex

#: How far the control points of a quarter circle lie from its ends.
_KAPPA = 0.5523
_MUTED = r"\color{muted}"


def figure(drawn: Figure) -> str:
    ink = "\n".join(map(_shape, drawn.shapes))
    labels = "".join(
        f"\\at{{{label.at[0]:.1f}}}{{{label.at[1]:.1f}}}{label.align[0]}"
        f"{{{_MUTED if label.muted else ''}{latex.prose(label.text)}}}%\n"
        for label in drawn.labels
    )
    sizes = "".join(f"{{{size:.1f}}}" for size in (drawn.width, drawn.height, drawn.axis))
    whole = f"\\drawing{sizes}{{%\n{ink}}}{{%\n{labels}}}"
    return whole if drawn.scale == 1 else f"\\scalebox{{{drawn.scale:.3f}}}{{{whole}}}"


def _colour(colour: Colour) -> str:
    return "{:g} {:g} {:g}".format(*colour)


def _shape(shape: Line | Circle) -> str:
    style = f"{_colour(shape.fill)} rg " if shape.fill else ""
    if pen := shape.pen:
        style += f"{_colour(pen.colour)} RG {pen.width:g} w [{' '.join(map(str, pen.dashes))}] 0 d "
    if isinstance(shape, Circle):
        path = _circle(shape)
    else:
        (x, y), *rest = shape.points
        path = f"{x:.2f} {y:.2f} m " + " ".join([f"{x:.2f} {y:.2f} l" for x, y in rest])
    return f"{style}{path} {'S' if not shape.fill else 'b' if pen else 'f'}"


def _circle(circle: Circle) -> str:
    (x, y), r = circle.centre, circle.radius
    parts = [f"{x + r:.2f} {y:.2f} m"]
    for dx, dy in ((r, 0.0), (0.0, r), (-r, 0.0), (0.0, -r)):
        first = f"{x + dx - _KAPPA * dy:.2f} {y + dy + _KAPPA * dx:.2f}"
        second = f"{x - dy + _KAPPA * dx:.2f} {y + dx + _KAPPA * dy:.2f}"
        parts.append(f"{first} {second} {x - dy:.2f} {y + dx:.2f} c")
    return " ".join(parts)
