"""A temperature that tends to that of its surroundings: a thin body in time, a stream in a pipe.

θ is the excess over the surroundings, and θ_0 its value at the start.
"""

from dataclasses import dataclass
from functools import cache, cached_property

import sympy

from symheat.physics.geometry import A, L, x

theta, theta_0, theta_L = sympy.symbols("theta theta_0 theta_L", positive=True)
t, rho, c, V, h, m_dot, R = sympy.symbols("t rho c V h mdot R", positive=True)

#: The Biot number h·(V/A)/λ from which a body is no longer taken to be at one temperature.
BIOT_LIMIT = 0.1


@dataclass(frozen=True)
class Relaxation:
    """``capacity``·dθ/dz = −``conductance``·θ, where z is the ``coordinate``."""

    coordinate: sympy.Symbol
    capacity: sympy.Expr
    conductance: sympy.Expr

    @property
    def scale(self) -> sympy.Expr:
        return self.capacity / self.conductance

    @cached_property
    def excess(self) -> sympy.Expr:
        """θ(z), by separating the variables."""
        primitive = sympy.integrate(-self.capacity / (self.conductance * theta), theta)
        elapsed = primitive - primitive.subs(theta, theta_0)
        (found,) = sympy.solve(elapsed - self.coordinate, theta, check=False)
        return sympy.powsimp(sympy.expand(found))


THIN_BODY = Relaxation(t, rho * c * V, h * A)
#: R is the resistance of the whole length L, so a length dx has the conductance dx/(R·L).
STREAM = Relaxation(x, m_dot * c, 1 / (R * L))


@cache
def by_time_constant() -> sympy.Expr:
    """The thin body's excess, with τ for its scale."""
    (film,) = sympy.solve(THIN_BODY.scale - sympy.Symbol("tau", positive=True), h)
    return THIN_BODY.excess.subs(h, film)


@cache
def log_mean() -> sympy.Expr:
    """The mean of θ along the pipe, in terms of its values at the two ends."""
    primitive = sympy.integrate(STREAM.excess, x)
    mean = (primitive.subs(x, L) - primitive.subs(x, 0)) / L
    decay = sympy.Dummy(positive=True)
    by_decay = sympy.simplify(mean.subs(R, 1 / (m_dot * c * decay)))
    ends = sympy.factor(sympy.expand(by_decay).subs(sympy.exp(-decay), theta_L / theta_0))
    return ends.subs(decay, sympy.log(theta_0 / theta_L))
