"""How far an answer may be from the key."""

from collections.abc import Mapping
from dataclasses import dataclass

from symheat.bank.scope import Scope
from symheat.errors import SymheatError, located
from symheat.quantities import expression as ex
from symheat.quantities.units import Unit, read_measure, read_unit

USUAL, USUAL_OF_SPAN, WIDEST = 0.02, 0.01, 0.5
#: In kelvin: the span of a problem whose temperatures are all the same.
_NO_SPAN = 10.0
_TEMPERATURES = ("initial", "ambient", "surface", "inlet", "outlet", "temperature")


@dataclass(frozen=True)
class Tolerance:
    #: In SI; or, if ``relative``, a share of the answer or of the span of the temperatures.
    amount: float
    relative: bool = True


@dataclass(frozen=True)
class Tolerances:
    """For any question that sets none of its own."""

    value: Tolerance | None = None
    temperature: Tolerance | None = None

    def of(self, *, absolute: bool) -> Tolerance | None:
        return self.temperature if absolute else self.value


def read_tolerance(text: str, unit: Unit | None) -> Tolerance:
    """A percentage; or, given the answer's ``unit``, an amount of its kind."""
    measure = read_measure(text)
    relative = measure.unit.text == "%"
    if not relative and not (unit and measure.unit.dimension == unit.dimension and unit.dimension):
        other = f', or an amount such as "0.5 {unit.text}"' if unit and unit.dimension else ""
        raise SymheatError(
            f"'{text}' is not a tolerance", f'Write a percentage such as "3 %"{other}.'
        )
    if measure.number <= 0 or (relative and measure.si > WIDEST):
        raise SymheatError(f"the tolerance is {text}", "Keep it above 0, and at most 50 %.")
    return Tolerance(measure.unit.as_difference().to_si(measure.number), relative)


def read_tolerances(value: str | None, temperature: str | None) -> Tolerances:
    with located("tolerance"):
        first = None if value is None else read_tolerance(value, None)
    with located("temperature_tolerance"):
        second = None if temperature is None else read_tolerance(temperature, read_unit("K"))
    return Tolerances(first, second)


def temperature_span(scope: Scope, values: Mapping[str, float]) -> float:
    """Of the physics and the answers, and not of a scale's zero or a comment's what-if."""
    model = scope.model
    tables = [table for p in model.processes for table in (p.slots, *p.observations)]
    names = [node.name for path in model.paths for node in path.nodes]
    names += ex.names(*(table[key] for table in tables for key in _TEMPERATURES if key in table))
    for candidates in ({*names, *model.asked}, values.keys()):
        found = [values[name] for name in candidates & values.keys() & scope.derivation.absolute]
        if found and max(found) - min(found) > 1e-9:
            return max(found) - min(found)
    return _NO_SPAN
