"""Sets of data tried on an exercise: the corners of its ranges, and random draws."""

import math
import random
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import islice, product

from symheat.bank.conditions import Condition
from symheat.bank.exercise import Exercise
from symheat.bank.parameters import Grid, Parameter
from symheat.bank.variants import Variant, variant_of
from symheat.errors import SymheatError, UnphysicalError
from symheat.quantities import expression as ex
from symheat.quantities.units import Measure
from symheat.solver.evaluation import solutions
from symheat.solver.steps import Formula

#: As many random corners miss a given setting of three data about once in 10¹⁴ times.
_MOST_CORNERS = 256
_MOST_READINGS = 100


@dataclass(frozen=True)
class Trial:
    #: As its choices read it.
    exercise: Exercise
    given: Mapping[str, Measure]
    #: None where there is no physical solution, and ``error`` says why.
    variant: Variant | None
    error: SymheatError | None
    #: The requirements that rule it out.
    unmet: tuple[Condition, ...]

    @property
    def usable(self) -> Variant | None:
        return None if self.unmet else self.variant

    @property
    def settings(self) -> dict[str, str]:
        """What ``solve`` needs to reach these data, even from a file that an exam adjusts."""
        exercise = self.exercise
        adjusted = exercise.adjustment.changes.given
        return dict(exercise.chosen) | {
            name: f"{datum.number:f} {datum.unit.text}".rstrip()
            for name, datum in self.given.items()
            if name in adjusted or datum != exercise.parameters[name].nominal
        }


def within(seconds: float, trials: Iterable[Trial]) -> Iterator[Trial]:
    """As many as fit in so much of the processor's time, and at least one."""
    deadline = time.thread_time() + seconds
    for trial in trials:
        yield trial
        if time.thread_time() > deadline:
            return


