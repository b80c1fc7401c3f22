"""The equation ln x + B/x = C, which a pipe's outer radius obeys in most design problems.

With w = −B/x it reads w·eʷ = −B·exp(−C), so w is Lambert's W of the right side.
"""

import math

import mpmath
import sympy


def coefficients(
    residual: sympy.Expr, radius: sympy.Symbol, inner: sympy.Expr
) -> tuple[sympy.Expr, sympy.Expr] | None:
    """B and C, if ``residual = 0`` takes that form with x = radius/inner."""
    x, logarithm = sympy.symbols("x l", cls=sympy.Dummy)
    scaled = residual.xreplace({sympy.log(radius / inner): logarithm}).subs(radius, x * inner)
    top = sympy.numer(sympy.together(scaled))
    if not top.is_polynomial(x, logarithm):
        return None
    terms = sympy.Poly(top, x, logarithm).terms_gcd()[1].as_dict()
    if not {(1, 1), (0, 0)} <= terms.keys() <= {(1, 1), (1, 0), (0, 0)}:
        return None
    return sympy.factor(terms[0, 0] / terms[1, 1]), sympy.factor(
        -terms.get((1, 0), 0) / terms[1, 1]
    )


def closed_form(b: sympy.Expr, c: sympy.Expr) -> sympy.Expr:
    """x on the principal branch, which is the larger root where there are two."""
    return -b / sympy.LambertW(-b * sympy.exp(-c))


def roots(b: float, c: float) -> list[float]:
    """Every x, the smaller first. The lower branch gives a second one only where B > 0."""
    argument = -b * mpmath.exp(-c)
    if argument * math.e < -1 - 1e-12:
        return []
    found = []
    for branch in (-1, 0) if b > 0 else (0,):
        x = float(mpmath.exp(c + mpmath.lambertw(argument, branch).real))
        # x = 1 is no layer at all, and noise must not make a very thin one of it.
        found += [1.0 if abs(x - 1) < 1e-7 else x] if 0 < x < math.inf else []
    return found
