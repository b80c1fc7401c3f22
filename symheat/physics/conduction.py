"""Steady conduction through one layer, derived from the heat equation.

Heat is positive toward growing r. The layer lies between r_1 and r_2, whose faces are at T_1 and
T_2. Its conductivity is constant and it generates no heat.
"""

from dataclasses import dataclass
from functools import cache

import sympy

from symheat.physics.geometry import r, r_1, r_2

conductivity = sympy.Symbol("lambda", positive=True)
T_1, T_2 = sympy.symbols("T_1 T_2", real=True)
T = sympy.Function("T")


@dataclass(frozen=True)
class Conduction:
    """Each stage of the derivation. ``equation`` is an expression in T(r) that equals zero."""

    equation: sympy.Expr
    field: sympy.Expr
    heat_rate: sympy.Expr
    resistance: sympy.Expr


def fourier(field: sympy.Expr, area: sympy.Expr) -> sympy.Expr:
    """Fourier's law: the heat rate through ``area``, in W."""
    return -conductivity * area * field.diff(r)


@cache
def conduct(area: sympy.Expr) -> Conduction:
    """Integrate d/dr(λ·A(r)·dT/dr) = 0 between two faces of known temperature.

    >>> from symheat.physics.geometry import A
    >>> conduct(A).resistance.subs({r_1: 0})
    r_2/(A*lambda)
    """
    c_1, c_2 = sympy.symbols("C_1 C_2")
    # In the steady state each thin slice passes on what it receives: the heat rate has no slope.
    rate = fourier(T(r), area)
    equation = -sympy.Derivative(rate, r)
    (gradient,) = sympy.solve(rate - c_1, T(r).diff(r), simplify=False, check=False)
    general = sympy.integrate(gradient, r) + c_2
    faces = [general.subs(r, r_1) - T_1, general.subs(r, r_2) - T_2]
    ((first, second),) = sympy.linsolve(faces, c_1, c_2)
    field = general.subs({c_1: first, c_2: second})
    heat_rate = sympy.factor(fourier(field, area))
    resistance = sympy.factor((T_1 - T_2) / heat_rate)
    return Conduction(equation, field, heat_rate, resistance)
