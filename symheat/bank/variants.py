"""A variant: one student's data, and every quantity that follows from them."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from symheat.bank.conditions import Condition
from symheat.bank.exercise import Exercise
from symheat.bank.parameters import pick
from symheat.bank.reach import reachable
from symheat.bank.sizing import Outcome
from symheat.bank.supplies import check_option
from symheat.bank.tolerances import USUAL, USUAL_OF_SPAN, WIDEST, temperature_span
from symheat.errors import SymheatError, UnphysicalError, listing, located, suggest
from symheat.quantities import expression as ex
from symheat.quantities.units import Measure, read_measure
from symheat.solver.derivation import settled
from symheat.solver.evaluation import solutions
from symheat.solver.noise import rounding_noise

MOST_ATTEMPTS = 2000


@dataclass(frozen=True)
class Variant:
    exercise: Exercise
    #: Exactly as the sheet prints them.
    given: Mapping[str, Measure]
    #: In SI, with temperatures in kelvin.
    values: Mapping[str, float]
    #: The requirements that it misses. A drawn variant misses none.
    unmet: tuple[Condition, ...]
    #: True where another physical solution would give other answers.
    ambiguous: bool
    #: Where a question seeks the least thickness.
    outcome: Outcome | None = None

    def answers(self) -> dict[str, Measure]:
        """Less those that have no value, as no thickness is enough."""
        return {
            name: Measure(question.unit.from_si(self.values[name], 15), question.unit)
            for name, question in self.exercise.questions.items()
            if name in self.values
        }

    def tolerance(self, name: str, target: float | None = None) -> float:
        """In SI: how far an answer, or any other value, may be from the key or another target."""
        exercise, question = self.exercise, self.exercise.questions.get(name)
        absolute = name in exercise.derivation.absolute
        own = question.tolerance if question else None
        rule = own or exercise.tolerances.of(absolute=absolute)
        if rule and not rule.relative:
            return rule.amount
        scale = self.span if absolute else abs(self.values[name] if target is None else target)
        if rule:
            return rule.amount * scale
        # A small difference of large values must not fail a student who keeps four digits.
        usual = USUAL_OF_SPAN if absolute else USUAL
        return max(usual * scale, min(self._noise.get(name, 0), WIDEST * scale))

    @cached_property
    def span(self) -> float:
        """Of its temperatures, in kelvin."""
        return temperature_span(self.exercise.scope, self.values)

    @cached_property
    def _noise(self) -> dict[str, float]:
        return rounding_noise(self.exercise.derivation, self.values)


def nominal_data(exercise: Exercise) -> dict[str, Measure]:
    return {name: parameter.nominal for name, parameter in exercise.parameters.items()}


def variant_of(exercise: Exercise, given: Mapping[str, Measure]) -> Variant:
    """Its exercise holds the steps that these data take."""
    data, scope, outcome = {name: datum.si for name, datum in given.items()}, exercise.scope, None
    with located(file=str(exercise.file.path)):
        if exercise.sizing:
            outcome, scope, found = exercise.sizing.solve(data)
        else:
            found = solutions(scope.derivation, data)
    judged = [(v, tuple(c for c in exercise.requirements if not c.holds(v))) for v in found]
    (values, unmet), *others = [pair for pair in judged if not pair[1]] or judged
    ambiguous = any(
        abs(other[name] - values[name]) > 1e-6 * abs(values[name])
        for other, _ in others
        for name in exercise.questions.keys() & values.keys()
    )
    if scope.derivation.has_choices or len(exercise.questions) < len(exercise.model.asked):
        scope = replace(scope, derivation=settled(scope.derivation, values, exercise.questions))
    return Variant(replace(exercise, scope=scope), given, values, unmet, ambiguous, outcome)


def draw(exercise: Exercise, seed: int, student: str) -> Variant:
    """The first draw that is physical and meets the requirements."""
    refusals: Counter[str] = Counter()
    examples: dict[str, str] = {}
    tried = set()
    for attempt in range(MOST_ATTEMPTS):
        exercise = exercise.choosing(
            {
                name: options[pick(len(options), seed, student, exercise.id, name, attempt)]
                for name, options in exercise.choices.items()
            }
        )
        given = {
            name: parameter.draw(seed, student, exercise.id, name, attempt)
            for name, parameter in exercise.parameters.items()
        }
        if (numbers := (*exercise.chosen.values(), *(d.number for d in given.values()))) in tried:
            continue
        tried.add(numbers)
        try:
            variant = variant_of(exercise, given)
        except UnphysicalError as error:
            refusals[error.place] += 1
            examples.setdefault(error.place, error.cause)
            continue
        if not variant.unmet:
            return variant
        for condition in variant.unmet:
            refusals[condition.text] += 1
            examples.setdefault(condition.text, f"'{condition.text}' does not hold")
    ((commonest, _),) = refusals.most_common(1)
    raise SymheatError(
        f"none of {MOST_ATTEMPTS} draws is usable; most often, {examples[commonest]}",
        "Change the ranges in [given], or loosen 'require'.",
        "given",
        str(exercise.file.path),
    )


def with_settings(
    exercise: Exercise, given: Mapping[str, Measure], settings: Mapping[str, str | float]
) -> Variant:
    """With some data or choices changed. Where there is no solution, the error gives a range."""
    chosen = {name: str(settings[name]) for name in exercise.choices if name in settings}
    for name, option in chosen.items():
        with located(f"{name}={option}"):
            check_option(option)
    before, exercise = exercise.parameters, exercise.choosing(chosen)
    given = {
        name: given[name] if before.get(name) == parameter else parameter.nominal
        for name, parameter in exercise.parameters.items()
    }
    given = _changed(exercise, given, {k: v for k, v in settings.items() if k not in chosen})
    try:
        return variant_of(exercise, given)
    except UnphysicalError as error:
        if not error.place.startswith("given."):
            error.remedy = f"{reachable(exercise, given, settings)} {error.remedy}".lstrip()
        raise


def _changed(
    exercise: Exercise, given: Mapping[str, Measure], settings: Mapping[str, str | float]
) -> dict[str, Measure]:
    """A bare number is in the unit that the exercise uses."""
    changed = dict(given)
    for name, typed in settings.items():
        with located(f"{name}={typed}"):
            if name not in given:
                raise SymheatError(
                    f"{exercise.id} has no datum '{name}'",
                    f"{suggest(name, given)}Its data are {listing([*given, *exercise.choices])}.",
                )
            measure = read_measure(str(typed))
            unit = measure.unit if measure.unit.text else given[name].unit
            changed[name] = Measure(
                measure.number, exercise.scope.fitted(unit, ex.Name(name), name)
            )
    return changed
