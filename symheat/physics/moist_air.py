"""The dew point over liquid water, from Magnus's formula for the saturation pressure.

ln(p/p₀) = b·θ/(c + θ), with θ in °C. Vapour condenses once its pressure, φ·p(θ), is saturated.
"""

from functools import cache

import sympy

from symheat.quantities.arithmetic import read_arithmetic

b, c, phi = sympy.symbols("b c phi", positive=True)
theta, gamma = sympy.symbols("theta gamma", real=True)

#: Sonntag's constants, as the WMO gives them, and the warmest air, in kelvin, for which they hold.
CONSTANTS = {"b": read_arithmetic("17.62"), "c": read_arithmetic("243.12[K]")}
WARMEST = 333.15

SATURATION = b * theta / (c + theta)
#: γ is ln(p/p₀) of the vapour that the air holds.
VAPOUR = sympy.log(phi) + SATURATION


@cache
def dew_point() -> sympy.Expr:
    """In °C, in terms of γ."""
    (found,) = sympy.solve(SATURATION - gamma, theta, check=False)
    return found
