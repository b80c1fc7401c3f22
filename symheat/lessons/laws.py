"""The general equation, and the laws that widen a network: λ(T), radiation, a stream, dew."""

import sympy

from symheat.lessons.stages import Lesson, stage
from symheat.physics import moist_air, radiation, relaxation, varying
from symheat.physics.conduction import T_1, T_2, H, T, conductivity, fourier, layer_resistance
from symheat.physics.geometry import GEOMETRIES, A, L, x
from symheat.physics.relaxation import STREAM, R, c, rho, t, theta, theta_0, theta_L
from symheat.physics.semi_infinite import a


def general() -> Lesson:
    axes = (x, *sympy.symbols("y z", positive=True))
    steps = sympy.symbols("dx dy dz", positive=True)
    field, volume = T(*axes, t), sympy.Mul(*steps)
    entering = [
        fourier(field, axis) * volume / step for axis, step in zip(axes, steps, strict=True)
    ]
    kept = [-rate.diff(axis) * step for rate, axis, step in zip(entering, axes, steps, strict=True)]
    stored = rho * c * volume * field.diff(t)
    left, right = sympy.expand((sum(kept) + H * volume) / volume), stored / volume
    # With no more than the first derivative taken, the same balance holds for any λ.
    spread = sympy.Add(*(sympy.Derivative(-fourier(field, axis), axis) for axis in axes))
    reduced = (
        sympy.expand(left / conductivity),
        (right / conductivity).subs(rho, conductivity / (a * c)),
    )
    return Lesson(
        ("general",),
        (
            stage("balance", "cube", ("Qdot_x", entering[0])),
            stage(
                "balance",
                "cube_net",
                (
                    sympy.Symbol("Qdot_x") - sympy.Symbol("Qdot_x+dx"),
                    volume * sympy.Derivative(-fourier(field, x), x),
                ),
            ),
            stage("equation", "cube_sum", (spread + H, right)),
            stage("equation", "constant", ("a", conductivity / (rho * c)), reduced),
            stage("special", "fourier", (reduced[0].subs(H, 0), reduced[1])),
            stage("special", "poisson", (reduced[0], 0)),
            stage("special", "laplace", (reduced[0].subs(H, 0), 0)),
        ),
        {"equation": left - right},
    )


def variable_conductivity() -> Lesson:
    base, beta = sympy.symbols("lambda_0 beta", real=True)
    mean, local = (
        sympy.Symbol("lambda_m", positive=True),
        sympy.Function("lambda")(sympy.Symbol("T")),
    )
    primitive = sympy.Function("Lambda")
    middle = varying.mean_of(varying.u).subs({varying.u_1: T_1, varying.u_2: T_2})
    linear = base * (1 + beta * sympy.factor(middle))
    resistances = {
        name: layer_resistance(geometry).subs(conductivity, mean)
        for name, geometry in GEOMETRIES.items()
    }
    return Lesson(
        ("variable_conductivity",),
        (
            stage("equation", "varying", ("Qdot", -local * A * T(x).diff(x))),
            stage(
                "integration", "separated", (mean, (primitive(T_1) - primitive(T_2)) / (T_1 - T_2))
            ),
            stage(
                "resistance", "same_resistances", *(("R", value) for value in resistances.values())
            ),
            stage(
                "special", "linear", (local, base * (1 + beta * sympy.Symbol("T"))), (mean, linear)
            ),
        ),
        {"mean": linear, "resistance": resistances["plane"]},
    )


def grey_surface() -> Lesson:
    h, coefficient = relaxation.h, radiation.coefficient()
    return Lesson(
        ("radiation",),
        (
            stage("flux", "grey", ("q", radiation.FLUX)),
            stage(
                "coefficient",
                "factored",
                ("q", radiation.h_r * (T_1 - T_2)),
                (radiation.h_r, coefficient),
            ),
            stage("resistance", "beside", ("R", 1 / ((h + radiation.h_r) * A))),
        ),
        {"flux": radiation.FLUX, "coefficient": coefficient},
    )


def log_mean() -> Lesson:
    excess, mean = sympy.Function(theta.name)(x), relaxation.log_mean()
    return Lesson(
        ("log_mean",),
        (
            stage(
                "balance",
                "stream",
                (STREAM.capacity * excess.diff(x), -STREAM.conductance * excess),
            ),
            stage("field", "decay", (excess, STREAM.excess), (theta_L, STREAM.excess.subs(x, L))),
            stage("result", "log_mean", ("dT_ml", mean)),
            stage(
                "flux",
                "stream_heat",
                ("Qdot", STREAM.capacity * (theta_0 - theta_L)),
                ("Qdot", sympy.Symbol("dT_ml") / R),
            ),
        ),
        {"field": STREAM.excess, "log_mean": mean, "heat_rate": mean / R},
    )


def dew_point() -> Lesson:
    pressure, base = sympy.Function("p")(moist_air.theta), sympy.Symbol("p_0", positive=True)
    return Lesson(
        ("dew_point",),
        (
            stage("equation", "magnus", (pressure, base * sympy.exp(moist_air.SATURATION))),
            stage("equation", "vapour", (moist_air.gamma, moist_air.VAPOUR)),
            stage("result", "dew", ("theta_d", moist_air.dew_point())),
        ),
        {"dew_point": moist_air.dew_point().subs(moist_air.gamma, moist_air.VAPOUR)},
    )
