"""A solid that fills x > 0, at T_0 throughout until its surface is disturbed at t = 0."""

from dataclasses import dataclass
from functools import cache

import sympy

from symheat.physics.conduction import conductivity, fourier
from symheat.physics.geometry import x
from symheat.physics.relaxation import t

a, eta = sympy.symbols("a eta", positive=True)
T_0, T_s, q_0 = sympy.symbols("T_0 T_s q_0", real=True)
f = sympy.Function("f")

#: The only pure number that x, t and the diffusivity form.
SIMILARITY = x / (2 * sympy.sqrt(a * t))


@dataclass(frozen=True)
class Similar:
    """Fourier's equation for a function f(η) that is 0 at the surface and 1 far from it."""

    #: Equal to zero.
    equation: sympy.Expr
    #: f′, but for a constant factor.
    slope: sympy.Expr
    shape: sympy.Expr


@cache
def similar() -> Similar:
    first, second = f(eta).diff(eta), f(eta).diff(eta, 2)
    in_time, in_depth = first * SIMILARITY.diff(t), second * SIMILARITY.diff(x) ** 2
    reduced = sympy.expand((a * in_depth - in_time).subs(x, eta * x / SIMILARITY))
    equation = sympy.expand(reduced / reduced.coeff(second))
    slope = sympy.exp(-sympy.integrate(equation.coeff(first), eta))
    primitive = sympy.integrate(slope, eta)
    start, end = primitive.subs(eta, 0), primitive.subs(eta, sympy.oo)
    return Similar(equation, slope, (primitive - start) / (end - start))


def step_field() -> sympy.Expr:
    """T(η) after the surface jumps to T_s."""
    return T_s + (T_0 - T_s) * similar().shape


@cache
def step_flux() -> sympy.Expr:
    flux = fourier(step_field().subs(eta, SIMILARITY), x)
    return sympy.factor(flux.subs(x, eta * x / SIMILARITY))


def imposed_flux() -> sympy.Expr:
    """The flux obeys Fourier's equation too, and an imposed q_0 is a step in it."""
    return q_0 * (1 - similar().shape).rewrite(sympy.erfc)


@cache
def flux_field() -> sympy.Expr:
    """T(η, t) under a constant flux: Fourier's law integrated from the undisturbed depths."""
    primitive = sympy.integrate(imposed_flux() / q_0, eta)
    # η·erfc(η) is 0·∞ at infinity, where it tends to zero, as does the rest of the primitive.
    return T_0 + q_0 * (x / SIMILARITY) / conductivity * -primitive
