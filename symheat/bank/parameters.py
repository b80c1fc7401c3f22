"""A datum, the values that it may take, and the draw of one of them.

Stored exams rely on ``pick`` and ``_grid``: a change to either changes the variants of a seed.
"""

import hashlib
import json
from dataclasses import dataclass
from decimal import ROUND_CEILING, Decimal

from symheat.bank.schema import Given
from symheat.errors import SymheatError
from symheat.quantities.numbers import in_range
from symheat.quantities.units import Measure, Unit, read_measure

_FEWEST_STEPS = 10
_MOST_STEPS = 10**9


@dataclass(frozen=True)
class Grid:
    first: Decimal
    step: Decimal
    count: int

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, index: int) -> Decimal:
        if not 0 <= index < self.count:
            raise IndexError(index)
        return (self.first + index * self.step).normalize()


@dataclass(frozen=True)
class Parameter:
    nominal: Measure
    #: In the nominal value's unit.
    values: Grid | tuple[Decimal, ...]

    def draw(self, *key: str | int) -> Measure:
        return Measure(self.values[pick(len(self.values), *key)], self.nominal.unit)

    @property
    def out_of_range(self) -> bool:
        """A sign that min and max were meant in another unit."""
        values, nominal = self.values, self.nominal.number
        if not isinstance(values, Grid):
            return False
        return (
            not values.first - values.step <= nominal <= values.first + values.count * values.step
        )


def pick(count: int, *key: str | int) -> int:
    """One of 0 … count − 1, from the key alone, which ``random`` does not promise."""
    digest = hashlib.sha256(json.dumps(key, separators=(",", ":")).encode("ascii")).digest()
    return int.from_bytes(digest, "big") % count


def read_parameter(given: Given) -> Parameter:
    if given.value is None:
        raise SymheatError("'value' is missing", "Add it, or name a 'material'.")
    nominal = read_measure(given.value)
    ranged = (given.min, given.max, given.step) != (None, None, None)
    if given.choices and ranged:
        raise SymheatError("it has both choices and a range", "Keep one of the two.")
    if given.choices:
        return Parameter(nominal, tuple(map(in_range, given.choices)))
    if not ranged:
        return Parameter(nominal, (nominal.number,))
    if given.min is None or given.max is None:
        raise SymheatError("a range needs both min and max", "Add what is missing.")
    return Parameter(nominal, _grid(in_range(given.min), in_range(given.max), given.step))


def spanning(low: Decimal, high: Decimal, unit: Unit) -> Parameter:
    """Round values across a table's range, with the middle one as nominal."""
    grid = _grid(low, high, None)
    return Parameter(Measure(grid[len(grid) // 2], unit), grid)


def _grid(low: Decimal, high: Decimal, step: Decimal | None) -> Grid:
    if low > high:
        raise SymheatError(f"min ({low}) is greater than max ({high})", "Swap them.")
    if step is not None and in_range(step) <= 0:
        raise SymheatError(f"the step is {step}", "Make it greater than zero.")
    if low == high:
        return Grid(low, Decimal(0), 1)
    if step is None:
        widest = (high - low) / _FEWEST_STEPS
        rounds = (Decimal(digit).scaleb(widest.adjusted()) for digit in (5, 2, 1))
        step = next(candidate for candidate in rounds if candidate <= widest)
        low = (low / step).to_integral_value(ROUND_CEILING) * step
    if not 1 <= (steps := (high - low) / step) <= _MOST_STEPS:
        raise SymheatError(
            f"the step ({step}) is too {'large' if steps < 1 else 'small'} for the range",
            "min, max and step are all in the unit of value.",
        )
    return Grid(low, step, int(steps) + 1)


def whole_seed(seed: int) -> int:
    """7.0 or "7" would hash differently from 7, and draw other variants in silence."""
    if not hasattr(seed, "__index__"):
        raise SymheatError(f"the seed {seed!r} is not a whole number", "Use an integer.")
    return int(seed)
