"""Which slip, if any, lies behind a wrong answer."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property

from symheat.bank.variants import Variant
from symheat.marking.nearness import is_datum, is_near
from symheat.marking.rework import upstream
from symheat.marking.slips import Slip, slips
from symheat.marking.typed import Reading
from symheat.quantities import expression as ex
from symheat.quantities.units import Unit, read_unit
from symheat.solver import fields

#: A slip must fit more closely than an answer, or wild guesses would be diagnosed.
_MARGIN, _MARGIN_OF_SPAN = 0.006, 0.003
#: What is further off than this is a guess, however few its digits.
_ROUNDED, _ROUNDED_OF_SPAN = 0.1, 0.05
_LENGTH, _AREA = read_unit("m").dimension, read_unit("m²").dimension
#: The power of an area or a length that turns each into the other kind.
_PER_EXTENT = {read_unit(u).dimension: p for u, p in (("W", -1), ("W/m²", 1), ("W/m", 1))}


class Diagnoser:
    """``earlier`` is always the student's values before this one, in SI."""

    def __init__(self, variant: Variant) -> None:
        self.variant = variant
        self.absolute = variant.exercise.derivation.absolute

    def candidates(self, name: str, unit: Unit) -> list[Slip]:
        """Each slip that would make this answer wrong, the likelier first."""
        key, tolerance = self.variant.values[name], self.variant.tolerance(name)
        return [
            slip
            for slip in (*self._slips, *self._last_slips(name, unit))
            # Anyone may answer 0, for any reason.
            if slip.values.get(name) and tolerance < abs(slip.values[name] - key) < math.inf
        ]

    def margin(self, name: str, value: float) -> float:
        """How near to a slip's value an answer must be."""
        if name in self.absolute:
            return _MARGIN_OF_SPAN * max(self.variant.span, abs(value - self.variant.values[name]))
        return _MARGIN * abs(value)

    def reach(self, name: str) -> float:
        """How far rounding may be blamed."""
        if name in self.absolute:
            return _ROUNDED_OF_SPAN * self.variant.span
        return _ROUNDED * abs(self.variant.values[name])

    def diagnose(
        self, name: str, unit: Unit, reading: Reading, earlier: Mapping[str, float]
    ) -> tuple[Slip, ...]:
        """The likeliest slip, and then any other that gives the same number."""
        value, key = reading.measure.si, self.variant.values[name]
        slack = float(reading.slack * reading.measure.unit.size)
        candidates = self.candidates(name, unit)
        # This answer was worked out from these, so its slip must be theirs too.
        binding = earlier.keys() & (
            earlier.keys() if is_datum(self.variant, name, value) else upstream(self.variant, name)
        )
        fitting = []
        for slip in candidates:
            miss, margin = abs(value - slip.values[name]), self.margin(name, slip.values[name])
            # Too few digits tell no slip from another, unless they are all that it has.
            margin = max(margin, slack) if slack <= 3 * margin else margin / 10
            if miss <= margin and not (against := self._against(slip, earlier)) & binding:
                fitting.append((bool(against), round(max(miss - slack, 0) / margin, 2), slip))
        if not fitting:
            rounded = abs(value - key) <= min(slack * (1 + 1e-9), self.reach(name))
            return (Slip("rounding", {}),) if rounded and reading.measure.number else ()
        best = min(fitting, key=lambda entry: entry[:2])[2]
        doubts = self._against(best, earlier)
        others = [slip for slip in candidates if self._against(slip, earlier) <= doubts]
        return self.with_rivals(name, best, others)

    def with_rivals(self, name: str, slip: Slip, others: list[Slip]) -> tuple[Slip, ...]:
        """The slip, and one of each other kind that cannot be told from it."""
        value, kinds = slip.values[name], dict[str, Slip]()
        for other in (slip, *others):
            if abs(other.values[name] - value) <= self.margin(name, value):
                kinds.setdefault("film" if other.id == "films" else other.id, other)
        return tuple(kinds.values())

    def of_dimension(self, name: str, unit: Unit, reading: Reading) -> Slip:
        """For an answer whose unit measures something else."""
        ratio = reading.measure.unit.dimension / unit.dimension
        if ratio in (read_unit(text).dimension for text in ("m²", "1/m²", "m", "1/m")):
            for slip in (slip for slip in self.candidates(name, unit) if slip.id == "flux"):
                wrong = slip.values[name]
                if abs(reading.measure.si - wrong) <= 3 * self.margin(name, wrong):
                    return slip
        return Slip("dimension", {})

    @cached_property
    def _slips(self) -> list[Slip]:
        return slips(self.variant)

    def _against(self, slip: Slip, earlier: Mapping[str, float]) -> set[str]:
        """The earlier values that this slip would not have given."""
        return {
            name
            for name in earlier.keys() & slip.values.keys()
            if not is_near(self.variant, name, earlier[name], slip.values[name])
        }

    def _last_slips(self, name: str, unit: Unit) -> Iterator[Slip]:
        """Those made in writing down a result that was right."""
        values, derivation = self.variant.values, self.variant.exercise.derivation
        key = values[name]

        def written(slip: str, number: float) -> Slip:
            return Slip(slip, {name: (number + float(unit.zero)) * float(unit.size)})

        number = key / float(unit.size) - float(unit.zero)
        yield written("sign", -number)
        if unit.dimension == read_unit("K").dimension:
            yield from (written("kelvin", number + shift) for shift in (273.15, -273.15))
        if name in self.absolute:
            return
        if power := _PER_EXTENT.get(unit.dimension):
            yield from (Slip("flux", {name: key * size**power}) for size in self._extents())
        for member in derivation.members:
            if member.site.path.geometry.curved and member.site.symbols.get("s") == ex.Name(name):
                yield Slip("radius", {name: fields.local(member, values)["r_1"] + key})
        powers = (3, 6, 1, 2) if unit.dimension == _LENGTH else (3, 6) if unit.dimension else (2,)
        yield from (
            written("prefix", number * 10.0**p) for power in powers for p in (power, -power)
        )
        yield written("unit", key)

    def _extents(self) -> Iterator[float]:
        """The areas and the pipes' lengths: in SI, and as the sheet prints them."""
        exercise, values, given = self.variant.exercise, self.variant.values, self.variant.given
        areas = (ex.Name(n) for n in values if exercise.derivation.dimensions.get(n) == _AREA)
        lengths = filter(None, (path.sizes.get("length") for path in exercise.model.paths))
        for extent in (*areas, *lengths):
            sizes = [ex.evaluate(extent, values)]
            if isinstance(extent, ex.Name) and extent.name in given:
                sizes.append(float(given[extent.name].number))
            yield from filter(None, dict.fromkeys(sizes))
