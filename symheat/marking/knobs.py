"""An exercise's model with a knob on each element, so that one derivation serves every slip.

A knob multiplies an element's conductance: at 1 nothing changes, and at ``SHORT`` it is left out.
"""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace

from symheat.bank.exercise import Exercise
from symheat.bank.sizing import Sizing
from symheat.bank.variants import Variant
from symheat.errors import SymheatError
from symheat.quantities import expression as ex
from symheat.quantities.units import read_unit
from symheat.solver.derivation import Derivation, derive
from symheat.solver.evaluation import Values, solutions
from symheat.solver.model import Element, Model, Node

SHORT = 1e9
#: Multiplies the walls' thicknesses where a relation works out a size from them.
WALLS = "§walls"
_CONDUCTING, _RESISTING = (
    ("conductivity", "film", "conductance"),
    ("contact", "resistance", "surface", "air_gap"),
)
_MOST_ELEMENTS = 40

Solver = Callable[[Mapping[str, float]], Values]


def knob(element: Element, key: str = "") -> str:
    """With ``key`` "radiation", the knob on its emissivity."""
    radiates = key == "radiation" or element.kind == "radiation"
    return f"§{element.place.replace('.', '')}{'ε' * radiates}"


def solver_of(exercise: Exercise) -> Solver:
    """The exercise's own steps, for other data."""
    posed = exercise.choosing({})
    return _solver(posed.sizing or posed.derivation)


class Panel:
    """The knobs of one variant."""

    def __init__(self, variant: Variant) -> None:
        self.variant = variant
        self.data = {name: datum.si for name, datum in variant.given.items()}
        self._names: dict[str, str] = {}
        self._solve: Solver | None = None
        if made := variant.exercise.once("knobs", lambda: _with_knobs(variant.exercise)):
            solve, derivation, self._resting = made
            with suppress(SymheatError):
                self._names = self._matched(solve(self.data | self._resting), derivation)
                self._solve = solve

    def turned(self, knobs: Mapping[str, float]) -> Values:
        """Under the exercise's own names. Empty where there is no solution."""
        with suppress(SymheatError):
            if self._solve and knobs:
                values = self._solve({**self.data, **self._resting, **knobs})
                return {own: values[name] for own, name in self._names.items() if name in values}
        return {}

    def _matched(self, resting: Values, derivation: Derivation) -> dict[str, str]:
        """The solver names its own steps otherwise here, but at rest their values are the same."""
        dimensions, found = self.variant.exercise.derivation.dimensions, {}
        for own, value in self.variant.values.items():
            for name in (own, *resting):
                alike = name == own or derivation.dimensions.get(name) == dimensions.get(own)
                if alike and math.isclose(resting.get(name, math.nan), value, rel_tol=1e-7):
                    found[own] = name
                    break
        return found


def _solver(steps: Sizing | Derivation) -> Solver:
    if isinstance(steps, Sizing):
        return lambda data: steps.solve(data)[2][0]
    return lambda data: solutions(steps, data)[0]


def _with_knobs(exercise: Exercise) -> tuple[Solver, Derivation, dict[str, float]] | None:
    posed = exercise.choosing({})
    model = posed.sizing.posed if posed.sizing else posed.model
    if not 0 < len(model.elements) <= _MOST_ELEMENTS:
        return None
    paths = tuple(replace(path, chain=tuple(map(_knobbed, path.chain))) for path in model.paths)
    model = _with_wall_knob(replace(model, paths=paths))
    knobs = [name for name in model.physics_names() if name.startswith("§")]
    model = replace(model, given={**model.given, **dict.fromkeys(knobs, read_unit("1"))})
    try:
        steps = Sizing(model) if model.limit else derive(model)
    except SymheatError:
        return None
    derivation = steps.scope.derivation if isinstance(steps, Sizing) else steps
    return _solver(steps), derivation, dict.fromkeys(knobs, 1.0)


def _knobbed(item: Node | Element) -> Node | Element:
    if isinstance(item, Node):
        return item
    properties = dict(item.properties)
    for key, value in item.properties.items():
        if key in _CONDUCTING or key == "radiation":
            properties[key] = ex.multiply(ex.Name(knob(item, key)), value)
        elif key in _RESISTING:
            properties[key] = ex.divide(value, ex.Name(knob(item)))
    return replace(item, properties=properties)


def _with_wall_knob(model: Model) -> Model:
    layers = (
        e for p in model.paths if not p.geometry.curved for e in p.elements if e.kind == "layer"
    )
    walls = {name for layer in layers for name in ex.names(layer.properties["layer"])}
    scaled = {name: ex.multiply(ex.Name(WALLS), ex.Name(name)) for name in walls}

    def grown(expr: ex.Expr) -> ex.Expr:
        """Only a thickness that is added to, or taken from, another size."""
        if isinstance(expr, ex.Sum) and set(ex.names(expr)) - walls:
            return ex.substitute(expr, scaled)
        return ex.rebuilt(expr, [grown(part) for part in ex.children(expr)])

    relations = tuple(
        r if r.key in walls else replace(r, right=grown(r.right)) for r in model.relations
    )
    paths = tuple(
        path
        if path.geometry.curved
        else replace(path, sizes={k: grown(v) for k, v in path.sizes.items()})
        for path in model.paths
    )
    return replace(model, relations=relations, paths=paths)
