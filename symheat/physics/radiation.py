"""A grey surface at T_1 in large surroundings at T_2, both in kelvin."""

import sympy

from symheat.physics.conduction import T_1, T_2

emissivity, sigma, h_r = sympy.symbols("epsilon sigma h_r", positive=True)

#: CODATA 2018, to seven figures.
STEFAN_BOLTZMANN = "5.670374e-8 W/(m²·K⁴)"
#: The law of Stefan and Boltzmann.
FLUX = emissivity * sigma * (T_1**4 - T_2**4)


def coefficient() -> sympy.Expr:
    """The h_r for which the flux is h_r·(T_1 − T_2)."""
    return sympy.factor(FLUX / (T_1 - T_2))
