"""The steady heat equation across one layer, integrated twice.

Heat is positive toward growing r. The conductivity is constant and the generation H is uniform.
"""

from dataclasses import dataclass
from functools import cache

import sympy

from symheat.physics.geometry import Geometry, r, r_1

conductivity, H = sympy.symbols("lambda H", positive=True)
#: The constants of integration are the heat rate and the temperature at the layer's first face.
C_1, C_2, T_1, T_2 = sympy.symbols("C_1 C_2 T_1 T_2", real=True)
T = sympy.Function("T")


@dataclass(frozen=True)
class Profile:
    """The general solution, as three integrals from the first face to any r."""

    #: In T(r), and equal to zero.
    equation: sympy.Expr
    volume: sympy.Expr
    #: Zero for a solid body, whose axis or centre no heat can cross.
    resistance: sympy.Expr
    #: The fall in temperature per unit of generation, when no heat crosses the first face.
    fall: sympy.Expr

    @property
    def heat_rate(self) -> sympy.Expr:
        return C_1 + H * self.volume

    @property
    def field(self) -> sympy.Expr:
        return C_2 - C_1 * self.resistance - H * self.fall


def fourier(field: sympy.Expr, coordinate: sympy.Symbol) -> sympy.Expr:
    """Fourier's law: the heat flux."""
    return -conductivity * field.diff(coordinate)


@cache
def integrate_twice(geometry: Geometry, *, solid: bool = False) -> Profile:
    """Integrate d/dr(λ·A·dT/dr) + H·A = 0: a thin slice passes on what it receives and generates.

    >>> from symheat.physics.geometry import GEOMETRIES
    >>> integrate_twice(GEOMETRIES["cylinder"]).resistance
    log(r/r_1)/(2*pi*L*lambda)
    """
    z, area = geometry.coordinate, geometry.area
    start, _ = geometry.faces(solid=solid)

    def from_the_first_face(slope: sympy.Expr) -> sympy.Expr:
        primitive = sympy.integrate(sympy.expand(slope), z)
        return primitive - primitive.subs(z, start)

    equation = sympy.Derivative(-area * fourier(T(z), z), z) + H * area
    volume = sympy.factor_terms(from_the_first_face(area))
    # The first integral is Q̇ = C_1 + H·V, and Fourier's law turns each term into a slope of T.
    per_watt = 1 / (conductivity * area)
    resistance = sympy.S.Zero if solid and geometry.curved else from_the_first_face(per_watt)
    return Profile(equation, volume, tidy(resistance), tidy(from_the_first_face(volume * per_watt)))


def tidy(expr: sympy.Expr, radius: sympy.Symbol = r) -> sympy.Expr:
    """Factored, with ln(r/r₁) for ln r − ln r₁."""
    ratio = sympy.Dummy(positive=True)
    merged = sympy.expand(expr).subs(sympy.log(radius), ratio + sympy.log(r_1))
    return sympy.factor(merged).xreplace({ratio: sympy.log(radius / r_1)})


def layer_resistance(geometry: Geometry) -> sympy.Expr:
    """The difference between the faces of a layer with no generation, over its heat rate."""
    profile, z = integrate_twice(geometry), geometry.coordinate
    first, last = (profile.field.subs({H: 0, z: face}) for face in geometry.faces())
    return (first - last) / profile.heat_rate.subs(H, 0)
