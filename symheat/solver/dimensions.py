"""The dimension of every name, inferred from the equations, and each equation checked."""

from collections.abc import Mapping, Sequence
from functools import reduce
from operator import mul
from typing import assert_never

from symheat.errors import SymheatError, listing, located
from symheat.quantities import expression as ex
from symheat.quantities.arithmetic import write_arithmetic
from symheat.quantities.expression import Expr
from symheat.quantities.units import DIMENSIONLESS, Dimension, describe, exponents, read_unit
from symheat.solver.equations import Equation, Reason, System
from symheat.solver.model import Model

_PER_UNIT_HINT = (
    "A plane path with no area is per square metre, and a cylinder with no length per metre."
)


def infer_dimensions(
    model: Model, system: System, ties: Sequence[Equation]
) -> dict[str, Dimension]:
    """``ties`` pair each name with its counterpart in a case."""
    known = {name: unit.dimension for name, unit in model.given.items()}
    for bound in system.bounds:
        if bound.unit:
            with located(bound.place):
                _impose(bound.expr, read_unit(bound.unit).dimension, known)
    # The circuit goes first, so that a clash is laid at the door of the author's relation.
    equations = sorted([*ties, *system.equations], key=lambda eq: eq.reason is Reason.RELATION)
    _propagate([eq for eq in equations if eq.reason is not Reason.RELATION], known)
    _propagate(equations, known)
    for name, unit in model.asked.items():
        if unit and name not in known:
            known[name] = unit.dimension
            _propagate(equations, known)
    for equation in equations:
        for name in equation.names:
            if name not in known:
                raise SymheatError(
                    f"the equations do not tell the unit of {name}",
                    "Ask for it with a unit, or define it by a relation of its own.",
                    equation.place,
                )
    _check(model, system, equations, known)
    return known


def dimension_of(expr: Expr, known: Mapping[str, Dimension]) -> Dimension | None:
    """None where a name is not known yet, and for a bare 0, which fits any unit."""
    parts = [dimension_of(part, known) for part in ex.children(expr)]
    found = [part for part in parts if part is not None]
    match expr:
        case ex.Name(name):
            return known.get(name)
        case ex.Number(value, unit):
            return unit.dimension if unit else DIMENSIONLESS if value else None
        case ex.Pi():
            return DIMENSIONLESS
        case ex.Negative() | ex.Sum() | ex.Choice():
            return found[0] if found else None
        case ex.Call(function) if function != "sqrt":
            return DIMENSIONLESS
        case _ if len(found) < len(parts):
            return None
        case ex.Product():
            return reduce(mul, found)
        case ex.Quotient():
            return Dimension(found[0] / found[1])
        case ex.Power() | ex.Call():
            return _raised(found[0], _exponent(expr) or 0)
    assert_never(expr)


def check_expression(expr: Expr, known: Mapping[str, Dimension]) -> None:
    """Terms that are added must agree, and only pure numbers go into ln, exp and exponents."""
    for part in ex.children(expr):
        check_expression(part, known)
    pure: list[Expr] = []
    match expr:
        case ex.Sum((first, *rest)):
            for term in rest:
                check_alike(first, term, known)
        case ex.Call(function, argument) if function != "sqrt":
            pure = [argument]
        case ex.Power(base, exponent):
            pure = [exponent, base] if ex.names(exponent) else [exponent]
    for part in pure:
        if dimension := dimension_of(part, known):
            raise SymheatError(
                f"in {write_arithmetic(expr)}, {_shown(part)} must be a pure number "
                f"but is {describe(dimension)}",
                "Divide it by a quantity in the same unit.",
            )


def check_alike(first: Expr, second: Expr, known: Mapping[str, Dimension], hint: str = "") -> None:
    one, other = dimension_of(first, known), dimension_of(second, known)
    if one is not None and other is not None and one != other:
        raise SymheatError(
            f"the dimensions do not agree: {_shown(first)} is {describe(one)}, "
            f"but {_shown(second)} is {describe(other)}",
            hint
            or "Check the formula and the units of its data; a constant takes a unit as in 2[mm].",
        )


def _shown(expr: Expr) -> str:
    return write_arithmetic(expr.operand if isinstance(expr, ex.Negative) else expr)


