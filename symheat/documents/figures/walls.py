"""The sketch of a plane wall, upright, with the heat crossing it from left to right."""

import math
from collections.abc import Sequence, Set

from symheat.documents.figures import lettering
from symheat.documents.figures.canvas import FILM, HAIR, HEAT, INK, PITCH, WHITE, Canvas, extent
from symheat.documents.figures.naming import TINTS, Naming
from symheat.documents.figures.sections import Section, Stage, stages
from symheat.notation.prose import Prose, prose
from symheat.notation.scene import Pen, Point
from symheat.solver.sites import Member

_HEIGHT, _ROW, _JOINT, _ARROW = 74.0, 28.0, 4.0, 24.0
_MOST_STAGES = 12


def wall(alike: Sequence[Section], naming: Naming, thin: Set[str], *, alone: bool) -> Canvas:
    """``thin`` are the places of the layers to draw narrow. One ``alone`` names its two sides."""
    section, columns = alike[0], stages(alike)
    if len(columns) > _MOST_STAGES:
        columns = [*columns[:5], (), *columns[-5:]]
    height = max([_HEIGHT, *(_ROW * len(stage) for stage in columns)])
    canvas = Canvas(height / 2)
    usual = max(22, (92 if alone else 56) / max(len(columns), 1.6))
    spans = lettering.spans_of([_width(stage, naming, thin, usual) for stage in columns] or [14])
    canvas.middle = spans[-1][1] / 2
    names, sizes, joints = [], [], []
    for stage, (left, right) in zip(columns, spans, strict=False):
        member = stage[0][0] if len(stage) == 1 else None
        if member and member.element.kind == "contact":
            joint(canvas, left, right, height)
            joints.append(prose(naming.caption(member), *naming.properties(member), between=" "))
        elif member:
            canvas.block((left, 0, right, height), naming.tint(member), soft=True)
            canvas.label(naming.properties(member), ((left + right) / 2, 0.42 * height))
        elif stage:
            _split(canvas, stage, naming, (left, right), height)
        else:
            canvas.label(prose("…"), ((left + right) / 2, height / 2))
        names.append(joints.pop() if joints else naming.caption(member) if member else Prose())
        sizes.append(_common_size(stage, naming))
    if columns:
        lettering.sizes_below(canvas, spans, sizes, -7)
    else:
        canvas.block((0, 0, 14, height), TINTS[1])
    named = not columns or lettering.names_above(canvas, spans, names, height)

    faces = [section.sides[0].face, *(s[0][-1].faces[1] if s else "" for s in columns)]
    xs = [0.0, *(right for _, right in spans)]
    for way in (-1, 1):
        _side(canvas, section, naming, way, (xs[-1] if way > 0 else 0, height), alone=alone)
    last, y = -math.inf, 0.0
    for index, (face, x) in enumerate(zip(faces, xs[not columns :], strict=True)):
        inner = 0 < index < len(columns)
        if naming.is_stated(face) or (inner and face in naming.feeds):
            # Between two dots at one height, a name could be that of either.
            y = (0.7 if x - last < 30 and y > 0.8 * height else 0.87) * height
            last = x
            canvas.dot((x, y))
            sides = _inner_sides(columns[index]) if inner else "e" if x else "w"
            canvas.label(naming.symbol(face), (x, y), sides)
        if inner and face in naming.feeds:
            canvas.line((x, 0), (x, height), pen=Pen(HEAT.colour, 2))
            canvas.label(naming.feeds[face], (x + 1, 0.13 * height), "e w")
    if not named:
        lettering.legend(canvas, names, height + PITCH)
    return canvas


def _inner_sides(after: Stage) -> str:
    """Where the name of a face may stand. A joint after it leaves no room on that side."""
    return "w nw sw" if after and after[0][0].element.kind == "contact" else "e w ne nw se sw"


