"""The temperature everywhere, and not only at the nodes: a solved variant in the derived fields."""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cache

from symheat.physics import relaxation, semi_infinite, varying
from symheat.physics.conduction import integrate_twice
from symheat.physics.generation import generating
from symheat.physics.geometry import Geometry
from symheat.physics.textbook import in_textbook_order
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver.sites import Member

#: A SymPy law as a tree, which floats can run through.
tree = cache(in_textbook_order)
_SAMPLES = 16


def node_temperatures(members: Sequence[Member], values: Mapping[str, float]) -> dict[str, float]:
    """At every node that has one, named or not. Between two named nodes the drops go as R."""
    found: dict[str, float] = {}
    run: list[Member] = []
    for member in members:
        run = [*run, member] if run and run[-1].faces[1] == member.faces[0] else [member]
        first, last = run[0].faces[0], member.faces[1]
        if last.startswith("#"):
            continue
        found |= {name: values[name] for name in (first, last) if name in values}
        with suppress(KeyError, *ex.UNDEFINED):
            parts = [resistance(one, values) for one in run] if len(run) > 1 else []
            for count, one in enumerate(run[:-1], 1):
                share = sum(parts[:count]) / (sum(parts) or 1)
                found[one.faces[1]] = values[first] + share * (values[last] - values[first])
        run = []
    return found


def resistance(member: Member, values: Mapping[str, float]) -> float:
    return ex.evaluate(member.resistance or ex.ZERO, values)


def local(member: Member, values: Mapping[str, float]) -> dict[str, float]:
    """The value of each symbol of ``physics`` at this element, but for a λ that varies."""
    symbols = member.site.symbols.items()
    varies = "lambda" if member.element.variable else None
    return {symbol: ex.evaluate(expr, values) for symbol, expr in symbols if symbol != varies}


def layer_field(
    layer: Member, values: Mapping[str, float], first: float, second: float
) -> list[tuple[float, float]]:
    """Points of T against the fraction of the thickness, between the faces' temperatures."""
    geometry, here = layer.site.path.geometry, local(layer, values)
    solid, element = layer.resistance is None, layer.element
    profile = _profile(geometry, solid)
    straight = not (geometry.curved or element.needs_faces)
    fractions = [0.0, 1.0] if straight else [k / _SAMPLES for k in range(_SAMPLES + 1)]
    here.setdefault("lambda", 1.0)

    def along(law: Expr) -> list[float]:
        depths = (fraction * here["s"] for fraction in fractions)
        return [ex.evaluate(law, here | {"x": z, "r": here["r_1"] + z}) for z in depths]

    if element.generates:
        faces = {"T_1": first, "T_2": second, "C_2": first, "R": resistance(layer, values)}
        here |= faces
        here["C_1"] = 0 if solid else ex.evaluate(tree(generating(geometry).entering), here)
        return list(zip(fractions, along(profile[1]), strict=True))
    passed = along(profile[0])
    shares = [part / passed[-1] for part in passed]
    if element.variable and first != second:
        shares = list(map(_by_potential(layer, values, first, second), shares))
    return [
        (f, first + share * (second - first)) for f, share in zip(fractions, shares, strict=True)
    ]


@cache
def _profile(geometry: Geometry, solid: bool) -> tuple[Expr, Expr]:
    profile = integrate_twice(geometry, solid=solid)
    return tree(profile.resistance), tree(profile.field)


def _by_potential(
    layer: Member, values: Mapping[str, float], first: float, second: float
) -> Callable[[float], float]:
    """From the share of ∫λ·dT that is spent to the share of the temperature difference."""
    law, variable = layer.element.properties["conductivity"], layer.element.variable
    assert variable
    mean = varying.mean(law, variable, ex.Name("#first"), ex.Name("#here"))
    steps, known = 2 * _SAMPLES, {**values, "#first": first}
    spent = [0.0] + [
        k * ex.evaluate(mean, known | {"#here": first + k / steps * (second - first)})
        for k in range(1, steps + 1)
    ]

    def share(wanted: float) -> float:
        target = wanted * spent[-1]
        k = min(max(bisect_left(spent, target), 1), steps)
        return (k - 1 + (target - spent[k - 1]) / (spent[k] - spent[k - 1])) / steps

    return share


@cache
def decay() -> Expr:
    """θ in terms of θ_0, t and τ. A stream decays alike, along its pipe."""
    return tree(relaxation.by_time_constant())


@cache
def half_space(stepped: bool) -> Expr:
    """T in terms of x and t, after a step at the surface or under a constant flux."""
    field = semi_infinite.step_field() if stepped else semi_infinite.flux_field()
    return ex.substitute(tree(field), {"eta": tree(semi_infinite.SIMILARITY)})
