"""The verdict on each of a student's answers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from symheat.bank.scope import usual_unit
from symheat.bank.variants import Variant
from symheat.marking.diagnosis import Diagnoser
from symheat.marking.following import follows_from, is_plausible
from symheat.marking.nearness import is_near
from symheat.marking.slips import Slip
from symheat.marking.typed import Reading, is_blank, read_typed
from symheat.quantities import expression as ex
from symheat.quantities.units import Unit
from symheat.solver.steps import Root

Verdict = Literal["correct", "follow-through", "wrong", "unclear", "blank"]


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    #: None for a blank, for what cannot be read, and for "none".
    reading: Reading | None = None
    #: The likeliest, and then any other that gives the same number.
    slips: tuple[Slip, ...] = ()
    #: For an unclear answer: the reading that would have been right.
    other: Reading | None = None
    #: For a follow-through: the earlier answers that it rests on.
    rests_on: tuple[str, ...] = ()

    @property
    def slip(self) -> Slip | None:
        return self.slips[0] if self.slips else None


class Judge:
    def __init__(self, variant: Variant, decimal_mark: str, none_words: frozenset[str]) -> None:
        self.variant = variant
        self.exercise = variant.exercise
        self.decimal_mark = decimal_mark
        self.none_words = none_words
        self.diagnoser = Diagnoser(variant)

    @cached_property
    def names(self) -> list[str]:
        """All that can be judged, in the order of the solution."""
        shown = (name for step in self.exercise.derivation.shown for name in step.outputs)
        rest = (name for step in self.exercise.derivation.hidden for name in step.outputs)
        valued = (name for name in rest if name in self.variant.values and "." not in name)
        return list(dict.fromkeys((*shown, *self.exercise.questions, *valued)))

    def unit(self, name: str) -> Unit:
        """That of a bare number."""
        question = self.exercise.questions.get(name)
        return question.unit if question else usual_unit(self.exercise.scope, ex.Name(name))

    def judge(self, answers: Mapping[str, str | float]) -> dict[str, Judgement]:
        """In the order of work that leaves the fewest answers wrong."""
        solution = sorted(answers, key=self.names.index)
        ways = []
        for order in dict.fromkeys((self._as_asked(solution), tuple(solution))):
            found: dict[str, Judgement] = {}
            for name in order:
                found[name] = self._one(name, answers[name], found)
            ways.append(found)
        return min(ways, key=lambda way: sum(one.verdict == "wrong" for one in way.values()))

    def _as_asked(self, names: Sequence[str]) -> tuple[str, ...]:
        """Unknowns found together have no order of their own, so they take the sheet's order."""
        order = list(names)
        for step in (step for step in self.exercise.derivation.shown if isinstance(step, Root)):
            together = {*step.outputs, *(formula.name for formula in step.inner)}
            asked = [name for name in self.exercise.questions if name in together & {*order}]
            for place, name in zip(sorted(map(order.index, asked)), asked, strict=True):
                order[place] = name
        return tuple(order)

    def _one(self, name: str, typed: str | float, earlier: Mapping[str, Judgement]) -> Judgement:
        variant, key, unit = self.variant, self.variant.values.get(name), self.unit(name)
        if is_blank(typed):
            return Judgement("blank")
        if str(typed).strip().casefold().rstrip(".") in self.none_words:
            # Where no insulation is needed, "none" could mean that too.
            return Judgement("correct" if key is None else "wrong" if key else "unclear")
        absolute = name in self.exercise.derivation.absolute
        readings = read_typed(typed, unit, self.decimal_mark, absolute=absolute)
        if not readings:
            return Judgement("unclear")
        first, *others = readings
        if key is None:
            return Judgement("wrong", first)
        if first.measure.unit.dimension != unit.dimension:
            return Judgement("wrong", first, (self.diagnoser.of_dimension(name, unit, first),))
        if is_near(variant, name, first.measure.si, key):
            return Judgement("correct", first)
        if other := next((r for r in others if is_near(variant, name, r.measure.si, key)), None):
            return Judgement("unclear", first, other=other)
        stated = self._stated(earlier)
        slips = {n: slip for n in stated if (slip := earlier[n].slip)}
        own = {
            n: value
            for n, value in stated.items()
            if n in slips or earlier[n].verdict != "wrong" or is_plausible(variant, n, value)
        }
        for reading in readings:
            if rests_on := follows_from(variant, name, reading.measure.si, own, slips):
                if reading is first:
                    return Judgement("follow-through", first, rests_on=rests_on)
                return Judgement("unclear", first, other=reading)
        return Judgement("wrong", first, self.diagnoser.diagnose(name, unit, first, stated))

    def _stated(self, judged: Mapping[str, Judgement]) -> dict[str, float]:
        """In SI: the answers that are clearly a value of what was asked."""
        return {
            name: one.reading.measure.si
            for name, one in judged.items()
            if one.reading
            and one.verdict != "unclear"
            and name in self.variant.values
            and one.reading.measure.unit.dimension == self.unit(name).dimension
        }
