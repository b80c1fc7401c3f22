"""Solve one equation for one name, rearranging it as one would by hand."""

import math
from decimal import Decimal

from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr

#: Coefficients by the power of the unknown, which may be negative.
_Polynomial = dict[int, Expr]
_MOST_POWERS = 2


def isolate(left: Expr, right: Expr, name: str) -> Expr | None:
    """A formula for ``name``, or None if rearranging gives none."""
    unknown = ex.Name(name)
    in_left, in_right = (list(ex.leaves(side)).count(unknown) for side in (left, right))
    if in_left + in_right == 1:
        return _peel(left, right, name) if in_left else _peel(right, left, name)
    if (found := _gathered(left, right, name)) or (in_left and in_right):
        return found
    return _peel(left, right, name) if in_left else _peel(right, left, name)


def _gathered(left: Expr, right: Expr, name: str) -> Expr | None:
    (a, b), (c, d) = _fraction(left), _fraction(right)
    return _collect(left, right, name) or _collect(_times(a, d), _times(c, b), name)


def _peel(side: Expr, other: Expr, name: str) -> Expr | None:
    """Undo the operations around ``name``, outermost first, while it is in one operand only."""
    if isinstance(side, ex.Name):
        return other
    if sum(name in ex.names(part) for part in ex.children(side)) > 1:
        return _gathered(side, other, name)
    parts = list(ex.children(side))
    index = next(i for i, part in enumerate(parts) if name in ex.names(part))
    inner = parts.pop(index)
    match side:
        case ex.Negative():
            other = _negated(other)
        case ex.Sum() if isinstance(inner, ex.Negative):
            inner, other = inner.operand, _tidy_sum(*parts, _negated(other))
        case ex.Sum():
            other = _tidy_sum(other, *map(_negated, parts))
        case ex.Product():
            other = ex.divide(other, _times(*parts))
        case ex.Quotient():
            other = ex.divide(parts[0], other) if index else _times(parts[0], other)
        case ex.Power(base) if index:
            other = ex.divide(ex.Call("ln", other), ex.Call("ln", base))
        case ex.Power(_, exponent):
            if isinstance(inner, ex.Sum):
                return None  # (a − b)² does not tell which is the greater
            other = _root(other, exponent)
        case ex.Call("sqrt"):
            other = ex.Power(other, ex.TWO)
        case ex.Call("ln" | "exp" as function):
            other = ex.Call("exp" if function == "ln" else "ln", other)
        case _:
            return None
    return _peel(inner, other, name)


def _collect(left: Expr, right: Expr, name: str) -> Expr | None:
    """Solve a·xᵐ + b·xⁿ = 0, which covers an equation that is linear in x or in 1/x."""
    polynomial = _expand(ex.Sum((left, ex.minus(right))), name)
    if polynomial is None or len(polynomial) != 2:
        return None
    low, high = sorted(polynomial)
    top, bottom = _negated(polynomial[low]), polynomial[high]
    if all(isinstance(term, ex.Negative) for term in ex.terms_of(bottom)):
        top, bottom = _negated(top), _negated(bottom)
    return _root(ex.divide(top, bottom), ex.Number(Decimal(high - low)))


def _expand(expr: Expr, name: str) -> _Polynomial | None:
    if name not in ex.names(expr):
        return {} if expr == ex.ZERO else {0: expr}
    if isinstance(expr, ex.Name):
        return {1: ex.ONE}
    parts = []
    for child in ex.children(expr):
        if (part := _expand(child, name)) is None:
            return None
        parts.append(part)
    match expr:
        case ex.Negative():
            return {power: _negated(factor) for power, factor in parts[0].items()}
        case ex.Sum():
            return _gather([term for part in parts for term in part.items()])
        case ex.Product():
            product: _Polynomial | None = {0: ex.ONE}
            for part in parts:
                product = product and _gather(
                    [(m + n, _times(a, b)) for m, a in product.items() for n, b in part.items()]
                )
            return product
        case ex.Quotient() if len(parts[1]) == 1:
            ((n, below),) = parts[1].items()
            return {m - n: ex.divide(factor, below) for m, factor in parts[0].items()}
        case ex.Power(_, ex.Number(value)) if len(parts[0]) == 1 and value == int(value):
            ((n, factor),) = parts[0].items()
            return {n * int(value): factor if factor == ex.ONE else ex.Power(factor, expr.exponent)}
    return None


def _gather(terms: list[tuple[int, Expr]]) -> _Polynomial | None:
    powers = dict.fromkeys(power for power, _ in terms)
    sums = {power: _tidy_sum(*(term for n, term in terms if n == power)) for power in powers}
    polynomial = {power: total for power, total in sums.items() if total != ex.ZERO}
    return polynomial if len(polynomial) <= _MOST_POWERS else None


def _root(value: Expr, degree: Expr) -> Expr:
    if degree == ex.ONE:
        return value
    return (
        ex.Call("sqrt", value) if degree == ex.TWO else ex.Power(value, ex.divide(ex.ONE, degree))
    )


def _negated(expr: Expr) -> Expr:
    return _tidy_sum(*map(ex.minus, ex.terms_of(expr)))


def _tidy_sum(*parts: Expr) -> Expr:
    """Plain numbers added up; then bare names first and subtracted terms last: T_e + R·Q."""
    terms: list[Expr] = []
    constant = Decimal(0)
    for term in ex.terms_of(ex.add(*parts)):
        match term:
            case ex.Number(value, None):
                constant += value
            case ex.Negative(ex.Number(value, None)):
                constant -= value
            case _ if ex.minus(term) in terms:
                terms.remove(ex.minus(term))
            case _:
                terms.append(term)
    terms.insert(0, ex.Number(constant) if constant >= 0 else ex.minus(ex.Number(-constant)))

    def order(term: Expr) -> int:
        return 2 if isinstance(term, ex.Negative) else 1 if ex.children(term) else 0

    return ex.add(*sorted(terms, key=order))


def _times(*parts: Expr) -> Expr:
    """A product over one fraction line, with its plain numbers multiplied out in front."""

    def product(factors: tuple[Expr, ...]) -> Expr:
        flat = ex.multiply(*factors)
        if isinstance(flat, ex.Negative):
            return ex.minus(product((flat.operand,)))
        each = flat.factors if isinstance(flat, ex.Product) else (flat,)
        numbers = [part for part in each if isinstance(part, ex.Number) and not part.unit]
        rest = sorted((part for part in each if part not in numbers), key=lambda p: p != ex.Pi())
        return ex.multiply(
            ex.Number(math.prod((n.value for n in numbers), start=Decimal(1))), *rest
        )

    tops, bottoms = zip(*map(_fraction, parts), strict=True)
    return ex.ZERO if ex.ZERO in tops else ex.divide(product(tops), product(bottoms))


def _fraction(expr: Expr) -> tuple[Expr, Expr]:
    if isinstance(expr, ex.Negative):
        top, bottom = _fraction(expr.operand)
        return ex.minus(top), bottom
    return (expr.top, expr.bottom) if isinstance(expr, ex.Quotient) else (expr, ex.ONE)
