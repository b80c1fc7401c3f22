"""The theory behind an exercise: the derivations that it rests on, and their results as a list."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache

import sympy

from symheat.documents.chapters import chapter, equation_row
from symheat.documents.document import Chapter, Display
from symheat.documents.fitting import aligned
from symheat.documents.languages import Language
from symheat.lessons.catalogue import TOPICS
from symheat.lessons.layers import layer
from symheat.physics import insulation, moist_air, radiation, relaxation, semi_infinite
from symheat.physics.conduction import T_1, T_2, conductivity
from symheat.physics.elements import KINDS, R, h
from symheat.physics.generation import generating
from symheat.physics.geometry import GEOMETRIES, A, L, x
from symheat.solver.model import Model

#: A geometry with its conditions, whether it generates and whether it is solid; or a topic.
_Field = tuple[str, str, str, bool, bool] | str
_PROCESSES = {"body": "thin-body", "stream": "log-mean", "air": "dew-point"}
_LISTED = ("film", "contact", "conductance")


def derivations(models: Iterable[Model], language: Language) -> tuple[Chapter, ...]:
    """Of each field that these exercises use, once."""
    fields = dict.fromkeys(field for model in models for field in _fields(model))
    return tuple(_derivation(field, language) for field in fields)


@cache
def _derivation(field: _Field, language: Language) -> Chapter:
    if isinstance(field, str):
        return chapter(TOPICS[field](), language)
    name, inner, outer, generation, solid = field
    lesson = layer(GEOMETRIES[name], inner, outer, generation=generation, solid=solid)
    return chapter(lesson, language)


def _fields(model: Model) -> Iterator[_Field]:
    for path in model.paths:
        closed = {path.chain.index(node) for node in path.nodes if node.adiabatic}
        for index, element in ((path.chain.index(e), e) for e in path.elements):
            if element.kind == "layer":
                inner, outer = (
                    "adiabatic" if face in closed and element.generates else "temperature"
                    for face in (index - 1, index + 1)
                )
                yield path.geometry.name, inner, outer, element.generates, path.solid and index == 1
            yield from ["variable-conductivity"] * bool(element.variable)
            yield from ["radiation"] * ("radiation" in element.properties)
            yield from ["critical-radius"] * bool(
                element.outputs.keys() & {"critical_radius", "break_even"}
            )
    for process in model.processes:
        stepped = "step" if "surface" in process.slots else "flux"
        yield _PROCESSES.get(process.kind, f"semi-infinite-{stepped}")


def formulas(models: Iterable[Model], language: Language) -> tuple[Display, ...]:
    """The general results that these exercises call for, each with its name."""
    found = {key: sides for model in models for key, *sides in _results(model)}
    order = list(language.phrases)
    keys = sorted(found, key=lambda key: order.index(f"formula.{key}"))
    rows = aligned(*(equation_row(*found[key]) for key in keys)) if keys else ()
    return tuple(
        Display(row.left, row.rest, language.say(f"formula.{key}"))
        for key, row in zip(keys, rows, strict=True)
    )


def _results(model: Model) -> Iterator[tuple[str, sympy.Expr, sympy.Expr]]:
    named: Callable[[str], sympy.Symbol] = sympy.Symbol
    if model.paths:
        first, second = named("R_1"), named("R_2")
        yield "ohm", named("Qdot"), (T_1 - T_2) / R
        yield "series", R, first + second
        yield "parallel", 1 / R, 1 / first + 1 / second
    for path in model.paths:
        name = path.geometry.name
        yield from [("transmittance", named("U"), 1 / (A * R))] * bool(path.outputs)
        for element in path.elements:
            solid = path.solid and element is path.elements[0]
            if element.kind == "layer" and not solid:
                yield f"layer_{name}", R, KINDS["layer"].resistance(path.geometry)
            elif element.kind in _LISTED:
                yield element.kind, R, KINDS[element.kind].resistance(GEOMETRIES["plane"])
            if element.generates:
                rise = generating(path.geometry, solid=solid).first_closed
                yield f"{'core' if solid else 'generating'}_{name}", T_1 - T_2, rise
            if element.variable:
                yield "mean", named("lambda_m"), TOPICS["variable-conductivity"]().results["mean"]
            if "radiation" in element.properties:
                yield "radiation", named("q"), radiation.FLUX
                yield "coefficient", radiation.h_r, radiation.coefficient()
            if element.outputs.keys() & {"critical_radius", "break_even"}:
                yield f"critical_{name}", named("r_cr"), insulation.critical_radius(path.geometry)
    for process in model.processes:
        if process.kind == "body":
            yield "biot", named("Bi"), h * relaxation.V / (conductivity * A)
            yield "thin_body", relaxation.theta, relaxation.THIN_BODY.excess
        elif process.kind == "stream":
            at_outlet = relaxation.STREAM.excess.subs(x, L)
            yield "stream", relaxation.theta_L, at_outlet
            yield "log_mean", named("theta_ml"), relaxation.log_mean()
        elif process.kind == "air":
            yield "vapour", moist_air.gamma, moist_air.VAPOUR
            yield "dew_point", named("theta_d"), moist_air.dew_point()
        else:
            yield "similarity", semi_infinite.eta, semi_infinite.SIMILARITY
            if "surface" in process.slots:
                yield "step", named("T"), semi_infinite.step_field()
                yield "step_flux", named("q"), semi_infinite.step_flux()
            else:
                yield "flux_field", named("T"), semi_infinite.flux_field()
