"""A layer that generates heat, as relations between its two faces.

Q_1 and Q_2 are the heat rates across the first and the second face, and R is the resistance that
the layer would have with no generation.
"""

from dataclasses import dataclass
from functools import cache

import sympy

from symheat.physics.conduction import C_1, C_2, T_1, T_2, H, integrate_twice, tidy
from symheat.physics.geometry import Geometry

Q_1, R = sympy.symbols("Q_1 R", real=True)


@dataclass(frozen=True)
class Generating:
    power: sympy.Expr
    #: How much warmer an adiabatic first face is than the second, and the other way round.
    first_closed: sympy.Expr
    second_closed: sympy.Expr
    #: Q_1, from the temperatures of both faces.
    entering: sympy.Expr
    #: Where the heat rate is zero, which is where the temperature peaks.
    turning: sympy.Expr


@cache
def generating(geometry: Geometry, *, solid: bool = False) -> Generating:
    profile, z = integrate_twice(geometry, solid=solid), geometry.coordinate
    start, end = geometry.faces(solid=solid)
    power = H * profile.volume.subs(z, end)
    second = profile.field.subs({z: end, C_2: T_1})
    fall = H * profile.fall.subs(z, end)
    # The volume grows as one power of the coordinate, so the root is that power's.
    degree = sympy.degree(profile.volume, z)
    scale = sympy.expand(profile.volume).coeff(z, degree)
    return Generating(
        power=power,
        first_closed=fall,
        second_closed=tidy(second.subs(C_1, -power) - T_1, end),
        entering=(T_1 - T_2 - fall) / R,
        turning=sympy.root(start**degree - Q_1 / (H * scale), degree),
    )
