"""A conductivity that varies with temperature.

Fourier's law separates into Q̇·dr/A = −λ(T)·dT. So a layer passes the heat that it would with a
constant conductivity equal to the mean of λ(T) between the temperatures of its faces.
"""

from fractions import Fraction
from functools import cache

import sympy

from symheat.errors import SymheatError
from symheat.physics.textbook import in_textbook_order
from symheat.quantities import expression as ex
from symheat.quantities.arithmetic import write_arithmetic
from symheat.quantities.expression import Expr

u, u_1, u_2 = sympy.symbols("u u_1 u_2", positive=True)
_SHAPES = {"exp": sympy.exp(u), "sqrt": sympy.sqrt(u)}
_HIGHEST_POWER = 6


@cache
def mean_of(shape: sympy.Expr) -> sympy.Expr:
    """The mean of a function of u between u_1 and u_2."""
    primitive = sympy.integrate(shape, u)
    mean = (primitive.subs(u, u_1) - primitive.subs(u, u_2)) / (u_1 - u_2)
    return sympy.factor(mean) if shape.is_polynomial(u) else sympy.logcombine(mean)


def mean(law: Expr, variable: str, first: Expr, second: Expr) -> Expr:
    """The mean of ``law``, term by term, so that it keeps the form that its author gave it.

    SymPy sees only a few shapes that it integrates at once, and never the author's own arithmetic.
    """

    def varies(part: Expr) -> bool:
        return variable in ex.names(part)

    def of_shape(shape: sympy.Expr, argument: Expr) -> Expr:
        ends = (ex.substitute(argument, {variable: face}) for face in (first, second))
        return ex.substitute(
            in_textbook_order(mean_of(shape)), dict(zip(("u_1", "u_2"), ends, strict=True))
        )

    def walk(part: Expr) -> Expr:
        if not varies(part):
            return part
        match part:
            case ex.Name():
                return of_shape(u, part)
            case ex.Negative(operand):
                return ex.minus(walk(operand))
            case ex.Sum(terms):
                return ex.add(*map(walk, terms))
            case ex.Product(factors) if sum(map(varies, factors)) == 1:
                return ex.multiply(*map(walk, factors))
            case ex.Quotient(top, bottom) if not varies(bottom):
                return ex.divide(walk(top), bottom)
            case ex.Quotient(top, bottom) if not varies(top) and _is_linear(bottom, variable):
                return ex.multiply(top, of_shape(1 / u, bottom))
            case ex.Power(base, power) if _is_linear(base, variable) and not ex.names(power):
                exponent = Fraction(ex.evaluate(power, {})).limit_denominator(100)
                if abs(exponent) <= _HIGHEST_POWER and float(exponent) == ex.evaluate(power, {}):
                    return of_shape(u ** sympy.Rational(exponent), base)
            case ex.Call(function, argument) if function in _SHAPES:
                if _is_linear(argument, variable):
                    return of_shape(_SHAPES[function], argument)
        raise SymheatError(
            f"cannot integrate {write_arithmetic(part)} over {variable}",
            f"Write a sum of terms such as b * {variable}, c * ({variable} - T_0)**2, "
            f"d / {variable} or k * exp(b * {variable}), with powers up to {_HIGHEST_POWER}.",
        )

    return walk(law)


def _is_linear(expr: Expr, variable: str) -> bool:
    return ex.degree(expr, {variable}) == 1
