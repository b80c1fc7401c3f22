"""The digits that a worked solution prints.

Every value is computed at full precision and only then rounded, so the key owes nothing to
rounding. A value has the same digits wherever it appears: four significant figures, and more where
a line that uses it would otherwise not give its own last digit on a calculator.
"""

import math
from decimal import Decimal

from symheat.bank.scope import usual_unit
from symheat.bank.variants import Variant
from symheat.quantities import expression as ex
from symheat.quantities.numbers import last_place, round_at, to_decimal
from symheat.quantities.units import Measure, Unit, read_unit, si_unit
from symheat.solver.steps import Formula, Lambert, Root

FIGURES = 4
_ALL_FIGURES = 13
#: A line need not add up more closely than this, or each would ask one more digit of the last.
_CLOSE_ENOUGH = 1e-5


def is_decimal_multiple(one: Unit, other: Unit) -> bool:
    """Whether a conversion between the two only moves the point or the zero of the scale."""
    return (one.size / other.size).normalize().as_tuple().digits == (1,)


class Rounding:
    def __init__(self, variant: Variant) -> None:
        self.variant = variant
        self.derivation = derivation = variant.exercise.derivation
        steps = derivation.shown
        names = [*variant.given, *(name for step in steps for name in step.outputs)]
        temperatures = [name for name in names if name in derivation.absolute]
        self.scale = read_unit("K")
        if temperatures:
            self.scale = usual_unit(variant.exercise.scope, ex.Name(temperatures[0]))
        self.temperature_place = self._temperature_place(temperatures)
        self._exact = {name: self.unit(name).from_si(variant.values[name]) for name in names}
        self._places = {name: self._first_place(name) for name in names}
        for step in steps:
            for name in step.inputs if type(step) is Root else ():
                self._places[name] -= name not in variant.given
        formulas = [step for step in reversed(steps) if isinstance(step, Formula | Lambert)]
        while sum(map(self._sharpen, formulas)):
            pass

    def unit(self, name: str, *, kelvin: bool = False) -> Unit:
        """The unit in which the steps carry it."""
        if name in self.derivation.absolute and not kelvin:
            return self.scale
        return si_unit(self.derivation.dimensions[name])

    def digits(self, name: str, *, kelvin: bool = False) -> Decimal:
        rounded = round_at(self._exact[name], self._places[name])
        return rounded + zero if kelvin and (zero := self.unit(name).zero) else rounded

    def answer(self, name: str) -> Measure:
        """In the unit asked for, and as precise as the step that it comes from."""
        unit, own = self.variant.exercise.questions[name].unit, self.unit(name)
        value = unit.from_si(self.variant.values[name])
        # Digits that only later lines need do not belong in the answer.
        first = self._first_place(name)
        place = first if self._places[name] < first - 1 else self._places[name]
        place += round(math.log10(own.size / unit.size))
        if name not in self.derivation.absolute and not is_decimal_multiple(unit, own):
            place = last_place(value, FIGURES)
        return Measure(round_at(value, place), unit)

    def _temperature_place(self, names: list[str]) -> int:
        """A temperature's figures count from the problem's span, as the zero of °C is arbitrary."""
        values = [self.variant.values[name] for name in names]
        span = to_decimal(max(values, default=0) - min(values, default=0), 6) or Decimal(10)
        place = span.adjusted() - (3 if span >= 10 else 2)
        questions = self.variant.exercise.questions
        scales = {questions[name].unit for name in names if name in questions}
        # 273.15 has two decimals, so a value that changes scale needs as many.
        return min(place, -2 if self.derivation.in_kelvin or scales - {self.scale} else -1)

    def _first_place(self, name: str) -> int:
        datum = self.variant.given.get(name)
        if (
            datum
            and name in self.variant.exercise.supplied
            and name not in self.derivation.absolute
        ):
            return last_place(self._exact[name], FIGURES)  # σ has more digits than a line needs
        if datum and is_decimal_multiple(datum.unit, self.unit(name)):
            return self._finest(name)
        if name in self.derivation.absolute:
            return self.temperature_place - bool(datum)
        return last_place(self._exact[name], FIGURES + bool(datum))

    def _finest(self, name: str) -> int:
        return to_decimal(self.variant.values[name]).adjusted() - _ALL_FIGURES + 1

    def _sharpen(self, step: Formula | Lambert) -> bool:
        """Give a digit at a time to the input that matters most, until the line adds up."""
        (own,) = step.outputs
        if isinstance(step, Formula) and isinstance(step.expr, ex.Name):
            same = [name for name in (own, step.expr.name) if name not in self.variant.given]
            places = {self._places[name] for name in same}
            self._places |= dict.fromkeys(same, min(places))
            if len(places) > 1:
                return True
        kelvin = own in self.derivation.in_kelvin
        offsets = {n: self.unit(n).zero if kelvin else 0 for n in (own, *step.inputs)}
        exact = {name: float(self._exact[name] + offsets[name]) for name in step.inputs}
        result, truth = (
            float(self.digits(own, kelvin=kelvin)),
            float(self._exact[own] + offsets[own]),
        )

        def miss(inputs: dict[str, float], target: float) -> float:
            try:
                found = (
                    step.roots(inputs)
                    if isinstance(step, Lambert)
                    else [ex.evaluate(step.expr, inputs)]
                )
                return min(abs(value - target) for value in found)
            except ex.UNDEFINED:
                return math.inf

        tolerance = max(0.999 * 10.0 ** self._places[own], _CLOSE_ENOUGH * abs(result))
        changed = False
        while True:
            printed = {name: float(self.digits(name, kelvin=kelvin)) for name in step.inputs}
            rounded = [
                name
                for name in step.inputs
                if printed[name] != exact[name] and self._places[name] > self._finest(name)
            ]
            if not rounded or miss(printed, result) < tolerance:
                return changed
            worst = max(rounded, key=lambda name: miss(exact | {name: printed[name]}, truth))
            self._places[worst] -= 1
            changed = True