class Trials:
    def __init__(self, exercise: Exercise) -> None:
        self.exercise = exercise
        #: The options that the exercise cannot be read with, and why.
        self.unreadable: dict[str, tuple[SymheatError, Mapping[str, str]]] = {}
        self._random = random.Random(0)
        self._tried: dict[tuple[object, ...], Trial] = {}
        choices = {name: tuple(dict.fromkeys(some)) for name, some in exercise.choices.items()}
        total = math.prod(map(len, choices.values()))
        picked: Iterable[tuple[str, ...]] = product(*choices.values())
        if total > _MOST_READINGS:
            # Each is read and derived anew, so a sample stands for them, with every option in it.
            columns = [
                self._random.sample(
                    [*islice(some * _MOST_READINGS, _MOST_READINGS)], _MOST_READINGS
                )
                for some in choices.values()
            ]
            picked = zip(*columns, strict=True)
        readings = (self._reading(dict(zip(choices, one, strict=True))) for one in picked)
        self._readings = [reading for reading in readings if reading] or [exercise]
        self._unread = total / _MOST_READINGS if total > _MOST_READINGS else 1

    def _reading(self, chosen: Mapping[str, str]) -> Exercise | None:
        try:
            return self.exercise.choosing(chosen)
        except SymheatError as error:
            self.unreadable.setdefault(error.place, (error, chosen))
            return None

    def count(self, *, corners: bool) -> int:
        """How many corners there are, or else how many sets of data."""
        sizes = (
            math.prod(len(_ends(p) if corners else p.values) for p in one.parameters.values())
            for one in self._readings
        )
        return int(sum(sizes) * Decimal(self._unread))

    def run(self, exercise: Exercise, numbers: Iterable[Decimal]) -> Trial:
        """The same data give the very same trial."""
        numbers = tuple(numbers)
        key = (*exercise.chosen.values(), *numbers)
        if key not in self._tried:
            pairs = zip(exercise.parameters.items(), numbers, strict=True)
            given = {name: Measure(number, p.nominal.unit) for (name, p), number in pairs}
            try:
                variant = variant_of(exercise, given)
                trial = Trial(exercise, given, variant, None, variant.unmet)
            except SymheatError as error:
                # A build draws again only after unphysical data; any other error stops it.
                unmet = _ruling_out(exercise, given) if isinstance(error, UnphysicalError) else ()
                trial = Trial(exercise, given, None, error.with_traceback(None), unmet)
            self._tried[key] = trial
        return self._tried[key]

    def nominal(self) -> Trial:
        return self.run(
            self.exercise, (p.nominal.number for p in self.exercise.parameters.values())
        )

    def draws(self) -> Iterator[Trial]:
        """Without end, and the same on every run."""
        chance = random.Random(1)
        while True:
            exercise = chance.choice(self._readings)
            yield self.run(
                exercise, (chance.choice(p.values) for p in exercise.parameters.values())
            )

    def corners(self) -> Iterator[Trial]:
        """All if they are few; or else the likeliest to fail, and then a sample."""
        few, seen = self.count(corners=True) <= _MOST_CORNERS, set[int]()
        for trial in self._extremes():
            if id(trial) not in seen:
                seen.add(id(trial))
                yield trial
        for trial in self._every_corner() if few else self._random_corners():
            if len(seen) >= _MOST_CORNERS:
                return
            if id(trial) not in seen:
                seen.add(id(trial))
                yield trial

    def _every_corner(self) -> Iterator[Trial]:
        for exercise in self._readings:
            for numbers in product(*map(_ends, exercise.parameters.values())):
                yield self.run(exercise, numbers)

    def _random_corners(self) -> Iterator[Trial]:
        for turn in range(4 * _MOST_CORNERS):
            exercise = self._readings[turn % len(self._readings)]
            ends = map(_ends, exercise.parameters.values())
            yield self.run(exercise, map(self._random.choice, ends))

    def _extremes(self) -> Iterator[Trial]:
        """The two corners towards which each quantity grows and shrinks, from the nominal data."""
        exercise, centre = self.exercise, self.nominal()
        ends = [_ends(parameter) for parameter in exercise.parameters.values()]
        if not centre.variant:
            return
        values, numbers = centre.variant.values, [datum.number for datum in centre.given.values()]
        rises: dict[str, list[bool]] = {name: [] for name in (*exercise.questions, *values)}
        for index, own in enumerate(ends):
            nudged = [*numbers[:index], numbers[index] + (own[-1] - own[0]) / 100]
            moved = self.run(exercise, nudged + numbers[index + 1 :]).variant
            for name, signs in rises.items():
                signs.append(bool(moved and moved.values.get(name, 0) > values.get(name, 0)))
        for pattern in dict.fromkeys(tuple(s) for n, s in rises.items() if n not in centre.given):
            for upwards in (True, False):
                pairs = zip(ends, pattern, strict=True)
                yield self.run(exercise, (own[-1 if up == upwards else 0] for own, up in pairs))


def _ends(parameter: Parameter) -> tuple[Decimal, ...]:
    values = parameter.values
    ends = (values[0], values[len(values) - 1]) if isinstance(values, Grid) else values
    return tuple(sorted({min(ends), max(ends)}))


def _ruling_out(exercise: Exercise, given: Mapping[str, Measure]) -> tuple[Condition, ...]:
    """The requirements that unphysical data miss, when the steps go on past what is physical."""
    if not exercise.requirements:
        return ()
    derivation, values = exercise.derivation, {name: datum.si for name, datum in given.items()}
    try:
        values = solutions(replace(derivation, checks=((),) * len(derivation.checks)), values)[0]
    except UnphysicalError:
        for step in (*derivation.shown, *derivation.hidden):
            if isinstance(step, Formula):
                with suppress(KeyError, *ex.UNDEFINED):
                    values[step.name] = ex.evaluate(step.expr, values)
    return tuple(condition for condition in exercise.requirements if not condition.holds(values))
