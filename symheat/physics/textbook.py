"""A SymPy result rewritten as a textbook prints it."""

from collections.abc import Sequence
from decimal import Decimal

import sympy

from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr


def in_textbook_order(result: sympy.Expr, order: Sequence[str]) -> Expr:
    """One fraction, no leading minus, ln(a/b) for a difference of logarithms.

    Factors run: numbers, π, then the symbols as ``order`` lists them.
    """

    def rank(factor: sympy.Expr) -> tuple[int, bool]:
        places = [order.index(symbol.name) for symbol in factor.free_symbols]
        return min(places, default=-1), not factor.is_Number

    def product(expr: sympy.Expr) -> Expr:
        coefficient, factors = expr.as_coeff_mul()
        parts = list(factors)
        sums = [index for index, part in enumerate(parts) if part.is_Add]
        if coefficient < 0 and sums:
            coefficient, parts[sums[0]] = -coefficient, -parts[sums[0]]
        return ex.multiply(convert(coefficient), *map(convert, sorted(parts, key=rank)))

    def convert(expr: sympy.Expr) -> Expr:
        if expr.is_Add:
            logs = [term.as_coeff_Mul() for term in expr.args]
            if all(isinstance(log, sympy.log) for _, log in logs):
                inside = sympy.Mul(*(log.args[0] ** weight for weight, log in logs))
                return ex.Call("ln", convert(inside))
            terms = sorted(expr.args, key=lambda t: (t.could_extract_minus_sign(), rank(t)))
            return ex.add(*map(convert, terms))
        if expr.is_Integer:
            number = ex.Number(Decimal(abs(int(expr))))
            return ex.minus(number) if expr < 0 else number
        top, bottom = sympy.fraction(expr)
        if bottom != 1:
            return ex.divide(convert(top), convert(bottom))
        if expr.is_Mul:
            return product(expr)
        if expr.is_Pow:
            return ex.Power(convert(expr.base), convert(expr.exp))
        if isinstance(expr, sympy.log):
            return ex.Call("ln", convert(expr.args[0]))
        return ex.Pi() if expr is sympy.pi else ex.Name(expr.name)

    return convert(result)
