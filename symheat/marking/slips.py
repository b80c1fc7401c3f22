"""The usual slips, each found by changing the model or its data and solving again."""

import math
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from symheat.bank.variants import Variant
from symheat.errors import SymheatError
from symheat.marking import misread
from symheat.marking.knobs import SHORT, WALLS, Panel, knob, solver_of
from symheat.marking.rework import reworked
from symheat.physics.elements import law
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver import fields, network
from symheat.solver.network import Chain, Parallel
from symheat.solver.sites import Member, with_named_faces

_ZERO = 273.15
_LEFT_OUT = {"surface": "film", "air_gap": "layer", "conductance": "layer"}
_MOST_ROUNDS = 30

Knobs = Mapping[str, float]


@dataclass(frozen=True)
class Slip:
    id: str
    #: In SI: what each quantity then comes to.
    values: Mapping[str, float]
    #: The place of the element, or the name of the datum, that it is about.
    subject: str = ""


def slips(variant: Variant) -> list[Slip]:
    """The likelier first."""
    finder = _Finder(variant)
    kinds = (
        finder.left_out,
        finder.shells,
        finder.areas,
        finder.shapes,
        finder.parallels,
        finder.scales,
        finder.units,
    )
    found: list[Slip] = []
    for kind in kinds:
        try:
            # A slip that needs a value which this variant lacks is no slip of this variant.
            with suppress(KeyError, *ex.UNDEFINED):
                found += kind()
        except Exception as error:  # a class's marks must not wait on a hint
            warnings.warn(
                f"some slips in {variant.exercise.id} cannot be named ({error!r}); "
                "report this with the file",
                stacklevel=1,
            )
    return [slip for slip in found if slip.values]


