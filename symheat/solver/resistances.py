"""Each element of each path becomes a named resistance, with the equation of its law."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count

from symheat.physics.elements import KINDS, THICKNESS, law
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver.equations import Bound, Equation, Reason, System, subscript, subscripted
from symheat.solver.model import Element, Model, Path

_SIZES = {"area": ("an area", "m²"), "length": ("a length", "m"), "radius": ("a radius", "m")}
_PER_UNIT = {"area": "m²·K/W", "length": "m·K/W"}


@dataclass(frozen=True)
class _Law:
    path: Path
    element: Element
    formula: Expr


def resistance_unit(path: Path) -> str | None:
    """K/W, or per unit area or length. None for a path of given resistances that has no size."""
    extent = path.geometry.extent
    if extent is None or extent[0] in path.sizes:
        return "K/W"
    if all(element.kind == "resistance" for element in path.elements):
        return None
    return _PER_UNIT[extent[0]]


def path_tag(model: Model, path: Path) -> str:
    """The subscript that tells one path's quantities from another's."""
    if len(model.paths) == 1:
        return ""
    named = path.heat or path.resistance
    return subscript(ex.Name(named)) if named else str(model.paths.index(path) + 1)


def name_resistances(model: Model, system: System) -> dict[str, Expr]:
    """State every element's law. Returns each element's resistance, by its place."""
    laws = [found for path in model.paths for found in _laws(model, path, system)]
    rivals: dict[str, dict[Expr, Path]] = defaultdict(dict)
    for found in laws:
        if not found.element.name:
            rivals[_subscript(found.element)].setdefault(found.formula, found.path)

    by_formula: dict[Expr, Expr] = {}
    by_place = {}
    for found in laws:
        element, formula = found.element, found.formula
        if element.name:
            resistance: Expr = ex.Name(element.name)
        elif isinstance(formula, ex.Name):
            resistance = formula
        elif formula in by_formula:
            resistance = by_formula[formula]
        else:
            alike = rivals[_subscript(element)]
            if len(alike) == 1:
                tag = ""
            elif len({path.place for path in alike.values()}) == len(alike):
                tag = path_tag(model, found.path)
            else:
                tag = str(list(alike).index(formula) + 1)
            resistance = ex.Name(system.fresh(subscripted("R", _subscript(element), tag)))
        by_formula.setdefault(formula, resistance)
        by_place[element.place] = resistance
        kind = (element.kind, found.path.geometry.name)
        system.state(Equation(resistance, formula, Reason.LAW, element.place, law=kind))
        may_vanish = KINDS[element.kind].properties[0].may_be_zero
        unit = resistance_unit(found.path)
        system.bounds.append(Bound(resistance, "a resistance", unit, element.place, may_vanish))
    return by_place


def _subscript(element: Element) -> str:
    suggested = map(subscript, element.properties.values())
    own, usual = next(filter(None, suggested), ""), KINDS[element.kind].subscript
    # Bare numbers are left to the layers.
    return subscripted(usual, own) if own.isdecimal() and element.kind != "layer" else own or usual


def _laws(model: Model, path: Path, system: System) -> list[_Law]:
    sizes = _named_sizes(model, path, system)
    symbols: dict[str, Expr] = {}
    if path.geometry.extent:
        key, symbol = path.geometry.extent
        symbols[symbol] = sizes.get(key, ex.ONE)
    radius = sizes.get("radius", ex.ZERO)
    laws = []
    for element in path.elements:
        for slot in KINDS[element.kind].properties:
            value = symbols[slot.symbol] = element.properties[slot.key]
            unit = slot.unit or resistance_unit(path)
            place = f"{element.place}.{slot.key}"
            system.bounds.append(Bound(value, slot.meaning, unit, place, slot.may_be_zero))
        symbols["r"] = symbols["r_1"] = radius
        if path.geometry.curved and THICKNESS.key in element.properties:
            radius = symbols["r_2"] = _outer_radius(model, element, radius, system)
        laws.append(_Law(path, element, ex.substitute(law(element.kind, path.geometry), symbols)))
    return laws


def _named_sizes(model: Model, path: Path, system: System) -> Mapping[str, Expr]:
    """A size written as arithmetic gets a name and a step, as every law would repeat it."""
    sizes = {}
    for key, size in path.sizes.items():
        place = f"{path.place}.{key}"
        system.bounds.append(Bound(size, *_SIZES[key], place))
        sizes[key] = size if isinstance(size, ex.Name) else _already_named(size, system) or size
        if not isinstance(sizes[key], ex.Name | ex.Number):
            letter = {"area": "A", "length": "L", "radius": "r"}[key]
            tag = "1" if key == "radius" else path_tag(model, path)
            numbered = (f"{letter}_{number}" for number in range(2, 10))
            sizes[key] = ex.Name(system.fresh(subscripted(letter, tag), *numbered))
            system.state(Equation(sizes[key], size, Reason.SIZE, place))
    return sizes


def _already_named(value: Expr, system: System) -> Expr | None:
    for equation in system.equations:
        if equation.right == value and isinstance(equation.left, ex.Name):
            return equation.left
    return None


def _outer_radius(model: Model, layer: Element, inner: Expr, system: System) -> Expr:
    """The author's own name for inner radius + thickness if there is one, or else a new name."""
    thickness = layer.properties[THICKNESS.key]
    for spelled in (thickness, *(r.right for r in model.relations if r.left == thickness)):
        match spelled:
            case ex.Sum((ex.Name() as outer, ex.Negative(subtracted))) if subtracted == inner:
                return outer
    total = ex.add(inner, thickness)
    if known := _already_named(total, system) or _already_named(ex.add(thickness, inner), system):
        return known
    name = next(f"r_{number}" for number in count(2) if f"r_{number}" not in system.taken)
    radius = ex.Name(system.fresh(name))
    system.state(Equation(radius, total, Reason.RADIUS, f"{layer.place}.layer"))
    return radius
