"""The thin body and the semi-infinite solid."""

import sympy

from symheat.lessons.stages import Lesson, stage
from symheat.physics import semi_infinite
from symheat.physics.conduction import T, conductivity, fourier
from symheat.physics.geometry import A, x
from symheat.physics.relaxation import THIN_BODY, V, h, t, theta, theta_0
from symheat.physics.semi_infinite import SIMILARITY, T_0, T_s, a, eta, f, similar


def thin_body() -> Lesson:
    excess, fluid = sympy.Function(theta.name)(t), sympy.Symbol("T_f", real=True)
    field = fluid + THIN_BODY.excess.subs(theta_0, T_0 - fluid)
    elapsed = THIN_BODY.scale * sympy.log(theta_0 / theta)
    return Lesson(
        ("thin_body",),
        (
            stage(
                "balance",
                "body",
                (THIN_BODY.capacity * excess.diff(t), -THIN_BODY.conductance * excess),
            ),
            stage(
                "integration", "body_decay", (excess, THIN_BODY.excess), ("tau", THIN_BODY.scale)
            ),
            stage("field", "body_field", (T(t), field), (t, elapsed)),
            stage("validity", "biot", ("Bi", h * V / (conductivity * A))),
        ),
        {"field": field, "time_constant": THIN_BODY.scale},
    )


def surface_step() -> Lesson:
    found, field = similar(), T(x, t)
    results = {"field": semi_infinite.step_field(), "flux": semi_infinite.step_flux()}
    slope = sympy.Symbol("C_1") * found.slope
    return Lesson(
        ("semi_infinite_step",),
        (
            stage("equation", "half_space", (field.diff(t), a * field.diff(x, 2))),
            stage(
                "similarity",
                "similarity",
                (eta, SIMILARITY),
                (f(eta), (field - T_s) / (T_0 - T_s)),
                (found.equation, 0),
            ),
            stage("integration", "bell", (f(eta).diff(eta), slope)),
            stage("constants", "erf", (f(eta), found.shape)),
            stage("field", "step_field", (field, results["field"].subs(eta, SIMILARITY))),
            stage(
                "flux", "step_flux", ("q", results["flux"]), ("q_0", results["flux"].subs(eta, 0))
            ),
        ),
        {name: result.subs(eta, SIMILARITY) for name, result in results.items()},
    )


def constant_flux() -> Lesson:
    field, flux = T(x, t), sympy.Function("q")(x, t)
    results = {"field": semi_infinite.flux_field(), "flux": semi_infinite.imposed_flux()}
    return Lesson(
        ("semi_infinite_flux",),
        (
            stage(
                "equation",
                "flux_equation",
                (flux, fourier(field, x)),
                (flux.diff(t), a * flux.diff(x, 2)),
            ),
            stage("flux", "flux_step", (eta, SIMILARITY), (flux, results["flux"])),
            stage("field", "flux_field", (field, results["field"])),
            stage("result", "flux_surface", (T_s, results["field"].subs(eta, 0))),
        ),
        {name: result.subs(eta, SIMILARITY) for name, result in results.items()},
    )
