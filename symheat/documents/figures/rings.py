"""The sketch of a pipe or a sphere: its layers as rings."""

import math
from collections.abc import Set

from symheat.documents.figures import lettering
from symheat.documents.figures.canvas import HAIR, HEAVY, WHITE, Canvas, arc, extent
from symheat.documents.figures.naming import TINTS, Naming
from symheat.documents.figures.sections import Section
from symheat.documents.figures.stacks import labels_beside
from symheat.documents.figures.walls import wavy
from symheat.notation.prose import Prose, prose
from symheat.notation.scene import Colour, Point
from symheat.solver.sites import Member

_CENTRE = (0.0, 0.0)
#: A pipe runs back from its cut face, this far and in this direction.
_DEPTH, _BEARING = 44.0, 160
_MOST_RINGS = 12


def rings(section: Section, naming: Naming, thin: Set[str], *, alone: bool) -> Canvas:
    canvas, path, (inner, outer) = Canvas(), section.path, section.sides
    canvas.middle = 0
    parts: list[Member | None] = list(section.parts)
    if len(parts) > _MOST_RINGS:
        parts[5:-5] = [None]
    inside = [prose(*symbols, between=", ") for _, symbols in naming.fluids(inner)]
    inside += [naming.say("figure.adiabatic")] * (inner.face in naming.adiabatic and not path.solid)
    inside += [naming.feeds[inner.face]] if inner.face in naming.feeds else []
    bore = naming.formula(path.sizes["radius"], "r") if not path.solid else Prose()
    core = max(25, 0.56 * extent(*inside) + 5 + 7 * (len(inside) - 1), extent(bore) + 6)
    usual = max(6.0, min(13.0, 34 / max(len(parts), 1)))
    radii = [0 if path.solid else core]
    for part in parts:
        kind, place = (part.element.kind, part.element.place) if part else ("", "")
        step = 0 if kind == "contact" else 4.5 if place in thin else usual
        radii.append(radii[-1] + step if radii[-1] else core)
    outermost, piped = radii[-1], path.geometry.name == "cylinder"
    # Tints are dealt from the inside out, as in the profile.
    tints = [naming.tint(part) if part else WHITE for part in parts]
    skin = tints[-1] if parts else TINTS[1]
    if piped:
        canvas.middle = -_DEPTH / 2
        _pipe(canvas, outermost, skin, naming.formula(path.sizes.get("length"), "L"))
    for tint, radius in reversed(list(zip(tints, radii[1:], strict=True))):
        canvas.disc(_CENTRE, radius, tint)
    if not path.solid:
        canvas.disc(_CENTRE, core, WHITE if parts else TINTS[1])
        canvas.arrow(_CENTRE, (-core, 0), pen=HAIR)
        canvas.label(bore, (-core / 2 + 1, 0.5), "s")
        canvas.label(inside, (0, 1), "n")

    entries: list[tuple[float, float, Prose]] = []
    marks = [(inner.face, radii[0])]
    for part, first, last in zip(parts, radii, radii[1:], strict=False):
        if part and part.element.kind == "contact":
            canvas.disc(_CENTRE, last, None, HEAVY)
        entries.append((0, (first + last) / 2, naming.entry(part) if part else prose("…")))
        marks += [(part.faces[1], last)] if part else []
    entries += [(1, r, naming.symbol(face)) for face, r in marks if naming.is_stated(face)]
    _point_out(canvas, sorted(entries, key=lambda entry: entry[1]), outermost)

    if heat := naming.heat(section):
        canvas.arrow(_at(outermost + 3, 250), _at(outermost + 24, 250))
        canvas.label(heat, _at(outermost + 16, 253), "e")
    lines = [naming.say("figure.adiabatic")] * (outer.face in naming.adiabatic)
    for node, symbols in naming.fluids(outer):
        lines += lettering.wrapped(naming.node_words(node), 80) if alone else []
        lines.append(prose(*symbols, between=", "))
    lines += [naming.feeds[outer.face]] if parts and outer.face in naming.feeds else []
    x, y = _at(outermost + 6, 215) if piped else (-outermost - 4, 0)
    y -= 4 * piped
    if any("radiation" in member.element.properties for member in outer.exchanges):
        wavy(canvas, (x, y), -1)
        x -= 28
    canvas.label(lines, (x - 4 * piped, y), "sw" if piped else "w")
    if not piped:
        canvas.label(naming.say("figure.sphere"), (0, outermost + 1), "n", muted=True)
    return canvas


def _at(radius: float, degrees: float) -> Point:
    return radius * math.cos(math.radians(degrees)), radius * math.sin(math.radians(degrees))


def _pipe(canvas: Canvas, radius: float, fill: Colour, length: Prose) -> None:
    """The outside of the pipe, behind its cut face."""
    far = arc(_at(_DEPTH, _BEARING), radius, _BEARING - 90, _BEARING + 90)
    near = arc(_CENTRE, radius, _BEARING + 90, _BEARING - 90)
    canvas.polygon(*far, *near, fill=fill)
    if length:
        (x, y), (dx, dy) = _at(radius + 5, _BEARING - 90), _at(_DEPTH, _BEARING)
        canvas.measure((x, y), (x + dx, y + dy), length, "ne n")


def _point_out(canvas: Canvas, entries: list[tuple[float, float, Prose]], outermost: float) -> None:
    """Each entry is 1 for a face or 0 for a ring, its radius and its text, from the inside out."""
    outside = []
    entries = [entry for entry in entries if entry[2]]
    for index, (face, radius, text) in enumerate(entries):
        height = (index - (len(entries) - 1) / 2) * min(11.5, 1.5 * outermost / len(entries))
        y = max(-0.75 * radius, min(height, 0.75 * radius))
        inside, edge = (math.sqrt(radius**2 - y**2), y), math.sqrt(outermost**2 - height**2) + 2
        canvas.line(inside, (edge, height), pen=HAIR)
        canvas.dot(inside, radius=1.7 if face else 0.5)
        outside.append((edge, height, text))
    labels_beside(canvas, outside, outermost + 12)