class _Finder:
    def __init__(self, variant: Variant) -> None:
        self.variant = variant
        self.values = variant.values
        self.exercise = variant.exercise
        self.model = variant.exercise.posed.model
        self.members = variant.exercise.derivation.members
        self.panel = Panel(variant)

    def turned(self, name: str, knobs: Knobs, subject: str = "") -> Slip:
        return Slip(name, self.panel.turned(knobs), subject)

    def settled(self, name: str, knobs: Callable[[Mapping[str, float]], Knobs]) -> Slip:
        """For knobs that depend on the solution, as they do where a size is the unknown."""
        setting, values = knobs(self.values), {}
        for _ in range(_MOST_ROUNDS):
            if not (values := self.panel.turned(setting)):
                break
            before, setting = setting, knobs({**self.values, **values})
            if all(math.isclose(before[key], setting[key], rel_tol=1e-5) for key in setting):
                break
        return Slip(name, values)

    def with_data(self, name: str, data: Mapping[str, float], subject: str = "") -> Slip:
        with suppress(SymheatError):
            return Slip(name, solver_of(self.exercise)({**self.panel.data, **data}), subject)
        # A student goes on where the model stops, as with a ball too large to be a thin body.
        values = reworked(self.variant, data)
        return Slip(name, {n: v for n, v in values.items() if math.isfinite(v)}, subject)

    def left_out(self) -> Iterator[Slip]:
        """Each element; those alike, as two skins are; and all of a kind."""
        groups: dict[tuple[str, object], list[Member]] = defaultdict(list)
        for member in self.members:
            element = member.element
            if "radiation" in element.properties:
                yield self.turned("radiation", {knob(element, "radiation"): 1 / SHORT})
            if element.kind == "film" and self.radiates_beside(member):
                yield self.turned("convection", {knob(element): 1 / SHORT})
            elif element.kind != "radiation" and not element.generates:
                kind = _LEFT_OUT.get(element.kind, element.kind)
                outermost = element in (member.site.path.elements[0], member.site.path.elements[-1])
                kind = "layer" if element.kind == "surface" and not outermost else kind
                groups[kind, element.place].append(member)
                groups[kind, tuple(element.properties.values())].append(member)
                if kind in ("film", "contact"):
                    groups[kind, None].append(member)
        seen = set()
        for (kind, _), members in sorted(groups.items(), key=lambda group: group[0][1] is None):
            if (places := tuple(member.element.place for member in members)) not in seen:
                seen.add(places)
                distinct = len({tuple(m.element.properties.values()) for m in members}) > 1
                name = "films" if kind == "film" and distinct else kind
                yield self.turned(
                    name, {knob(m.element): SHORT for m in members}, "" if distinct else places[0]
                )

    def radiates_beside(self, film: Member) -> bool:
        """Then the film is one of two ways out, and to leave it out is to close it."""
        radiating = [m for m in self.members if "radiation" in m.element.properties]
        alone = [m for m in radiating if len(m.site.path.elements) == 1]
        return film in radiating or (
            len(film.site.path.elements) == 1 and any(set(m.faces) & set(film.faces) for m in alone)
        )

    def shells(self) -> Iterator[Slip]:
        """A curved layer left out with its thickness, so that those outside it shrink."""
        for member in (m for m in self.members if m.site.path.geometry.curved):
            size = member.element.properties.get("layer")
            inert = not member.element.generates
            if inert and isinstance(size, ex.Name) and size.name in self.variant.given:
                thin = {size.name: self.values[size.name] / SHORT}
                yield self.with_data("layer", thin, member.element.place)

    def areas(self) -> Iterator[Slip]:
        """Worked per square metre or per metre; and with the sizes of the wrong side."""

        def extents(values: Mapping[str, float]) -> Knobs:
            return {
                knob(member.element): 1 / ex.evaluate(member.site.symbols[extent[1]], values)
                for member in self.members
                if (extent := member.site.path.geometry.extent)
                and member.element.kind != "resistance"
            }

        if any(factor != 1 for factor in extents(self.values).values()):
            yield self.turned("flux", extents(self.values))
        yield self.turned("sizes", {WALLS: 0})
        shrunk: dict[str, float] = {}
        for path in self.model.paths:
            area = misread.spelled_out(self.variant, path.sizes.get("area", ex.ONE))
            walls = [
                element.properties["layer"] for element in path.elements if element.kind == "layer"
            ]
            if isinstance(area, ex.Name) or set(ex.names(area)) & set(ex.names(*walls)):
                continue
            depth = 2 * sum(ex.evaluate(wall, self.values) for wall in walls)
            inside = {name: self.values[name] - depth for name in ex.names(area)}
            if min(inside.values(), default=0) > 0 and len(list(ex.leaves(area))) > 2:
                share = ex.evaluate(area, inside) / ex.evaluate(area, self.values)
                shrunk |= {knob(element): share for element in path.elements}
        yield self.turned("sizes", shrunk)

    def shapes(self) -> Iterator[Slip]:
        curved = [member for member in self.members if member.site.path.geometry.curved]
        for data in misread.diameters(self.variant):
            yield self.with_data("diameter", data)
        # In the area alone: 2πDL, or 4πD².
        yield self.turned(
            "diameter",
            {
                knob(m.element): 2 if m.site.path.geometry.extent else 4
                for m in curved
                if m.element.kind in ("film", "contact")
            },
        )
        pipes = [m for m in curved if m.element.kind == "layer" and m.site.path.geometry.extent]
        yield self.turned(
            "log10", {knob(m.element): math.log(10) for m in pipes if not m.element.generates}
        )
        yield Slip("log10", reworked(self.variant, {}, _common_logarithm))
        for side in (0, -1) if curved else ():
            for kinds in ({"layer"}, {"layer", "film", "contact"}):
                yield self.settled("flat", partial(_flat, curved, kinds, side))
        if curved:
            yield self.settled("sizes", partial(_flat, curved, {"film"}, 0))

    def parallels(self) -> Iterator[Slip]:
        by_place = {member.element.place: member for member in self.members}
        links = {place: ex.Name(place) for place in by_place}
        model = with_named_faces(self.exercise.model)
        fed = model.fed.union(*(m.faces for m in self.members if m.element.generates))
        cuts = network.junctions(model) | fed
        chains = [piece for path in model.paths for piece in network.pieces(path, cuts, links)]

        def members(chain: Chain) -> Iterator[Member]:
            for link in chain.links:
                if isinstance(link, Parallel):
                    yield from (member for branch in link.branches for member in members(branch))
                elif isinstance(link, ex.Name):
                    yield by_place[link.name]

        def resistance(link: object, values: Mapping[str, float]) -> float:
            if isinstance(link, Chain):
                return sum(resistance(part, values) for part in link.links)
            if isinstance(link, Parallel):
                return 1 / sum(1 / resistance(branch, values) for branch in link.branches)
            assert isinstance(link, ex.Name)
            return fields.resistance(by_place[link.name], values)

        for chain in network.reduce(chains, set(network.inner_nodes(model)) - fed):
            for link in (link for link in chain.links if isinstance(link, Parallel)):
                added = sum(resistance(branch, self.values) for branch in link.branches)
                share = resistance(link, self.values) / added
                inside = (member for branch in link.branches for member in members(branch))
                yield self.turned("parallel", {knob(member.element): share for member in inside})

    def scales(self) -> Iterator[Slip]:
        """°C where only kelvin will do."""
        absolute = self.exercise.derivation.absolute
        radiating = [member for member in self.members if "radiation" in member.element.properties]
        if not (radiating or self.exercise.derivation.in_kelvin):
            return
        shifted = {
            name: value - _ZERO for name, value in self.panel.data.items() if name in absolute
        }
        with suppress(SymheatError):
            values = solver_of(self.exercise)(self.panel.data | shifted)
            yield Slip("celsius", {n: v + _ZERO * (n in absolute) for n, v in values.items()})
            return

        def shares(values: Mapping[str, float]) -> Iterator[tuple[str, float]]:
            for member in radiating:
                first, second = (values[face] for face in member.faces)
                wrong = (first - _ZERO) ** 4 - (second - _ZERO) ** 4
                yield knob(member.element, "radiation"), abs(wrong / (first**4 - second**4))

        yield self.settled("celsius", lambda values: dict(shares(values)))

    def units(self) -> Iterator[Slip]:
        for kind, printed in misread.unconverted(self.variant):
            names = printed.keys()
            subject = next(iter(names)) if len(names) == 1 else ""
            yield self.with_data(kind, printed, subject)
            # The same, in the resistances alone, where the thickness also enters an area.
            layers = [
                m.element
                for m in self.members
                if not m.site.path.geometry.curved and m.element.kind == "layer"
            ]
            thin = {
                knob(layer): ex.evaluate(size, self.values)
                / ex.evaluate(size, {**self.values, **printed})
                for layer in layers
                if set(ex.names(size := layer.properties["layer"])) & set(names)
            }
            if any(set(relation.names) & set(names) for relation in self.model.relations):
                yield self.turned(kind, thin, subject)


