"""The critical radius, and the least insulation for a limit on a surface's temperature."""

import sympy

from symheat.lessons.stages import Lesson, Passage, stage
from symheat.physics import insulation, lambert
from symheat.physics.boundaries import T_e, T_i, h_e, h_i
from symheat.physics.conduction import T_1
from symheat.physics.elements import KINDS, h
from symheat.physics.geometry import GEOMETRIES, A, r, r_1, r_2, s, x

T_lim, B, C = sympy.symbols("T_lim B C", real=True)
R_i, R_w = sympy.symbols("R_i R_w", positive=True)
_PIPE, _SPHERE = GEOMETRIES["cylinder"], GEOMETRIES["sphere"]
_LAYER = KINDS["layer"].resistance(_PIPE).subs(r_2, r)
_FILM = KINDS["film"].resistance(_PIPE).subs(h, h_e)


def critical_radius() -> Lesson:
    total = sympy.Function("R")(r)
    pipe, sphere = insulation.lagged(_PIPE), insulation.lagged(_SPHERE)
    even, radius = _by_lambert(pipe - insulation.bare(_PIPE), {}, "break_even")
    results = {
        "radius": insulation.critical_radius(_PIPE),
        "sphere_radius": insulation.critical_radius(_SPHERE),
        "break_even": radius,
    }
    return Lesson(
        ("critical_radius",),
        (
            stage("resistance", "lagged", (total, pipe), ("Qdot", (T_1 - T_e) / total)),
            stage("derivative", "slope", (total.diff(r), insulation.loss_slope(_PIPE))),
            stage("result", "critical", ("r_c", results["radius"])),
            *even,
            stage(
                "sphere",
                "sphere",
                (total, sphere),
                (total.diff(r), insulation.loss_slope(_SPHERE)),
                ("r_c", results["sphere_radius"]),
                ("r_b", insulation.break_even_radius(_SPHERE)),
            ),
        ),
        results,
    )


def plane_limit() -> Lesson:
    plane, total = GEOMETRIES["plane"], sympy.Symbol("R", positive=True)
    inner, outer = (KINDS["film"].resistance(plane).subs({h: own, A: 1}) for own in (h_i, h_e))
    layer, others = KINDS["layer"].resistance(plane).subs(A, 1), inner + R_w + outer
    inside, overall = sympy.symbols("a b", cls=sympy.Dummy, positive=True)
    drops = {inside: T_i - T_lim, overall: T_i - T_e}
    (needed,) = sympy.solve(inside / inner - overall / total, total)
    condition = (inside / inner).xreplace(drops), (overall / total).xreplace(drops)
    thickness = (needed.xreplace(drops) - others) * s / layer
    return Lesson(
        ("limit_plane",),
        (
            stage("resistance", "wall", (total, others + layer)),
            stage("balance", "inner_limit", condition),
            stage("result", "plane_limit", (s, thickness)),
        ),
        {"thickness": thickness},
    )


def outer_limit() -> Lesson:
    return _pipe_limit("outer", R_w + _LAYER, _FILM)


def inner_limit() -> Lesson:
    return _pipe_limit("inner", R_i, R_w + _LAYER + _FILM)


def _pipe_limit(side: str, before: sympy.Expr, after: sympy.Expr) -> Lesson:
    """The surface lies between these two resistances."""
    inside, outside = sympy.symbols("a b", cls=sympy.Dummy, positive=True)
    drops = {inside: T_i - T_lim, outside: T_lim - T_e}
    heats = inside / before, outside / after
    passages, radius = _by_lambert(heats[0] - heats[1], drops, f"{side}_root")
    balance = stage("balance", f"{side}_pipe", (heats[0].xreplace(drops), heats[1].xreplace(drops)))
    return Lesson((f"limit_pipe_{side}",), (balance, *passages), {"thickness": radius - r_1})


def _by_lambert(
    residual: sympy.Expr, drops: dict[sympy.Dummy, sympy.Expr], key: str
) -> tuple[list[Passage], sympy.Expr]:
    """The last two stages, and the outer radius."""
    found = lambert.coefficients(residual, r, r_1)
    assert found
    b, c = (part.xreplace(drops) for part in found)
    form = stage(
        "equation" if drops else "break_even",
        "lambert_form" if drops else "even_form",
        (sympy.log(x) + B / x, C),
        (B, b),
        (C, c),
    )
    root = stage("result", key, (x, lambert.closed_form(B, C)), (s, r_1 * (x - 1)))
    return [form, root], r_1 * lambert.closed_form(b, c)
