"""A condition at each face of a layer, and the field that meets both."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import sympy

from symheat.errors import SymheatError
from symheat.physics.conduction import C_1, C_2, T_1, T_2, H, integrate_twice
from symheat.physics.geometry import Geometry

q_1, q_2, T_i, T_e = sympy.symbols("q_1 q_2 T_i T_e", real=True)
h_i, h_e = sympy.symbols("h_i h_e", positive=True)

Pair = tuple[sympy.Expr, sympy.Expr]

#: The two sides of each condition, from the face (0 or 1), its temperature, and the flux that
#: enters the layer through it.
CONDITIONS: dict[str, Callable[[int, sympy.Expr, sympy.Expr], Pair]] = {
    "temperature": lambda face, t, entering: (t, (T_1, T_2)[face]),
    "flux": lambda face, t, entering: (entering, (q_1, q_2)[face]),
    "adiabatic": lambda face, t, entering: (entering, sympy.S.Zero),
    "convection": lambda face, t, entering: (entering, (h_i * (T_i - t), h_e * (T_e - t))[face]),
}
TWO_FLUXES = (
    "with a heat flux or an adiabatic face on every side, nothing fixes the level of the "
    "temperature; and unless the heat supplied adds up to zero, there is no steady state at all"
)


@dataclass(frozen=True)
class Solved:
    #: C_1, then C_2, which may be written in terms of C_1.
    constants: Pair
    field: sympy.Expr
    heat_rate: sympy.Expr
    #: The difference between the two temperatures that the conditions name, over the heat rate.
    #: None unless both name one and nothing is generated.
    resistance: sympy.Expr | None


@cache
def solve_faces(
    geometry: Geometry, inner: str, outer: str, *, generation: bool = False, solid: bool = False
) -> Solved:
    """The first face of a solid body is its axis or centre, and is adiabatic."""
    profile, z = integrate_twice(geometry, solid=solid), geometry.coordinate
    start, end = geometry.faces(solid=solid)
    # Solving in whole resistances and areas keeps the constants in the form that a textbook has.
    layer, fall, volume, area_1, area_2, film_1, film_2 = sympy.symbols("R:7", cls=sympy.Dummy)
    meaning = {
        layer: profile.resistance.subs(z, end),
        fall: profile.fall.subs(z, end),
        volume: profile.volume.subs(z, end),
        area_1: geometry.area.subs(z, start),
        area_2: geometry.area.subs(z, end),
    }
    meaning |= {film_1: 1 / (h_i * meaning[area_1]), film_2: 1 / (h_e * meaning[area_2])}
    films = {h_i: 1 / (film_1 * area_1), h_e: 1 / (film_2 * area_2)}
    source = H if generation else sympy.S.Zero
    first, second = (
        sympy.numer(sympy.together((left - right).subs(films)))
        for left, right in (
            CONDITIONS[inner](0, C_2, C_1 / area_1),
            CONDITIONS[outer](
                1, C_2 - C_1 * layer - source * fall, -(C_1 + source * volume) / area_2
            ),
        )
    )
    if not (first.has(C_2) or second.has(C_2)):
        raise SymheatError(TWO_FLUXES, "Give one face a temperature, or convection to a fluid.")
    ((rate, _),) = sympy.linsolve([first, second], C_1, C_2)
    rate = sympy.factor(rate)
    (level,) = sympy.solve(first if first.has(C_2) else second.subs(C_1, rate), C_2)
    constants = rate.xreplace(meaning), sympy.expand(level).xreplace(meaning)

    def particular(general: sympy.Expr) -> sympy.Expr:
        return general.subs(H, source).subs(C_2, constants[1]).subs(C_1, constants[0])

    resistance = None
    if not generation and {inner, outer} <= {"temperature", "convection"}:
        hot, cold = (
            (T_1 if inner == "temperature" else T_i),
            (T_2 if outer == "temperature" else T_e),
        )
        resistance = sympy.factor((hot - cold) / rate).xreplace(meaning)
    return Solved(constants, particular(profile.field), particular(profile.heat_rate), resistance)
