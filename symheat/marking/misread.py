"""A variant's data as a student may misread them. Each set is in SI, and holds what differs."""

from collections import defaultdict
from collections.abc import Iterator

from symheat.bank.variants import Variant
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.quantities.units import read_unit
from symheat.solver.evaluation import Values

_METRE, _FOOT = read_unit("m"), read_unit("ft")


def spelled_out(variant: Variant, expr: Expr) -> Expr:
    """With each name that a relation sets put back into the data."""
    relations = variant.exercise.posed.model.relations
    defined = {r.key: r.right for r in relations if r.key and r.key not in variant.given}
    while used := defined.keys() & set(ex.names(expr)):
        expr = ex.substitute(expr, {name: defined.pop(name) for name in used})
    return expr


def diameters(variant: Variant) -> Iterator[Values]:
    """A diameter for a radius, the reverse, and a thickness added to a diameter only once."""
    model = variant.exercise.posed.model
    radii = [
        p.elements[0].properties["layer"] if p.solid else p.sizes.get("radius") for p in model.paths
    ]
    radii += [process.slots.get("radius") for process in model.processes]
    inner = {name for radius in filter(None, radii) for name in _behind(variant, radius)[:1]}
    walls = [
        set(_behind(variant, element.properties["layer"]))
        for path in model.paths
        for element in path.elements
        if path.geometry.curved and "layer" in element.properties
    ]
    # Where the layers are given by their outer diameters, those are mistaken too.
    across = set(inner)
    for wall in (wall for wall in walls if wall & across):
        across |= wall
    for names in filter(None, dict.fromkeys(map(frozenset, (across, inner)))):
        for factor in (2, 0.5):
            yield {name: factor * variant.values[name] for name in names}
    plain: set[Expr] = set(map(ex.Name, inner))
    bores = any(spelled_out(variant, radius) not in plain for radius in filter(None, radii))
    if bores and (thicknesses := set().union(*walls) - across):
        yield {name: variant.values[name] / 2 for name in thicknesses}


def unconverted(variant: Variant) -> Iterator[tuple[str, Values]]:
    """Data put in as printed: all the lengths, the layers', all in one unit, and each alone."""
    exercise = variant.exercise
    # Whoever works in Btu and feet converts nothing but the inches.
    in_feet = any("ft" in datum.unit.text for datum in variant.given.values())
    base = _FOOT.size if in_feet else _METRE.size
    elements = exercise.posed.model.elements
    layers = ex.names(*(e.properties["layer"] for e in elements if e.kind == "layer"))
    groups: dict[tuple[str, str], Values] = defaultdict(dict)
    for name, datum in variant.given.items():
        if datum.unit.dimension == _METRE.dimension:
            keys = ("§all", *["§layers"] * (name in layers), datum.unit.text, f"={name}")
            for key in keys * (datum.unit.size != base):
                groups["length-unit", key][name] = float(datum.number) * float(base)
        elif not (in_feet or datum.unit.size == 1 or name in exercise.derivation.absolute):
            for key in (datum.unit.text, f"={name}"):
                groups["unit", key][name] = float(datum.number)
    distinct = {tuple(data): (kind, data) for (kind, _), data in groups.items()}
    yield from distinct.values()


def _behind(variant: Variant, expr: Expr) -> list[str]:
    return [name for name in ex.names(spelled_out(variant, expr)) if name in variant.given]
