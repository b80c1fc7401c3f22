"""The points that each script earns."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from symheat.bank.exercise import Exercise
from symheat.bank.questions import exactly
from symheat.bank.variants import Variant, variant_of
from symheat.classroom.manifest import Assignment, Student
from symheat.documents.languages import Language
from symheat.documents.problems import markers
from symheat.documents.wording import Wording
from symheat.errors import SymheatError
from symheat.gradebook.answers import Script
from symheat.marking import hints
from symheat.marking.hints import Result
from symheat.marking.judging import Judge, Judgement
from symheat.notation.prose import Math, prose
from symheat.quantities.units import Measure
from symheat.typesetting.terminal import plain


@dataclass(frozen=True)
class Mark:
    """One question of one script."""

    question: str
    exercise: str
    symbol: str
    typed: str
    result: Result
    #: None until the instructor has cleared up what is unclear.
    points: Fraction | None
    worth: Fraction
    #: The right answer, as the solution prints it.
    key: str


@dataclass(frozen=True)
class Marked:
    id: str
    name: str
    marks: tuple[Mark, ...]

    @property
    def total(self) -> Fraction:
        """Of the questions that could be marked."""
        return sum(filter(None, (mark.points for mark in self.marks)), Fraction(0))


class Marker:
    def __init__(
        self, exercises: Sequence[Exercise], language: Language, decimal_mark: str, credit: Fraction
    ) -> None:
        self.exercises = {exercise.id: exercise for exercise in exercises}
        self.language = language
        self.decimal_mark = decimal_mark
        self.credit = credit
        #: The exercises whose key is no longer the one in the manifest.
        self.corrected: set[str] = set()

    def mark(self, student: Student, script: Script) -> Marked:
        marks = (
            mark
            for number, assignment in enumerate(student.exercises, 1)
            for mark in self._exercise(self._variant(assignment), str(number), script)
        )
        return Marked(student.id, student.name or script.name, tuple(marks))

    def _variant(self, assignment: Assignment) -> Variant:
        """From the data that were printed, and not from the seed."""
        try:
            exercise = self.exercises[assignment.id].choosing(assignment.chosen)
            given = {
                name: Measure(Decimal(repr(assignment.given[name].value)), parameter.nominal.unit)
                for name, parameter in exercise.parameters.items()
            }
            variant = variant_of(exercise, given)
            for name, answer in variant.answers().items():
                stored = assignment.answers[name].value
                if stored is None or not math.isclose(
                    float(answer.number), stored, rel_tol=1e-6, abs_tol=1e-30
                ):
                    self.corrected.add(exercise.id)
        except (KeyError, TypeError, ArithmeticError):
            raise SymheatError(f"its record of {assignment.id} is damaged", "Restore it.") from None
        return variant

    def _exercise(self, variant: Variant, number: str, script: Script) -> Iterator[Mark]:
        exercise, wording = variant.exercise, Wording(variant, self.language)
        numbers = markers(exercise, number)
        typed: Mapping[str, str | float] = {
            name: script.answers.get(m, "") for name, m in numbers.items()
        }
        judged = Judge(variant, self.decimal_mark, hints.none_words(self.language)).judge(typed)
        for name, marker in numbers.items():
            # Once an answer has been split in two, no answer of the row is surely in its column.
            one = Judgement("unclear") if script.stray and typed[name] != "" else judged[name]
            worth = exactly(exercise.questions[name].points)
            share = {"correct": Fraction(1), "follow-through": self.credit}.get(
                one.verdict, Fraction(0)
            )
            key = self.language.phrases["check.no_value"]
            if name in variant.values:
                key = plain(prose(Math(wording.amount(wording.rounding.answer(name)))))
            text = (
                typed[name]
                if isinstance(typed[name], str)
                else f"{typed[name]:.15g}".replace(".", self.decimal_mark)
            )
            points = None if one.verdict == "unclear" else share * worth
            yield Mark(
                marker, exercise.id, name, str(text), hints.result(one, wording), points, worth, key
            )
