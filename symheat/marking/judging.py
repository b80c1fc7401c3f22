"""The verdict on each of a student's answers, and the slip behind a wrong one."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, islice
from typing import Literal

from symheat.bank.scope import usual_unit
from symheat.bank.variants import Variant
from symheat.marking.rework import followed
from symheat.marking.slips import Slip, slips
from symheat.marking.typed import Reading, read_typed
from symheat.quantities import expression as ex
from symheat.quantities.units import Unit, read_unit

Verdict = Literal["correct", "follow-through", "wrong", "unclear", "blank"]

#: An earlier answer further than this factor from the key is followed only if a slip explains it.
_PLAUSIBLE = 10
#: A slip must fit more closely than an answer, or wild guesses would be diagnosed.
_SLIP_MARGIN, _SLIP_SPAN, _EXACT = 0.006, 0.005, 0.0005
_MOST_SUBSETS = 32


@dataclass(frozen=True)
class Judgement:
    verdict: Verdict
    #: None for a blank, for what cannot be read, and for "none".
    reading: Reading | None = None
    slip: Slip | None = None
    #: For an unclear answer: the reading that would have been right.
    other: Reading | None = None
    #: For a follow-through: the earlier answers that it rests on.
    rests_on: tuple[str, ...] = ()


class Judge:
    def __init__(self, variant: Variant, decimal_mark: str, none_words: frozenset[str]) -> None:
        self.variant = variant
        self.exercise = variant.exercise
        self.decimal_mark = decimal_mark
        self.none_words = none_words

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
        found: dict[str, Judgement] = {}
        for name in sorted(answers, key=self.names.index):
            found[name] = self._one(name, answers[name], found)
        return found

    def candidates(self, name: str) -> Iterator[tuple[Slip, float]]:
        """Each slip that would make this answer wrong, with the value that it gives."""
        key, tolerance = self.variant.values[name], self.variant.tolerance(name)
        for slip in (*self._slips, *self._last_slips(name)):
            if abs(slip.values.get(name, key) - key) > tolerance:
                yield slip, slip.values[name]

    def margin(self, name: str, value: float) -> float:
        """How near to a slip's value an answer must be."""
        if self._is_absolute(name):
            return _SLIP_SPAN * max(self.variant.span, abs(value - self.variant.values[name]))
        return _SLIP_MARGIN * abs(value)

    @cached_property
    def _slips(self) -> list[Slip]:
        return slips(self.variant)

    def _is_absolute(self, name: str) -> bool:
        return name in self.exercise.derivation.absolute

    def _one(self, name: str, typed: str | float, earlier: Mapping[str, Judgement]) -> Judgement:
        key, unit = self.variant.values.get(name), self.unit(name)
        words = typed.strip().casefold().rstrip(".") if isinstance(typed, str) else None
        if words is not None and not words.strip("-–—/ "):
            return Judgement("blank")
        if words in self.none_words:
            # Where no insulation is needed, "none" could mean that too.
            return Judgement("correct" if key is None else "wrong" if key else "unclear")
        readings = read_typed(typed, unit, self.decimal_mark, absolute=self._is_absolute(name))
        if not readings:
            return Judgement("unclear")
        first, *others = readings
        if key is None:
            return Judgement("wrong", first)
        if first.measure.unit.dimension != unit.dimension:
            return Judgement("wrong", first, self._dimension_slip(name, first))
        if self._is_near(name, first.measure.si, key):
            return Judgement("correct", first)
        if other := next((r for r in others if self._is_near(name, r.measure.si, key)), None):
            return Judgement("unclear", first, other=other)
        if rests_on := self._follows(name, first, earlier):
            return Judgement("follow-through", first, rests_on=rests_on)
        if other := next((r for r in others if self._follows(name, r, earlier)), None):
            return Judgement("unclear", first, other=other)
        return Judgement("wrong", first, self._diagnosis(name, first, earlier))

    def _is_near(self, name: str, value: float, target: float) -> bool:
        """A share of the key is the same share of a value that follows from the student's own."""
        tolerance = self.variant.tolerance(name, target)
        return abs(value - target) <= tolerance + 1e-12 * abs(target)

    def _follows(
        self, name: str, reading: Reading, earlier: Mapping[str, Judgement]
    ) -> tuple[str, ...]:
        value = reading.measure.si
        own = {
            n: one.reading.measure.si
            for n, one in earlier.items()
            if one.reading and self._is_plausible(n, one)
        }
        negative = value <= 0 and name in self.exercise.derivation.positive
        if negative or self._is_datum(name, value):
            return ()
        sizes = sorted(range(1, len(own) + 1), key=lambda size: size not in (1, len(own)))
        for names in islice((c for size in sizes for c in combinations(own, size)), _MOST_SUBSETS):
            targets = followed(self.variant, name, {n: own[n] for n in names})
            if any(math.isfinite(t) and self._is_near(name, value, t) for t in targets):
                return names
        return ()

    def _is_plausible(self, name: str, one: Judgement) -> bool:
        assert one.reading
        value, key = one.reading.measure.si, self.variant.values.get(name)
        if (
            key is None
            or one.verdict == "unclear"
            or one.reading.measure.unit.dimension != self.unit(name).dimension
        ):
            return False
        if one.slip or one.verdict != "wrong":
            return True
        if self._is_absolute(name):
            return abs(value - key) <= self.variant.span and not self._is_datum(name, value)
        return key != 0 and 1 / _PLAUSIBLE <= value / key <= _PLAUSIBLE

    def _is_datum(self, name: str, value: float) -> bool:
        """A temperature copied from the statement shows no work."""
        data = (datum.si for other, datum in self.variant.given.items() if self._is_absolute(other))
        return self._is_absolute(name) and any(
            abs(value - datum) < _EXACT * self.variant.span for datum in data
        )

    def _diagnosis(
        self, name: str, reading: Reading, earlier: Mapping[str, Judgement]
    ) -> Slip | None:
        value, key = reading.measure.si, self.variant.values[name]
        slack = float(reading.slack * reading.measure.unit.size)
        fitting = []
        for order, (slip, wrong) in enumerate(self.candidates(name)):
            margin = self.margin(name, wrong)
            # Too few digits tell no slip from another, unless they are all that it has.
            margin = max(margin, slack) if slack <= 3 * margin else margin * _EXACT / _SLIP_SPAN
            agrees = all(self._explains(slip, other, one) for other, one in earlier.items())
            if abs(value - wrong) <= margin and (agrees or not self._is_datum(name, value)):
                fitting.append(
                    (round(abs(value - wrong) / (margin or 1), 2), not agrees, order, slip)
                )
        if fitting:
            return min(fitting, key=lambda entry: entry[:3])[3]
        rounded = reading.measure.number and abs(value - key) <= slack * (1 + 1e-9)
        return Slip("rounding", {}) if rounded else None

    def _explains(self, slip: Slip, name: str, one: Judgement) -> bool:
        if not one.reading or name not in slip.values or name not in self.variant.values:
            return True
        return self._is_near(name, one.reading.measure.si, slip.values[name])

    def _dimension_slip(self, name: str, reading: Reading) -> Slip:
        ratio = reading.measure.unit.dimension / self.unit(name).dimension
        if ratio in (read_unit(unit).dimension for unit in ("m²", "1/m²", "m", "1/m")):
            for slip, wrong in self.candidates(name):
                if slip.id == "flux" and abs(reading.measure.si - wrong) <= 3 * self.margin(
                    name, wrong
                ):
                    return slip
        return Slip("dimension", {})

    def _last_slips(self, name: str) -> Iterator[Slip]:
        """Those made in writing down a result that was right."""
        key, unit, derivation = self.variant.values[name], self.unit(name), self.exercise.derivation

        def written(slip: str, number: float) -> Slip:
            return Slip(slip, {name: (number + float(unit.zero)) * float(unit.size)})

        number = key / float(unit.size) - float(unit.zero)
        yield written("sign", -number)
        if unit.dimension == read_unit("K").dimension:
            yield from (written("kelvin", number + shift) for shift in (273.15, -273.15))
        if self._is_absolute(name):
            return
        extents = [path.sizes.get("length") for path in self.exercise.model.paths]
        areas = (
            n
            for n in self.variant.values
            if derivation.dimensions.get(n) == read_unit("m²").dimension
        )
        power = {read_unit(u).dimension: p for u, p in (("W", -1), ("W/m²", 1), ("W/m", 1))}.get(
            unit.dimension
        )
        for extent in (*map(ex.Name, areas), *filter(None, extents)) if power else ():
            yield Slip(
                "flux", {name: key * ex.evaluate(extent, self.variant.values) ** (power or 1)}
            )
        powers = (
            (3, 6, 1, 2)
            if unit.dimension == read_unit("m").dimension
            else (3, 6)
            if unit.dimension
            else (2,)
        )
        yield from (
            written("prefix", number * 10.0**p) for power in powers for p in (power, -power)
        )
        yield written("unit", key)
