"""The sketch of layers that lie flat: a roof, a floor, or a chip under its heat sink."""

from collections.abc import Set

from symheat.documents.figures import lettering
from symheat.documents.figures.canvas import HAIR, INK, PITCH, WHITE, Canvas
from symheat.documents.figures.naming import TINTS, Naming
from symheat.documents.figures.sections import Section, Side
from symheat.notation.prose import Prose, prose

_WIDTH, _FINS, _FIN = 90.0, 7, 20.0
_MOST_PARTS = 14


def is_chip(section: Section, naming: Naming) -> bool:
    """A power that enters a bare face, and leaves in the end through a given resistance."""
    first, last = section.sides
    return (
        first.face in naming.feeds
        and not (first.exchanges or last.exchanges or section.path.geometry.curved)
        and 0 < len(section.parts) <= _MOST_PARTS
        and section.parts[-1].element.kind == "resistance"
    )


def lies_flat(section: Section) -> bool:
    return section.path.flow in ("upward", "downward") and 0 < len(section.parts) <= _MOST_PARTS


def stack(section: Section, naming: Naming, thin: Set[str]) -> Canvas:
    canvas, chip = Canvas(), is_chip(section, naming)
    way = -1 if section.path.flow == "downward" and not chip else 1
    parts, (below, above) = section.parts[::way], section.sides[::way]
    inset = 0.25 * _WIDTH * chip
    entries: list[tuple[float, float, Prose]] = []
    if chip:
        canvas.block((inset, -15, _WIDTH - inset, 0), TINTS[0])
        canvas.label(naming.feeds[below.face], (_WIDTH / 2, -7.5))
        entries.append((_WIDTH - inset, -7.5, _node(naming, below.face)))
    y = 0.0
    for part in parts:
        kind, left, right = part.element.kind, inset, _WIDTH - inset
        top = y + (3 if kind == "contact" else 6 if part.element.place in thin else 12)
        if chip and part is parts[-1]:
            left, right, top = 0, _WIDTH, y + 7 + _FIN
            _sink(canvas, y)
        else:
            canvas.block((left, y, right, top), WHITE if kind == "contact" else naming.tint(part))
        if kind == "contact":
            teeth = ((left + (right - left) * k / 16, (y, top)[k % 2]) for k in range(17))
            canvas.compact(*teeth, pen=INK)
        entries.append((right, (y + top) / 2, naming.entry(part)))
        y = top
        if part is not parts[-1] and naming.is_stated(face := part.faces[way > 0]):
            canvas.dot((left, y))
            canvas.label(naming.symbol(face), (left - 1, y), "w")
    canvas.axis, canvas.middle = y / 2, _WIDTH / 2
    labels_beside(canvas, entries, _WIDTH + 12)
    if chip:
        canvas.label(_node(naming, above.face), (_WIDTH / 2, y + 2), "n")
        return canvas
    _side(canvas, naming, below, 0, "s")
    _side(canvas, naming, above, y, "n")
    if heat := naming.heat(section):
        start = y + 3 if way > 0 else -3
        canvas.arrow((_WIDTH - 6, start), (_WIDTH - 6, start + 20 * way))
        canvas.label(heat, (_WIDTH - 4, start + 12 * way), "e")
    return canvas


def labels_beside(canvas: Canvas, entries: list[tuple[float, float, Prose]], x: float) -> None:
    """A column of labels at ``x``, each on a leader from its point. The points run upwards."""
    texts = [lettering.wrapped(text, 170) for _, _, text in entries]
    rows = lettering.spread([y for _, y, _ in entries], [PITCH * len(lines) for lines in texts])
    for (*point, text), y in zip(entries, rows, strict=True):
        if text:
            canvas.line((point[0], point[1]), (x - 4, y), (x, y), pen=HAIR)
    for lines, y in zip(texts, rows, strict=True):
        canvas.label(lines, (x, y), "e")


def _node(naming: Naming, name: str) -> Prose:
    return prose(naming.node_words(name), naming.symbol(name), between=": ")


def _sink(canvas: Canvas, y: float) -> None:
    step = _WIDTH / (2 * _FINS - 1)
    outline = [(_WIDTH, y), (0, y)]
    for k in range(2 * _FINS - 1):
        level = y + 7 + _FIN * (k % 2 == 0)
        outline += [(k * step, level), ((k + 1) * step, level)]
    canvas.polygon(*outline, fill=TINTS[1])


def _side(canvas: Canvas, naming: Naming, side: Side, y: float, outwards: str) -> None:
    lines = [prose(*symbols, between=", ") for _, symbols in naming.fluids(side)]
    lines += [naming.say("figure.adiabatic")] * (side.face in naming.adiabatic)
    canvas.label([*lines, naming.feeds.get(side.face, Prose())], (0.42 * _WIDTH, y), outwards)
    if naming.is_stated(side.face):
        canvas.dot((0, y))
        canvas.label(naming.symbol(side.face), (-1, y), "w")