def _flat(
    members: Sequence[Member], kinds: set[str], side: int, values: Mapping[str, float]
) -> Knobs:
    """The knobs that give these kinds of element one area: the innermost (0) or the outermost."""
    knobs = {}
    for member in members:
        if member.element.kind in kinds and not member.element.generates:
            path, here = member.site.path, fields.local(member, values)
            own = (
                [member]
                if len(kinds) == 1 and "layer" in kinds
                else [m for m in members if m.site.path is path]
            )
            edge = fields.local(own[side], values)
            radius = edge.get("r_2", edge["r_1"]) if side else edge["r_1"] or edge["r_2"]
            area = ex.evaluate(fields.tree(path.geometry.area), here | {"r": radius})
            if member.element.kind == "layer":
                shape = ex.evaluate(law("layer", path.geometry), here | {"lambda": 1})
                knobs[knob(member.element)] = shape * area / here["s"]
            else:
                knobs[knob(member.element)] = area / ex.evaluate(member.site.area, values)
    return knobs


def _common_logarithm(expr: Expr) -> Expr:
    parts = [_common_logarithm(part) for part in ex.children(expr)]
    if isinstance(expr, ex.Call) and expr.function == "ln":
        return ex.divide(ex.Call("ln", *parts), ex.Call("ln", ex.Number(Decimal(10))))
    return ex.rebuilt(expr, parts)