def _exponent(expr: ex.Power | ex.Call) -> float | None:
    if isinstance(expr, ex.Call):
        return 0.5 if expr.function == "sqrt" else None
    return None if ex.names(expr.exponent) else ex.evaluate(expr.exponent, {})


def _raised(dimension: Dimension, power: float) -> Dimension:
    """Rounded, so that the cube of a cube root is the dimension that it started from."""
    powers = {base: round(own * power, 9) for base, own in exponents(dimension).items()}
    whole = {base: round(p) if abs(p - round(p)) < 1e-6 else p for base, p in powers.items()}
    return Dimension({base: power for base, power in whole.items() if power})


def _propagate(equations: Sequence[Equation], known: dict[str, Dimension]) -> None:
    size = -1
    while size < len(known):
        size = len(known)
        for equation in equations:
            if not all(name in known for name in equation.names):
                _impose(ex.Sum(equation.sides), None, known)


def _impose(expr: Expr, wanted: Dimension | None, known: dict[str, Dimension]) -> None:
    """Give a dimension to each name that needs one for ``expr`` to have the ``wanted`` one."""
    parts = ex.children(expr)
    own = [dimension_of(part, known) for part in parts]
    needs: list[Dimension | None] = [None] * len(parts)
    match expr:
        case ex.Name(name) if wanted is not None:
            known.setdefault(name, wanted)
        case ex.Negative() | ex.Sum():
            needs = [dimension_of(expr, known) if wanted is None else wanted] * len(parts)
        case ex.Product() if wanted is not None and own.count(None) == 1:
            needs[own.index(None)] = wanted / reduce(mul, (d for d in own if d is not None))
        case ex.Quotient() if wanted is not None:
            top, bottom = own
            needs = [
                None if bottom is None else wanted * bottom,
                None if top is None else top / wanted,
            ]
        case ex.Power() | ex.Call():
            needs = [DIMENSIONLESS] * len(parts)
            if power := _exponent(expr):
                needs[0] = None if wanted is None else _raised(wanted, 1 / power)
    for part, need in zip(parts, needs, strict=True):
        _impose(part, need, known)


def _check(
    model: Model, system: System, equations: Sequence[Equation], known: Mapping[str, Dimension]
) -> None:
    for bound in system.bounds:
        with located(bound.place):
            check_expression(bound.expr, known)
            found = dimension_of(bound.expr, known)
            if bound.unit and found is not None and found != read_unit(bound.unit).dimension:
                hint = _PER_UNIT_HINT if bound.meaning == "a resistance" else ""
                if hint and found == read_unit("m²·K/W").dimension:
                    hint = "A resistance per unit area is a { contact = … }."
                raise SymheatError(
                    f"{_shown(bound.expr)} is {describe(found)}, "
                    f"but here it is {bound.meaning}, in {bound.unit}",
                    f"Correct its unit, or use another name. {hint}",
                )
    for equation in equations:
        with located(equation.place):
            hint = "" if equation.reason in (Reason.RELATION, Reason.CHANGE) else _PER_UNIT_HINT
            for side in equation.sides:
                check_expression(side, known)
            check_alike(*equation.sides, known, hint and f"Check the units of the data. {hint}")
    rates = {read_unit(unit).dimension for unit in ("W", "W/m", "W/m²")}
    for heat in sorted(system.heats):
        if known[heat] not in rates:
            raise SymheatError(
                f"the heat rate {heat} would be {describe(known[heat])}",
                "Give each resistance in K/W.",
                "path",
            )
    for name, unit in model.asked.items():
        if unit and unit.dimension != known[name]:
            raise SymheatError(
                f"{name} is {describe(known[name])}, so it cannot be asked in '{unit.text}'",
                _asked_remedy(model, name) + f" {_PER_UNIT_HINT}" * (name in system.heats),
                f"ask.{name}.unit",
            )


def _asked_remedy(model: Model, name: str) -> str:
    """The fault may as well lie in the relation that gave the name its dimension."""
    for relation in (r for r in model.relations if name in r.names and not r.topic):
        data = [f"{n} ({model.given[n].text or 1})" for n in relation.names if n in model.given]
        units = f" and the units of {listing(data)}" if data else ""
        return f"Correct this unit, or check {relation.place}{units}."
    return "Correct the unit."
