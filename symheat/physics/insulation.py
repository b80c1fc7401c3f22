"""A curved layer from r_1 to r with a film outside it: where it loses most, and where it pays."""

from functools import cache

import sympy

from symheat.physics.elements import KINDS
from symheat.physics.geometry import Geometry, r, r_1, r_2


@cache
def lagged(geometry: Geometry) -> sympy.Expr:
    """The resistance of the layer and the film together."""
    layer, film = (KINDS[kind].resistance(geometry) for kind in ("layer", "film"))
    return layer.subs(r_2, r) + film


def bare(geometry: Geometry) -> sympy.Expr:
    """The resistance with no layer: that of the film alone, at r_1."""
    return lagged(geometry).subs(r, r_1)


@cache
def loss_slope(geometry: Geometry) -> sympy.Expr:
    """dR/dr. The loss is ΔT/R, so its own slope is −ΔT/R² times this."""
    return sympy.factor(lagged(geometry).diff(r))


@cache
def critical_radius(geometry: Geometry) -> sympy.Expr:
    """
    >>> from symheat.physics.geometry import GEOMETRIES
    >>> critical_radius(GEOMETRIES["sphere"])
    2*lambda/h
    """
    (radius,) = sympy.solve(loss_slope(geometry), r)
    return radius


@cache
def break_even_radius(geometry: Geometry) -> sympy.Expr | None:
    """The radius other than r_1 at which the loss is the bare one, if algebra gives it."""
    excess = lagged(geometry) - bare(geometry)
    if not excess.is_rational_function(r):
        return None
    (radius,) = sympy.solve(sympy.cancel(excess / (r - r_1)), r)
    return sympy.factor(radius)
