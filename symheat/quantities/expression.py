"""Arithmetic as a small tree that keeps its terms in the order they were written.

SymPy sorts terms, so it would print ``-T_e + T_i``. This tree is what the solver rearranges, what a
variant evaluates and what a page lays out.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Set
from dataclasses import dataclass
from decimal import Decimal
from typing import assert_never

from symheat.quantities.units import Measure, Unit

FUNCTIONS: dict[str, Callable[[float], float]] = {
    "ln": math.log,
    "exp": math.exp,
    "sqrt": math.sqrt,
    "erf": math.erf,
    "erfc": math.erfc,
}
#: What evaluation raises outside a function's domain or a float's range.
UNDEFINED = (ArithmeticError, ValueError)


@dataclass(frozen=True)
class Number:
    value: Decimal
    unit: Unit | None = None

    @property
    def si(self) -> float:
        return Measure(self.value, self.unit).si if self.unit else float(self.value)


@dataclass(frozen=True)
class Pi:
    pass


@dataclass(frozen=True)
class Name:
    name: str


@dataclass(frozen=True)
class Negative:
    operand: Expr


@dataclass(frozen=True)
class Sum:
    terms: tuple[Expr, ...]


@dataclass(frozen=True)
class Product:
    factors: tuple[Expr, ...]


@dataclass(frozen=True)
class Quotient:
    top: Expr
    bottom: Expr


@dataclass(frozen=True)
class Power:
    base: Expr
    exponent: Expr


@dataclass(frozen=True)
class Call:
    function: str
    argument: Expr


@dataclass(frozen=True)
class Choice:
    """The option of the first test that is not negative, or else the last. A page shows only it."""

    tests: tuple[Expr, ...]
    options: tuple[Expr, ...]

    def chosen(self, values: Mapping[str, float]) -> int:
        passed = (i for i, test in enumerate(self.tests) if evaluate(test, values) >= 0)
        return next(passed, len(self.tests))


Expr = Number | Pi | Name | Negative | Sum | Product | Quotient | Power | Call | Choice

ZERO = Number(Decimal(0))
ONE = Number(Decimal(1))
TWO = Number(Decimal(2))


def evaluate(expr: Expr, values: Mapping[str, float]) -> float:
    """The value in SI, with temperatures in kelvin. Raises one of ``UNDEFINED``."""
    match expr:
        case Name(name):
            return values[name]
        case Number():
            return expr.si
        case Pi():
            return math.pi
        case Negative(operand):
            return -evaluate(operand, values)
        case Sum(terms):
            parts = [evaluate(term, values) for term in terms]
            total = math.fsum(parts)
            # Round data often cancel exactly; the float residue must not pass as a positive value.
            return 0.0 if abs(total) < 4e-15 * max(map(abs, parts)) else total
        case Product(factors):
            return _finite(math.prod(evaluate(factor, values) for factor in factors))
        case Quotient(top, bottom):
            return _finite(evaluate(top, values) / evaluate(bottom, values))
        case Power(base, exponent):
            return math.pow(evaluate(base, values), evaluate(exponent, values))
        case Call(function, argument):
            return FUNCTIONS[function](evaluate(argument, values))
        case Choice(_, options):
            return evaluate(options[expr.chosen(values)], values)
    assert_never(expr)


def _finite(value: float) -> float:
    if not math.isfinite(value):
        raise OverflowError
    return value


def children(expr: Expr) -> tuple[Expr, ...]:
    match expr:
        case Sum(parts) | Product(parts):
            return parts
        case Quotient(first, second) | Power(first, second):
            return first, second
        case Negative(only) | Call(_, only):
            return (only,)
        case Choice(tests, options):
            return *options, *tests
    return ()


def leaves(expr: Expr) -> Iterator[Expr]:
    """Every name and number, in reading order."""
    parts = children(expr)
    if not parts:
        yield expr
    for part in parts:
        yield from leaves(part)


def names(*exprs: Expr) -> tuple[str, ...]:
    """The names used, once each, in reading order."""
    found = (leaf.name for expr in exprs for leaf in leaves(expr) if isinstance(leaf, Name))
    return tuple(dict.fromkeys(found))


def substitute(expr: Expr, by_name: Mapping[str, Expr]) -> Expr:
    if isinstance(expr, Name):
        return by_name.get(expr.name, expr)
    return rebuilt(expr, [substitute(part, by_name) for part in children(expr)])


def settled(expr: Expr, values: Mapping[str, float]) -> Expr:
    """With each choice replaced by the option that these values take."""
    if isinstance(expr, Choice):
        return settled(expr.options[expr.chosen(values)], values)
    return rebuilt(expr, [settled(part, values) for part in children(expr)])


def has_choice(expr: Expr) -> bool:
    return isinstance(expr, Choice) or any(map(has_choice, children(expr)))


def degree(expr: Expr, unknowns: Set[str]) -> int:
    """0 for a constant, 1 if linear in the unknowns, and more for anything else."""
    degrees = [degree(part, unknowns) for part in children(expr)]
    match expr:
        case Name(name):
            return int(name in unknowns)
        case Negative() | Sum():
            return max(degrees)
        case Product():
            return sum(degrees)
        case Quotient():
            return degrees[0] + 2 * degrees[1]
    return 2 * sum(degrees)


def rebuilt(expr: Expr, parts: list[Expr]) -> Expr:
    """With these in place of its ``children``."""
    match expr:
        case Choice(_, options):
            return Choice(tuple(parts[len(options) :]), tuple(parts[: len(options)]))
        case Negative():
            return minus(*parts)
        case Sum():
            return add(*parts)
        case Product():
            return multiply(*parts)
        case Quotient():
            return divide(*parts)
        case Power():
            return Power(*parts)
        case Call(function):
            return Call(function, *parts)
    return expr


def terms_of(expr: Expr) -> tuple[Expr, ...]:
    if expr == ZERO:
        return ()
    return expr.terms if isinstance(expr, Sum) else (expr,)


def minus(expr: Expr) -> Expr:
    if isinstance(expr, Negative):
        return expr.operand
    return ZERO if expr == ZERO else Negative(expr)


def add(*parts: Expr) -> Expr:
    terms = tuple(term for part in parts for term in terms_of(part))
    return Sum(terms) if len(terms) > 1 else terms[0] if terms else ZERO


def subtract(first: Expr, second: Expr) -> Expr:
    return add(first, minus(second))


def multiply(*parts: Expr) -> Expr:
    """A flat product, with any minus sign in front of it."""
    factors: list[Expr] = []
    negative = False
    for part in parts:
        if isinstance(part, Negative):
            negative, part = not negative, part.operand
        factors += part.factors if isinstance(part, Product) else [] if part == ONE else [part]
    product = Product(tuple(factors)) if len(factors) > 1 else factors[0] if factors else ONE
    return minus(product) if negative else product


def divide(top: Expr, bottom: Expr) -> Expr:
    """A quotient with a single fraction line, and any minus sign in front of it."""
    if isinstance(top, Negative):
        return minus(divide(top.operand, bottom))
    if isinstance(bottom, Negative):
        return minus(divide(top, bottom.operand))
    if isinstance(top, Quotient):
        return divide(top.top, multiply(top.bottom, bottom))
    if isinstance(bottom, Quotient):
        return divide(multiply(top, bottom.bottom), bottom.top)
    return top if bottom == ONE else Quotient(top, bottom)
