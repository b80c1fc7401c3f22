"""The temperature across a section, plotted from the derived field with a variant's numbers."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from symheat.documents.figures import lettering, walls
from symheat.documents.figures.canvas import AXIS, FILM, HAIR, HEAT, LEVEL, PITCH, Canvas
from symheat.documents.figures.naming import TINTS, Naming
from symheat.documents.figures.sections import Section, sections
from symheat.notation.atoms import EQUALS
from symheat.notation.prose import Math, Prose, prose
from symheat.notation.scene import Figure, Point
from symheat.quantities import expression as ex
from symheat.solver import fields
from symheat.solver.sites import Member

_HEIGHT, _MARGIN, _FLUID = 108.0, 16.0, 40.0
_NARROWEST, _LUMP, _JOINT = 7.0, 40.0, 3.0
#: The least width of a layer that can hold a temperature.
_ROOMY = 30.0
_MOST_PROFILES, _MOST_LABELLED = 4, 12


@dataclass(frozen=True)
class _Field:
    section: Section
    #: For each part, T against the fraction of its thickness.
    curves: Sequence[Sequence[Point]]
    #: In metres; None for a part that has no thickness.
    depths: Sequence[float | None]
    #: The sections beside it that have the very same profile.
    twins: list[Section] = field(default_factory=list, compare=False)


def profiles(naming: Naming) -> Iterator[Figure]:
    """Those of one exercise share their scale of temperature."""
    wording, values = naming.wording, naming.wording.variant.values
    members = wording.exercise.derivation.members
    cuts = wording.exercise.once(("sections", wording.variant.outcome), lambda: sections(members))
    at = fields.node_temperatures(members, values)
    plotted = [
        cut for cut in cuts if any(p.element.kind in ("layer", "contact") for p in cut.parts)
    ]
    found = _distinct(filter(None, (_field(cut, at, values) for cut in plotted)))[:_MOST_PROFILES]
    if not found:
        return
    levels = list(_levels(naming))
    everywhere = [t for one in found for curve in one.curves for _, t in curve]
    everywhere += [at[m.faces[1]] for f in found for s in f.section.sides for m in s.exchanges]
    everywhere += [values[name] for name, _ in levels]
    for one in found:
        plot = _Plot(naming, one, at, (min(everywhere), max(everywhere)))
        plot.draw(levels)
        if len(found) > 1:
            paths = (path for cut in (one.section, *one.twins) for path in cut.paths)
            plot.canvas.title(lettering.wrapped(naming.heading(*paths), 180))
        yield plot.canvas.figure("profile", naming.describe("profile"))


def _field(section: Section, at: Mapping[str, float], values: Mapping[str, float]) -> _Field | None:
    """None where a temperature has no value."""
    curves, depths = [], []
    try:
        for side in section.sides:
            if any(member.faces[1] not in at for member in side.exchanges):
                return None
        for part in section.parts:
            first, second = at[part.faces[0]], at[part.faces[1]]
            layer, size = part.element.kind == "layer", part.site.symbols.get("s")
            curves.append(
                fields.layer_field(part, values, first, second)
                if layer
                else [(0, first), (1, second)]
            )
            depths.append(ex.evaluate(size, values) if size else None)
    except (KeyError, *ex.UNDEFINED):
        return None
    return _Field(section, curves, depths)


def _distinct(found: Iterable[_Field]) -> list[_Field]:
    """Parts of one thickness between the same two faces need only one plot."""
    kept: list[_Field] = []
    for one in found:
        for other in kept:
            same = (one.curves, one.depths) == (other.curves, other.depths)
            if same and one.section.sides == other.section.sides:
                other.twins.append(one.section)
                break
        else:
            kept.append(one)
    return kept


def _levels(naming: Naming) -> Iterator[tuple[str, Prose]]:
    """The dew points, and a limit on a temperature."""
    model, values = naming.model, naming.wording.variant.values
    dew = [
        name for p in model.processes if p.kind == "air" for name in ex.names(p.slots["dew_point"])
    ]
    yield from ((name, naming.say("figure.dew_point")) for name in dew if name in values)
    bound = model.limit.bound if model.limit else None
    temperatures = naming.wording.exercise.derivation.absolute & values.keys()
    if isinstance(bound, ex.Name) and bound.name in temperatures - {*dew}:
        yield bound.name, naming.say("figure.limit")


def _any_of(texts: Iterable[Prose]) -> Prose:
    return prose(*dict.fromkeys(texts), between=", ")


class _Plot:
    def __init__(
        self, naming: Naming, field: _Field, at: Mapping[str, float], scale: tuple[float, float]
    ) -> None:
        self.canvas = Canvas(_HEIGHT / 2)
        self.naming = naming
        self.field = field
        self.at = at
        self.scale = scale
        self.parts = field.section.parts
        widths, self.widened = self._widths()
        self.spans = lettering.spans_of(widths)
        self.canvas.middle = self.spans[-1][1] / 2
        self.faces = [self.parts[0].faces[0], *(part.faces[1] for part in self.parts)]
        self.xs = [0.0, *(right for _, right in self.spans)]
        #: True where the inner faces' temperatures go in a row under the wall.
        self.crowded = any(max(pair) < _ROOMY for pair in pairwise(widths))

    def y(self, temperature: float) -> float:
        low, high = self.scale
        share = (temperature - low) / (high - low) if high - low > 1e-9 else 0.5
        return _MARGIN + share * (_HEIGHT - 2 * _MARGIN)

    def _widths(self) -> tuple[list[float], bool]:
        """To scale, but for what would be too thin to see."""
        depths, count = self.field.depths, len(self.parts)
        room, least = min(70 + 22 * count, 300), min(_NARROWEST, 150 / count)
        total = sum(filter(None, depths)) or 1
        true = [room * (depth or 0) / total for depth in depths]
        widths = [
            max(own, least) if depth else _JOINT if part.element.kind == "contact" else _LUMP
            for part, depth, own in zip(self.parts, depths, true, strict=True)
        ]
        return widths, any(0 < own < 0.8 * least for own in true)

    def draw(self, levels: Sequence[tuple[str, Prose]]) -> None:
        canvas, section = self.canvas, self.field.section
        self._layers()
        names = self._letter()
        for part, (left, right), curve in zip(
            self.parts, self.spans, self.field.curves, strict=True
        ):
            points = ((left + share * (right - left), self.y(t)) for share, t in curve)
            canvas.line(*points, pen=HEAT if part.element.kind in ("layer", "contact") else FILM)
        width = self.spans[-1][1]
        marks = [mark for way in (-1, 1) for mark in self._beyond(way, width * (way > 0))]
        reach = [_FLUID if side.exchanges else 4 for side in section.sides]
        for name, _ in levels:
            y = self.y(self.naming.wording.variant.values[name])
            canvas.line((-reach[0], y), (width + reach[1], y), pen=LEVEL, soft=True)
        marks = [*self._faces(), *self._peaks(), *marks]
        for mark in marks:
            canvas.label(*mark)
        for name, words in levels:
            value = self.naming.wording.variant.values[name]
            amount = Math(
                (self.naming.wording.symbols[name], EQUALS, *self.naming.wording.degrees(value))
            )
            canvas.label([words, prose(amount)], (width + reach[1], self.y(value)), "e ne se")
        if names:
            lettering.legend(canvas, names, _HEIGHT + PITCH)
        if self.widened:
            canvas.note(self.naming.say("figure.widened"))

    def _layers(self) -> None:
        # A joint at a bare face joins the wall to some body at that face's temperature.
        if self.parts[0].element.kind == "contact" and not self.field.section.sides[0].exchanges:
            self.canvas.block((-_LUMP, 0, 0, _HEIGHT), TINTS[3], soft=True)
            y = self.y(self.field.curves[0][0][1])
            self.canvas.line((-_LUMP, y), (0, y), pen=HEAT)
        for part, (left, right) in zip(self.parts, self.spans, strict=True):
            if part.element.kind == "contact":
                self.canvas.block((left, 0, right, _HEIGHT), (1, 1, 1), soft=True)
            else:
                self.canvas.block((left, 0, right, _HEIGHT), self.naming.tint(part), soft=True)

    def _letter(self) -> list[Prose]:
        """Returns the names that still need a legend."""
        naming, parts = self.naming, self.parts
        if len(parts) > _MOST_LABELLED:
            self._temperatures_below()
            return []
        columns = list(zip(parts, *(twin.parts for twin in self.field.twins), strict=True))
        names = [_any_of(naming.caption(p) or self._stand_in(p) for p in own) for own in columns]
        sizes = [_any_of(map(naming.size, own)) for own in columns]
        if self.field.section.path.geometry.curved:
            self._radii()
        elif self.crowded:
            self._temperatures_below()
            names = [prose(*pair, between=",\u00a0") for pair in zip(names, sizes, strict=True)]
        else:
            lettering.sizes_below(self.canvas, self.spans, sizes, -7)
        return [] if lettering.names_above(self.canvas, self.spans, names, _HEIGHT) else names

    def _stand_in(self, part: Member) -> Prose:
        return Prose() if part.element.kind == "layer" else prose(*self.naming.properties(part)[:1])

    def _radii(self) -> None:
        ticks = {self.parts[0].site.symbols["r_1"]: 0.0}
        for part, (_, right) in zip(self.parts, self.spans, strict=True):
            ticks.setdefault(part.site.symbols.get("r_2", part.site.symbols["r_1"]), right)
        self.canvas.arrow((0, -6), (self.spans[-1][1] + 14, -6), pen=HAIR)
        for x in ticks.values():
            self.canvas.line((x, -8), (x, -3), pen=HAIR)
        texts = [[self.naming.formula(radius, "r")] for radius in ticks]
        for index, part in enumerate(self.parts[:-1] if self.crowded else (), 1):
            # The two faces of a joint are at one radius, and are listed from the inside out.
            tick = [*ticks].index(part.site.symbols.get("r_2", part.site.symbols["r_1"]))
            texts[tick].append(self._degrees(self.faces[index]))
        lettering.row_of_labels(self.canvas, [(x, x) for x in ticks.values()], texts, -8, "s")

    def _temperatures_below(self) -> None:
        inner = [index for index in range(1, len(self.parts)) if self._is_marked(index)]
        spans = [(self.xs[index],) * 2 for index in inner]
        texts = [[self._degrees(self.faces[index])] for index in inner]
        lettering.row_of_labels(self.canvas, spans, texts, 0, "s", led=True)

    def _is_marked(self, index: int) -> bool:
        return len(self.parts) <= _MOST_LABELLED or self.naming.is_stated(self.faces[index])

    def _degrees(self, face: str) -> Prose:
        return prose(Math(self.naming.wording.degrees(self.at[face])))

    def _beyond(self, way: int, x: float) -> Iterator[tuple[Prose, Point, str]]:
        """The dashed curve in each film, levelling off at the fluid's temperature."""
        side = self.field.section.sides[way > 0]
        if self.field.section.path.solid and way < 0:
            self.canvas.line((0, -3), (0, _HEIGHT + 2), pen=AXIS)
        elif side.face in self.naming.adiabatic:
            walls.hatch(self.canvas, x, _HEIGHT, way)
        nodes = list(dict.fromkeys(member.faces[1] for member in side.exchanges))
        for node in nodes:
            near, far = self.y(self.at[side.face]), self.y(self.at[node])
            steps = (0, 0.03, 0.07, 0.12, 0.18, 0.26, 0.36, 0.5, 0.7, 1)
            curve = [(x + way * _FLUID * k, far + (near - far) * math.exp(-7 * k)) for k in steps]
            self.canvas.line(*curve, pen=FILM)
            symbol = (self.naming.wording.symbols[node], EQUALS) if len(nodes) > 1 else ()
            text = prose(Math(symbol + self.naming.wording.degrees(self.at[node])))
            others = [self.at[other] for other in nodes if other != node] or [self.at[side.face]]
            away, inwards = "n" if self.at[node] >= max(others) else "s", "w" if way > 0 else "e"
            outwards = "e" if way > 0 else "w"
            sides = f"{away}{inwards} {away} {outwards}" if len(nodes) == 1 else away + outwards
            yield text, (curve[-1][0] + 2 * way, far), sides

    def _faces(self) -> list[tuple[Prose, Point, str]]:
        faces, marks, last = self.faces, [], len(self.parts)
        below = self.crowded or last > _MOST_LABELLED
        falling = self.at[faces[0]] >= self.at[faces[-1]]
        outer = {0: "w sw nw ne" if falling else "w nw sw se"}
        outer[last] = "ne e se sw" if falling else "se e ne nw"
        for index in sorted(range(last + 1), key=lambda index: index not in outer):
            point = (self.xs[index], self.y(self.at[faces[index]]))
            if index in outer or self._is_marked(index):
                self.canvas.dot(point, radius=1.4)
            if index in outer or not below:
                sides = outer.get(index, "ne sw n s" if falling else "nw se n s")
                if index not in outer and self.parts[index].element.kind == "contact":
                    sides = "sw nw" if falling else "nw sw"
                marks.append((self._degrees(faces[index]), point, sides))
        return marks

    def _peaks(self) -> Iterator[tuple[Prose, Point, str]]:
        values = self.naming.wording.variant.values
        for part, (left, right), curve in zip(
            self.parts, self.spans, self.field.curves, strict=True
        ):
            share, _ = max(curve, key=lambda point: point[1])
            if (peak := part.element.outputs.get("peak", "")) in values and 0 < share < 1:
                point = (left + share * (right - left), self.y(values[peak]))
                self.canvas.dot(point, radius=1.4)
                yield prose(Math(self.naming.wording.degrees(values[peak]))), point, "n s"
