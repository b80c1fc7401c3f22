"""A variant: one student's data, and every quantity that follows from them."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from symheat.bank.conditions import Condition
from symheat.bank.exercise import Exercise
from symheat.errors import SymheatError, UnphysicalError, listing, located, suggest
from symheat.quantities import expression as ex
from symheat.quantities.units import Measure, read_measure
from symheat.solver.evaluation import solutions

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

    def answers(self) -> dict[str, Measure]:
        return {
            name: Measure(question.unit.from_si(self.values[name], 15), question.unit)
            for name, question in self.exercise.questions.items()
        }


def nominal_data(exercise: Exercise) -> dict[str, Measure]:
    return {name: parameter.nominal for name, parameter in exercise.parameters.items()}


def variant_of(exercise: Exercise, given: Mapping[str, Measure]) -> Variant:
    with located(file=str(exercise.file.path)):
        found = solutions(exercise.derivation, {name: datum.si for name, datum in given.items()})
    judged = [(v, tuple(c for c in exercise.requirements if not c.holds(v))) for v in found]
    (values, unmet), *others = [pair for pair in judged if not pair[1]] or judged
    ambiguous = any(
        abs(other[name] - values[name]) > 1e-6 * abs(values[name])
        for other, _ in others
        for name in exercise.questions
    )
    return Variant(exercise, given, values, unmet, ambiguous)


def draw(exercise: Exercise, seed: int, student: str) -> Variant:
    """The first draw that is physical and meets the requirements."""
    refusals: Counter[str] = Counter()
    examples: dict[str, str] = {}
    tried = set()
    for attempt in range(MOST_ATTEMPTS):
        given = {
            name: parameter.draw(seed, student, exercise.id, name, attempt)
            for name, parameter in exercise.parameters.items()
        }
        if (numbers := tuple(datum.number for datum in given.values())) in tried:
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
) -> dict[str, Measure]:
    """The data with some changed. A bare number is in the unit that the exercise uses."""
    changed = dict(given)
    for name, typed in settings.items():
        with located(f"{name}={typed}"):
            if name not in given:
                raise SymheatError(
                    f"{exercise.id} has no datum '{name}'",
                    f"{suggest(name, given)}Its data are {listing(given)}.",
                )
            measure = read_measure(str(typed))
            unit = measure.unit if measure.unit.text else given[name].unit
            changed[name] = Measure(
                measure.number, exercise.scope.fitted(unit, ex.Name(name), name)
            )
    return changed
