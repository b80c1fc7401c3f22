"""A SymPy result rewritten as a textbook prints it."""

from collections.abc import Callable, Sequence
from decimal import Decimal

import sympy

from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr

#: The order of the factors of a product. Any other symbol comes after these, by its name.
_READING_ORDER = (
    *("C_1", "C_2", "H", "q_0", "q_1", "q_2", "epsilon", "sigma", "rho", "mdot", "c", "h_i", "s"),
    *("r_c", "C", "lambda_0", "lambda_m", "beta", "lambda", "h", "h_r", "h_e", "a", "x", "r"),
    *("r_1", "r_2", "L", "A", "V", "R", "t"),
)
_FUNCTIONS = {sympy.log: "ln", sympy.exp: "exp", sympy.erf: "erf", sympy.erfc: "erfc"}

Sides = tuple[Expr, Expr]


def sides(left: sympy.Expr, right: sympy.Expr) -> Sides:
    return in_textbook_order(left), in_textbook_order(right)


def in_textbook_order(
    result: sympy.Expr,
    order: Sequence[str] = _READING_ORDER,
    other: Callable[[sympy.Expr], Expr] = lambda symbol: ex.Name(symbol.name),
) -> Expr:
    """One fraction line to a product, one root sign, and no leading minus where a sum can take it.

    Factors run: numbers, π, symbols as ``order`` lists them, brackets, functions. ``other``
    converts a symbol, and anything else that is not arithmetic.
    """

    def rank(part: sympy.Expr) -> tuple[int, bool, str]:
        names = [symbol.name for symbol in part.free_symbols]
        places = [order.index(name) if name in order else len(order) for name in names]
        return min(places, default=-1), not part.is_Number, str(part)

    def factor_rank(factor: sympy.Expr) -> tuple[object, ...]:
        is_call = isinstance(factor, sympy.Function | sympy.Subs)
        return is_call, factor.as_base_exp()[0].is_Add, rank(factor)

    def term_rank(term: sympy.Expr) -> tuple[object, ...]:
        negative, bare = term.could_extract_minus_sign(), term.is_Atom or (-term).is_Atom
        bare = bare or term.func is sympy.log
        last = negative and term.has(sympy.log)
        return negative, not term.has(sympy.Derivative), not bare, last, rank(term)

    def product(factors: list[sympy.Expr]) -> Expr:
        roots = [f.base for f in factors if f.is_Pow and f.exp == sympy.S.Half]
        rest = sorted(
            (f for f in factors if not (f.is_Pow and f.exp == sympy.S.Half)), key=factor_rank
        )
        parts = [convert(factor) for factor in rest]
        if roots:
            at = sum(not any(factor_rank(factor)[:2]) for factor in rest)
            parts.insert(at, ex.Call("sqrt", product(roots)))
        return ex.multiply(*parts)

    def quotient(expr: sympy.Expr) -> Expr:
        coefficient, rest = expr.as_coeff_Mul()
        slopes = [f for f in sympy.Mul.make_args(rest) if isinstance(f, sympy.Derivative)]
        factors = [f for f in sympy.Mul.make_args(rest) if f != 1 and f not in slopes]
        top = [f for f in factors if not (f.is_Pow and f.exp.is_negative)]
        bottom = [1 / f for f in factors if f not in top]
        mixed = [i for i, f in enumerate(top) if f.is_Add and _has_both_signs(f)]
        if coefficient < 0 and mixed:
            coefficient, top[mixed[0]] = -coefficient, -top[mixed[0]]
        above, below = sympy.fraction(abs(coefficient))
        unsigned = ex.divide(product([above, *top]), product([below, *bottom]))
        unsigned = ex.multiply(unsigned, *map(other, slopes))
        return ex.minus(unsigned) if coefficient < 0 else unsigned

    def convert(expr: sympy.Expr) -> Expr:
        if expr.is_Add:
            return ex.add(*map(term, sorted(expr.args, key=term_rank)))
        if expr.is_Integer and expr >= 0:
            return ex.Number(Decimal(int(expr)))
        if expr.is_Rational or expr.is_Mul:
            return quotient(expr)
        if expr.is_Pow:
            if expr.exp.is_negative or expr.exp == sympy.S.Half:
                return quotient(expr)
            return ex.Power(convert(expr.base), convert(expr.exp))
        if expr.func in _FUNCTIONS:
            return ex.Call(_FUNCTIONS[expr.func], convert(expr.args[0]))
        return ex.Pi() if expr is sympy.pi else other(expr)

    def term(expr: sympy.Expr) -> Expr:
        """Within a sum, a minus sign stays outside its term."""
        coefficient, rest = expr.as_coeff_Mul()
        if coefficient < 0 and expr.is_Mul:
            return ex.minus(quotient(sympy.Mul(-coefficient, rest, evaluate=False)))
        return convert(expr)

    return convert(result)


def _has_both_signs(total: sympy.Expr) -> bool:
    return len({term.could_extract_minus_sign() for term in total.args}) == 2
