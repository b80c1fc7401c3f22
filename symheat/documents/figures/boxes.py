"""A box with its sizes, recognised in the arithmetic of an area such as 4·L·H + L²."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from symheat.documents.figures.canvas import Canvas
from symheat.documents.figures.naming import TINTS, Naming
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.quantities.units import read_unit
from symheat.solver.model import Model

#: The coefficient of each product of names.
Polynomial = dict[tuple[str, ...], float]
_DEEPEST, _MOST_TERMS = 40, 40


@dataclass(frozen=True)
class Box:
    width: str
    height: str
    #: None for a single face.
    depth: str | None
    #: The width and the height of what is cut out of it.
    opening: tuple[str, str] | None
    #: "inside" or "outside", where the area adds the walls' thickness or takes it away.
    measured: str


def boxes(model: Model, dimensions: Mapping[str, object]) -> list[Box]:
    """Those with a depth; failing any, a single wall."""
    metre = read_unit("m").dimension
    lengths = {name for name, dimension in dimensions.items() if dimension == metre}
    walls = {name for e in model.elements for name in ex.names(e.properties.get("layer", ex.ZERO))}
    areas = [path.sizes["area"] for path in model.paths if "area" in path.sizes]
    found = list(dict.fromkeys(_recognised(areas, model, lengths - walls, walls)))
    solid = [box for box in found if box.depth]
    return solid[:1] or (found if len(model.paths) == 1 else [])


def _recognised(
    areas: Sequence[Expr], model: Model, sizes: set[str], walls: set[str]
) -> Iterator[Box]:
    defined = {r.key: r.right for r in model.relations if r.key and r.key not in model.given}
    for area in areas:
        try:
            terms = _expanded(area, defined, 0)
        except ValueError:
            continue
        faces = {term: times for term, times in terms.items() if walls.isdisjoint(term)}
        if any(len(term) != 2 or not sizes.issuperset(term) for term in faces):
            continue
        growth = sum(times for term, times in terms.items() if len(walls & {*term}) == 1)
        whole = {term: times for term, times in faces.items() if times > 0}
        order = ex.names(_spelled_out(area, defined))
        names = sorted({name for term in whole for name in term}, key=order.index)
        cut = [_upright(sorted(term, key=order.index)) for term in faces.keys() - whole.keys()]
        opening = (cut[0][0], cut[0][-1]) if len(cut) == 1 else None
        measured = "inside" if growth > 0 else "outside" if growth < 0 else ""
        squared = [a for a, b in whole if a == b]
        if len(names) == 3 and len(whole) > 1 and not squared:
            width, depth, height = _upright(names)
            yield Box(width, height, depth, opening, measured)
        elif len(names) == 2 and len(squared) == 1 and max(whole.values()) >= 3:
            (height,) = set(names) - set(squared)
            yield Box(squared[0], height, squared[0], opening, measured)
        elif len(names) == 1 and 4 <= max(whole.values()) <= 6:
            yield Box(names[0], names[0], names[0], opening, measured)
        elif len(names) == 2 and list(whole.values()) == [1]:
            width, height = _upright(names)
            yield Box(width, height, None, opening, measured)


def _upright(names: Sequence[str]) -> list[str]:
    """The height comes last, unless its letter tells which it is."""
    return sorted(names, key=lambda name: name[0] in "Hh")


def _spelled_out(area: Expr, defined: Mapping[str, Expr]) -> Expr:
    while defined.keys() & set(ex.names(area)):
        area = ex.substitute(area, defined)
    return area


def _expanded(expr: Expr, defined: Mapping[str, Expr], depth: int) -> Polynomial:
    """Raises ValueError for what is no small polynomial."""
    if depth > _DEEPEST:
        raise ValueError
    match expr:
        case ex.Name(name):
            return _expanded(defined[name], defined, depth + 8) if name in defined else {(name,): 1}
        case ex.Number(value, None):
            return {(): float(value)}
        case ex.Negative(operand):
            return {term: -times for term, times in _expanded(operand, defined, depth + 1).items()}
        case ex.Power(base, ex.TWO):
            return _expanded(ex.Product((base, base)), defined, depth + 1)
        case ex.Sum(parts) | ex.Product(parts):
            total, *rest = (_expanded(part, defined, depth + 1) for part in parts)
            for other in rest:
                pairs = [*total.items(), *other.items()]
                if isinstance(expr, ex.Product):
                    pairs = [(a + b, m * n) for a, m in total.items() for b, n in other.items()]
                total = defaultdict(float)
                for term, times in pairs:
                    total[tuple(sorted(term))] += times
                if len(total) > _MOST_TERMS:
                    raise ValueError
            return {term: times for term, times in total.items() if times}
    raise ValueError


def box(shape: Box, naming: Naming) -> Canvas:
    across, up, dx, dy = 58.0 if shape.width == shape.depth else 72.0, 56.0, 22.0, 16.0
    canvas = Canvas((up + dy * bool(shape.depth)) / 2)
    canvas.block((0, 0, across, up), TINTS[0])
    canvas.measure((0, -6), (across, -6), naming.symbol(shape.width), "s")
    canvas.measure((-6, 0), (-6, up), naming.symbol(shape.height), "w")
    if shape.depth:
        back, top = across + dx, up + dy
        canvas.polygon((0, up), (across, up), (back, top), (dx, top), fill=(0.98, 0.95, 0.87))
        canvas.polygon((across, 0), (back, dy), (back, top), (across, up), fill=(0.86, 0.8, 0.65))
        canvas.measure((across + 4, -5), (back + 4, dy - 5), naming.symbol(shape.depth), "se")
    if shape.opening:
        left, low, right, high = across - 29, 25.0, across - 7, 48.0
        canvas.block((left, low, right, high), TINTS[2])
        canvas.label(naming.symbol(shape.opening[0]), ((left + right) / 2, low), "s")
        canvas.label(naming.symbol(shape.opening[1]), (left, (low + high) / 2), "w")
    if not shape.depth:
        canvas.label(naming.say("figure.face"), (across / 2, up), "n", muted=True)
    elif shape.measured:
        canvas.note(naming.say(f"figure.measured_{shape.measured}"))
    return canvas
