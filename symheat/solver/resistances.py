"""Each element of each path becomes a named resistance, with the equation of its law."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

from symheat.errors import located
from symheat.physics import radiation, tables, varying
from symheat.physics.elements import KINDS, law
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver.equations import Bound, Equation, Reason, System, subscript, subscripted
from symheat.solver.model import Element, Model, Path
from symheat.solver.sites import Site, path_tag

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


def heat_letter(path: Path) -> str:
    """Q for a heat rate, and q for one per unit area or length."""
    return "Q" if resistance_unit(path) in ("K/W", None) else "q"


def name_resistances(
    model: Model, sites: Mapping[str, list[Site]], system: System
) -> dict[str, Expr]:
    """State every element's law. Returns each element's resistance, by its place."""
    laws = []
    for path in model.paths:
        for index, (item, site) in enumerate(zip(path.chain, sites[path.place], strict=True)):
            if isinstance(item, Element):
                _state_bounds(item, site, system)
                if not (path.solid and index == 1):  # a solid core has no resistance
                    formula = _effective(item, site, system).law(law(item.kind, path.geometry))
                    laws.append(_Law(path, item, formula))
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
    suggested = (subscript(value) for key, value in element.properties.items() if key != "sigma")
    own, usual = next(filter(None, suggested), ""), KINDS[element.kind].subscript
    if element.kind == "film" and "radiation" in element.properties:
        usual = "cr"
    if element.kind == "surface":
        return own.removeprefix("s")  # R_si is per square metre, and R_i of the whole area
    # Bare numbers are left to the layers.
    return subscripted(usual, own) if own.isdecimal() and element.kind != "layer" else own or usual


def _state_bounds(element: Element, site: Site, system: System) -> None:
    kind = KINDS[element.kind]
    for slot in (*kind.properties, *kind.optional):
        if value := element.properties.get(slot.key):
            unit, place = slot.unit or resistance_unit(site.path), f"{element.place}.{slot.key}"
            bound = Bound(value, slot.meaning, unit, place, slot.may_be_zero, most=slot.most)
            if element.variable and element.variable in ex.names(value):
                for face in ("T_1", "T_2"):
                    there = ex.substitute(value, {element.variable: site.symbols[face]})
                    system.bounds.append(replace(bound, expr=there, may_be_zero=True))
            else:
                system.bounds.append(bound)


def _effective(element: Element, site: Site, system: System) -> Site:
    """The site, with a name and a step for a property that has to be worked out first."""
    symbols = dict(site.symbols)

    def named(value: Expr, topic: str, author: str | None, *wishes: str) -> Expr:
        name = ex.Name(author) if author else system.name_for(value)
        name = name or ex.Name(system.fresh(*wishes))
        system.state(Equation(name, value, Reason.PHYSICS, element.place, topic=topic))
        return name

    if element.variable:
        place = f"{element.place}.conductivity"
        with located(place):
            mean = varying.mean(symbols["lambda"], element.variable, symbols["T_1"], symbols["T_2"])
        symbols["lambda"] = named(mean, "mean", element.outputs.get("mean"), "lambda_m")
        system.bounds.append(Bound(symbols["lambda"], "a conductivity", "W/(m·K)", place))
    if "radiation" in element.properties:
        value, author = site.law(radiation.coefficient()), element.outputs.get("coefficient")
        symbols["h_r"] = named(value, "coefficient", author, "h_r")
        symbols["h"] = ex.add(symbols.get("h", ex.ZERO), symbols["h_r"])
    if element.kind == "air_gap":
        assert site.path.flow
        value = tables.air_gap(symbols["s"], site.path.flow)
        per_area = "area" not in site.path.sizes
        author, wish = (element.name, "R_a") if per_area else (None, "r_a")
        symbols["r_c"] = named(value, "air_gap", author, wish)
    return replace(site, symbols=symbols)