def joint(canvas: Canvas, left: float, right: float, height: float) -> None:
    """Two rough faces that touch only at their peaks."""
    teeth = round(height / 3)
    points = (((left, right)[k % 2], height * k / teeth) for k in range(teeth + 1))
    canvas.block((left, 0, right, height), WHITE, soft=True)
    canvas.compact(*points, pen=INK)


def hatch(canvas: Canvas, x: float, height: float, way: int) -> None:
    """The mark of an adiabatic face."""
    for y in range(0, int(height) - 4, 5):
        canvas.compact((x, y), (x + 5 * way, y + 5), pen=HAIR)


def wavy(canvas: Canvas, start: Point, way: int) -> None:
    """The mark of radiation."""
    x, y = start
    wave = ((x + way * k, y + 1.8 * math.sin(k * math.pi / 3)) for k in range(19))
    canvas.arrow(*wave, (x + way * (_ARROW + 2), y), pen=Pen(FILM.colour, 0.7))


def _cell(member: Member, naming: Naming) -> list[Prose]:
    symbols = prose(naming.size(member), *naming.properties(member), between=", ")
    return [naming.caption(member) or naming.heading(member.site.path), symbols]


def _width(stage: Stage, naming: Naming, thin: Set[str], usual: float) -> float:
    if len(stage) != 1:
        return max([22, *(sum(extent(*_cell(m, naming)) + 8 for m in row) for row in stage)])
    member = stage[0][0]
    if member.element.kind == "contact":
        return _JOINT
    least = extent(*naming.properties(member)) + 5
    return max(least, 14 if member.element.place in thin else usual)


def _common_size(stage: Stage, naming: Naming) -> Prose:
    return naming.size(stage[0][0]) if len(stage) == 1 else Prose()


def _split(
    canvas: Canvas, stage: Stage, naming: Naming, span: lettering.Span, height: float
) -> None:
    step = height / len(stage)
    for index, row in enumerate(stage):
        top, widths = height - index * step, [extent(*_cell(m, naming)) + 8 for m in row]
        stretch = (span[1] - span[0]) / sum(widths)
        for member, ends in zip(row, lettering.spans_of(widths), strict=True):
            left, right = (span[0] + stretch * end for end in ends)
            canvas.block((left, top - step, right, top), naming.tint(member), soft=True)
            canvas.label(_cell(member, naming), ((left + right) / 2, top - step / 2))


def _side(
    canvas: Canvas, section: Section, naming: Naming, way: int, corner: Point, *, alone: bool
) -> None:
    side, (x, height), outwards = section.sides[way > 0], corner, "e" if way > 0 else "w"
    if side.face in naming.adiabatic:
        hatch(canvas, x, height, way)
        canvas.label(naming.say("figure.adiabatic"), (x + 6 * way, height / 2), outwards)
        return
    y, far = 0.1 * height, x + way * (4 + _ARROW)
    fed = naming.feeds.get(side.face) if section.parts or way < 0 else None
    if fed:
        canvas.arrow((far, y), (x + way, y))
        canvas.label(fed, (x + way * (4 + _ARROW / 2), y + 2), f"n {outwards}")
    elif heat := naming.heat(section, way) if section.parts or way > 0 else None:
        canvas.arrow((x + 4 * way, y), (far, y))
        canvas.label(heat, (x + way * (4 + _ARROW / 2), y + 2), "n")
    y, fluids = 0.56 * height, list(naming.fluids(side))
    radiates = any("radiation" in member.element.properties for member in side.exchanges)
    if radiates:
        wavy(canvas, (x + 4 * way, y), way)
    lines = []
    for node, symbols in fluids:
        lines += lettering.wrapped(naming.node_words(node), 80) if alone else []
        lines += [prose(*symbols, between=", ")] if alone or len(symbols) > 2 else symbols
    canvas.label(lines, (x + way * (_ARROW + 8 if radiates else 8 if alone else 4), y), outwards)
