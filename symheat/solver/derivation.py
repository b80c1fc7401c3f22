"""All the symbolic work on an exercise, done once."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from symheat.quantities import expression as ex
from symheat.quantities.units import DIMENSIONLESS, Dimension, read_unit
from symheat.solver.circuit import check_named_heats
from symheat.solver.dimensions import infer_dimensions
from symheat.solver.equations import Bound, Equation, Reason
from symheat.solver.model import Model
from symheat.solver.plan import make_plan
from symheat.solver.sites import Member, with_named_faces
from symheat.solver.steps import Formula, Root, Step
from symheat.solver.targets import state_and_match
from symheat.solver.temperatures import absolute_temperatures, check_per_degree, holds_on_any_scale

_NEVER_NEGATIVE = {
    "m": "a length",
    "m²": "an area",
    "m³": "a volume",
    "kg": "a mass",
    "s": "a time",
    "kg/m³": "a density",
    "W/(m·K)": "a conductivity",
    "W/(m²·K)": "a coefficient",
    "K/W": "a resistance",
    "m²·K/W": "a resistance",
}


@dataclass(frozen=True)
class Derivation:
    #: The steps that the answers need, then those for every other unknown.
    shown: tuple[Step, ...]
    hidden: tuple[Step, ...]
    #: The independent equations, which every solution must satisfy.
    equations: tuple[Equation, ...]
    #: Those that follow from them.
    shortcuts: tuple[Equation, ...]
    dimensions: Mapping[str, Dimension]
    #: The names that are temperatures, as against temperature differences.
    absolute: frozenset[str]
    #: The results of shown steps that hold in kelvin only.
    in_kelvin: frozenset[str]
    #: What to check before the first step, and then after each one.
    checks: tuple[tuple[Bound, ...], ...]
    positive: frozenset[str]
    #: The name that each ``case.name`` stands for.
    aliases: Mapping[str, str]
    #: What the solution shows besides the answers, to justify its model.
    checked: tuple[str, ...]
    members: tuple[Member, ...]

    @cached_property
    def has_choices(self) -> bool:
        equations = (
            eq for s in self.shown for eq in (s.shown if isinstance(s, Root) else [s.equation])
        )
        return any(ex.has_choice(ex.Sum(equation.sides)) for equation in equations)


def derive(model: Model) -> Derivation:
    check_named_heats(model)
    model = with_named_faces(model)
    statement, blocks = state_and_match(model)
    system = statement.system
    # A quantity keeps its dimension and its kind in every case.
    authors = {*model.given, *model.physics_names()}
    places = {case.name: case.place for case in model.cases}
    ties = [
        Equation(ex.Name(name), ex.Name(actual), Reason.CHANGE, places[case])
        for alias, actual in statement.aliases.items()
        for case, name in [alias.split(".")]
        if name != actual and name in authors
    ]
    dimensions = infer_dimensions(model, system, ties)
    absolute = absolute_temperatures(model, [*ties, *system.equations], system, dimensions)
    check_per_degree(model, system.equations, absolute)
    plan = make_plan(model, system, blocks)
    dimensions |= dict.fromkeys(sorted(system.pure), DIMENSIONLESS)
    bounds = [bound for bound in system.bounds if not bound.signed]
    bounds += _natural_bounds(model, dimensions, absolute)
    return Derivation(
        shown=plan.shown,
        hidden=plan.hidden,
        equations=tuple(equation for equation in system.equations if not equation.shortcut),
        shortcuts=tuple(equation for equation in system.equations if equation.shortcut),
        dimensions=dimensions,
        absolute=absolute,
        in_kelvin=frozenset(
            name for step in plan.shown if _needs_kelvin(step, absolute) for name in step.outputs
        ),
        checks=_schedule(bounds, [*plan.shown, *plan.hidden]),
        positive=frozenset(bound.expr.name for bound in bounds if isinstance(bound.expr, ex.Name)),
        aliases=statement.aliases,
        checked=(*model.first, *system.checked),
        members=statement.members,
    )


def settled(
    derivation: Derivation, values: Mapping[str, float], asked: Iterable[str]
) -> Derivation:
    """With each step that depends on the data as these values take it. Its topic says which way."""

    def equation(general: Equation) -> Equation:
        if not any(map(ex.has_choice, general.sides)):
            return general
        left, right = (ex.settled(side, values) for side in general.sides)
        way = f"_{general.right.chosen(values)}" if isinstance(general.right, ex.Choice) else ""
        return replace(general, left=left, right=right, topic=general.topic + way)

    def step(general: Step) -> Step:
        if isinstance(general, Root):
            return replace(general, shown=tuple(map(equation, general.shown)))
        expr = ex.settled(general.expr, values) if ex.has_choice(general.expr) else general.expr
        tested = ex.names(*general.expr.tests) if isinstance(general.expr, ex.Choice) else ()
        return replace(general, expr=expr, equation=equation(general.equation), tested=tested)

    shown = _pruned(list(map(step, derivation.shown)), [*derivation.checked, *asked])
    return replace(derivation, shown=shown)


def short_of(derivation: Derivation, topic: str, asked: Iterable[str]) -> Derivation:
    """Only the steps to the checks and answers that do not rest on the equation about ``topic``."""
    resting: set[str] = set()
    for step in derivation.shown:
        if step.equation.topic == topic or resting.intersection(step.inputs):
            resting.update(step.outputs)
    others = [step for step in derivation.shown if resting.isdisjoint(step.outputs)]
    shown = _pruned(others, [*derivation.checked, *asked])
    bounds = [bound for due in derivation.checks for bound in due]
    return replace(derivation, shown=shown, hidden=(), checks=_schedule(bounds, shown))


def _pruned(steps: Sequence[Step], names: Iterable[str]) -> tuple[Step, ...]:
    """Those that lead to any of the names."""
    wanted, kept = set(names), []
    for step in reversed(steps):
        if wanted.intersection(step.outputs):
            wanted.update(step.inputs)
            kept.append(step)
    return tuple(reversed(kept))


def _natural_bounds(
    model: Model, dimensions: Mapping[str, Dimension], absolute: frozenset[str]
) -> list[Bound]:
    meanings = {read_unit(unit).dimension: meaning for unit, meaning in _NEVER_NEGATIVE.items()}
    bounds = []
    for name, dimension in dimensions.items():
        case, _, own = name.rpartition(".")
        meaning = "a temperature" if name in absolute else meanings.get(dimension)
        if meaning and own not in model.signed:
            place = f"ask.{name}" if name in model.asked else f"case.{case}" if case else ""
            bounds.append(Bound(ex.Name(name), meaning, None, place, True, case or None))
    return bounds


def _needs_kelvin(step: Step, absolute: frozenset[str]) -> bool:
    match step:
        case Formula(name, expr):
            return not holds_on_any_scale(ex.Name(name), expr, absolute)
        case Root():
            return not all(holds_on_any_scale(*eq.sides, absolute) for eq in step.shown)


def _schedule(bounds: Sequence[Bound], steps: Sequence[Step]) -> tuple[tuple[Bound, ...], ...]:
    """Check each bound as soon as it can be, so that an error names the first culprit."""
    known_after = {name: index + 1 for index, step in enumerate(steps) for name in step.outputs}
    checks: list[dict[object, Bound]] = [{} for _ in range(len(steps) + 1)]
    for bound in sorted(bounds, key=lambda bound: bound.may_be_zero):
        when = max((known_after.get(name, 0) for name in ex.names(bound.expr)), default=0)
        checks[when].setdefault((bound.expr, bound.most, bound.below), bound)
    return tuple(tuple(due.values()) for due in checks)
