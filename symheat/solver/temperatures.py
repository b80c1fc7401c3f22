"""Tell a temperature from a temperature difference: 2 °C is 275.15 K, but a drop of 2 °C is 2 K.

The test is physical. Move the zero of the scale, and every temperature moves while every difference
stays; an equation that is linear in them still holds only if each name is of the right kind.
"""

import math
import re
from collections.abc import Mapping, Sequence, Set
from itertools import combinations

from symheat.errors import SymheatError
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.quantities.units import TEMPERATURE, Dimension
from symheat.solver.equations import Equation, Reason, System
from symheat.solver.model import Model

_NAMED_LIKE_A_DIFFERENCE = re.compile(r"[dD]_?[Tt](?![a-z]{2})|[dD]elta|Δ")
_NAMED_LIKE_A_TEMPERATURE = re.compile(r"T|t_|t[0-9]|temp")
_MOST_UNDECIDED = 8


def holds_on_any_scale(left: Expr, right: Expr, absolute: Set[str]) -> bool:
    """Whether ``left = right`` is as true in °C as in kelvin."""
    names = ex.names(left, right)
    if absolute.isdisjoint(names):
        return True
    for trial in range(1, 9):  # several, in case a logarithm or a root is undefined at the first
        values = {name: 1.5 + math.sin(trial * (i + 1) ** 1.5) / 2 for i, name in enumerate(names)}
        moved = {name: value + 0.7 * (name in absolute) for name, value in values.items()}
        try:
            before, after = (ex.evaluate(left, v) - ex.evaluate(right, v) for v in (values, moved))
        except ex.UNDEFINED:
            continue
        return math.isclose(before, after, rel_tol=1e-11, abs_tol=1e-13)
    return False


def absolute_temperatures(
    model: Model,
    equations: Sequence[Equation],
    system: System,
    dimensions: Mapping[str, Dimension],
) -> frozenset[str]:
    """The names that are temperatures. Any other name in kelvin is a difference."""
    units = {**model.given, **model.asked}
    kinds = {name: False for name, unit in units.items() if unit and unit.is_difference}
    kinds |= model.absolute
    nodes = system.nodes | system.temperatures
    for name, is_absolute in kinds.items():
        place = f"{'given' if name in model.given else 'ask'}.{name}"
        if dimensions[name] != TEMPERATURE:
            raise SymheatError(f"{name} is not in kelvin or degrees", "Remove its 'kind'.", place)
        if name in nodes and not is_absolute:
            raise SymheatError(
                f"{name} is a node, so it cannot be a temperature difference",
                "Give the node a temperature, and the difference another name.",
                place,
            )
    kinds |= dict.fromkeys(nodes, True) | dict.fromkeys(system.differences, False)
    temperatures = [name for name, dimension in dimensions.items() if dimension == TEMPERATURE]
    undecided = [name for name in temperatures if name not in kinds]
    equations = [equation for equation in equations if set(equation.names) & set(undecided)]
    while undecided := [name for name in undecided if name not in kinds]:
        firm, weak = _evidence(equations, kinds, undecided)
        name = min(
            firm or undecided,
            key=lambda n: (
                not _NAMED_LIKE_A_DIFFERENCE.match(n),
                n not in model.given,
                not _NAMED_LIKE_A_TEMPERATURE.match(n),
            ),
        )
        kinds[name] = firm.get(name, not (name in weak or _NAMED_LIKE_A_DIFFERENCE.match(name)))
        unit = units.get(name)
        doubtful = name in model.given or name not in firm
        if (
            unit
            and unit.zero
            and doubtful
            and not kinds[name]
            and _NAMED_LIKE_A_TEMPERATURE.match(name)
        ):
            raise SymheatError(
                f"{name} is named like a temperature but used like a difference, "
                f"and in {unit.text} the two are not the same",
                f"If it counts from 0 {unit.text}, write {name} - T_0 and give T_0 = "
                f'"0 {unit.text}". If it is meant in kelvin, add kind = "temperature"; '
                'if it is a drop, kind = "difference".',
                f"{'given' if name in model.given else 'ask'}.{name}",
            )
    return frozenset(name for name, is_absolute in kinds.items() if is_absolute)


def check_per_degree(model: Model, equations: Sequence[Equation], absolute: Set[str]) -> None:
    """A coefficient per °C times a temperature means the Celsius one, but would get the kelvin."""
    per_degree = {
        name for name, unit in model.given.items() if "°" in unit.text and name not in absolute
    }

    def check(expr: Expr, place: str, absolute: Set[str]) -> None:
        factors = expr.factors if isinstance(expr, ex.Product) else ()
        coefficients = [f.name for f in factors if isinstance(f, ex.Name) and f.name in per_degree]
        for factor in factors if coefficients else ():
            if not holds_on_any_scale(factor, ex.ZERO, absolute):
                raise SymheatError(
                    f"{coefficients[0]} is in {model.given[coefficients[0]].text} and multiplies a "
                    "temperature, which would be taken in kelvin",
                    'Subtract the zero of its scale, as in (T - T_0) with T_0 = "0 °C" in [given]. '
                    f"If kelvin is meant, give {coefficients[0]} per K.",
                    place,
                )
        for part in ex.children(expr):
            check(part, place, absolute)

    for equation in equations:
        if equation.reason is Reason.RELATION:
            check(ex.Sum(equation.sides), equation.place, absolute)
    for path in model.paths:
        for element in path.elements:
            for key, value in element.properties.items():
                check(value, f"{element.place}.{key}", absolute | {element.variable or ""})


def _evidence(
    equations: Sequence[Equation], kinds: Mapping[str, bool], undecided: Sequence[str]
) -> tuple[dict[str, bool], set[str]]:
    """The kinds that a known temperature implies; and the names that only act as differences."""
    firm: dict[str, bool] = {}
    weak: set[str] = set()
    for equation in equations:
        free = [name for name in equation.names if name in undecided]
        if not 0 < len(free) <= _MOST_UNDECIDED:
            continue
        absolute = {name for name in equation.names if kinds.get(name)}
        fitting = [
            chosen
            for size in range(len(free) + 1)
            for chosen in combinations(free, size)
            if holds_on_any_scale(*equation.sides, absolute | set(chosen))
        ]
        for name in free:
            verdicts = {name in chosen for chosen in fitting}
            if len(verdicts) == 1 and absolute:
                firm.setdefault(name, verdicts.pop())
            elif verdicts == {False} and not any(_in_power(name, side) for side in equation.sides):
                weak.add(name)
    return firm, weak


def _in_power(name: str, expr: Expr) -> bool:
    """Whether the name is raised to a power or passed to a function, as in T⁴."""
    if isinstance(expr, ex.Power | ex.Call):
        return name in ex.names(expr)
    return any(_in_power(name, part) for part in ex.children(expr))
