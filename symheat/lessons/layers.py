"""One layer in the steady state, under any condition at each face."""

from dataclasses import replace

import sympy

from symheat.lessons.stages import Lesson, Passage, stage
from symheat.physics.boundaries import CONDITIONS, Solved, solve_faces
from symheat.physics.conduction import C_1, C_2, H, T, conductivity, fourier, integrate_twice
from symheat.physics.generation import Q_1, generating
from symheat.physics.geometry import Geometry

#: A longer formula keeps C_1, which has just been given, in place of its value.
_MOST_OPERATIONS = 26
_REMARKS = {"convection": "fluids", "flux": "imposed"}


def layer(geometry: Geometry, inner: str, outer: str, *, generation: bool, solid: bool) -> Lesson:
    solved = solve_faces(geometry, inner, outer, generation=generation, solid=solid)
    profile, z, area = integrate_twice(geometry, solid=solid), geometry.coordinate, geometry.area
    absent = {H: H if generation else 0, C_1: 0 if solid else C_1}
    rate, field = profile.heat_rate.subs(absent), profile.field.subs(absent)
    flux = sympy.Add(*(term / area for term in sympy.Add.make_args(solved.heat_rate)))
    flux = flux if generation else sympy.factor_terms(flux)

    def legible(full: sympy.Expr, general: sympy.Expr) -> sympy.Expr:
        short = sympy.count_ops(full) <= _MOST_OPERATIONS
        return full if short or not solved.constants[0] else general.subs(C_2, solved.constants[1])

    passages = [
        stage(
            "equation",
            "slice_generating" if generation else "slice",
            *[(sympy.Function("A")(z), area)] * geometry.curved,
            (profile.equation.xreplace({H: absent[H]}), 0),
        ),
        stage("integration", "once_solid" if solid else "once", (area * fourier(T(z), z), rate)),
        stage("integration", "twice", (T(z), field)),
        _conditions(geometry, inner, outer, solid=solid),
        stage(
            "constants",
            "constants",
            *[(C_1, solved.constants[0])] * (not solid),
            (C_2, solved.constants[1]),
        ),
        stage("field", "field", (T(z), legible(solved.field, field))),
        stage(
            "flux",
            "flux",
            (sympy.Function("q")(z), legible(flux, rate / area)),
            (sympy.Function("Qdot")(z) if generation else "Qdot", legible(solved.heat_rate, rate)),
        ),
    ]
    results = {"field": solved.field, "flux": flux, "heat_rate": solved.heat_rate}
    if solved.resistance is not None:
        passages.append(stage("resistance", "resistance", ("R", solved.resistance)))
        results["resistance"] = solved.resistance
    if generation:
        passages.append(_peak(geometry, (inner, outer), solved, solid=solid))
    title = (f"{geometry.name}_solid" if solid else geometry.name, *["generating"] * generation)
    faces = [f"{outer}_both"] if inner == outer else [f"{inner}_inner", f"{outer}_outer"]
    return Lesson((*title, *([f"{outer}_only"] if solid else faces)), tuple(passages), results)


def _conditions(geometry: Geometry, inner: str, outer: str, *, solid: bool) -> Passage:
    z, sides = geometry.coordinate, []
    for face, (kind, at) in enumerate(
        zip((inner, outer), geometry.faces(solid=solid), strict=True)
    ):
        entering = (-1, 1)[face] * conductivity * sympy.Subs(T(z).diff(z), z, at)
        sides.append(CONDITIONS[kind](face, T(at), entering))
    key = "surface" if solid else "radii" if geometry.curved else "faces"
    kinds = () if solid else (inner, outer)
    remarks = [own for kind, own in _REMARKS.items() if kind in kinds]
    return replace(stage("conditions", key, *sides[solid:]), remarks=tuple(remarks))


def _peak(geometry: Geometry, kinds: tuple[str, str], solved: Solved, *, solid: bool) -> Passage:
    z = geometry.coordinate
    for kind, at in zip(kinds, geometry.faces(solid=solid), strict=True):
        if kind == "adiabatic":
            return stage("peak", "peak_closed", ("T_max", solved.field.subs(z, at)))
    where, turning = sympy.Symbol(f"{z}_max"), generating(geometry).turning.subs(Q_1, C_1)
    return stage("peak", "peak", (where, turning), ("T_max", T(where)))
