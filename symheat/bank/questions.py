"""What an exercise asks."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from symheat.bank import schema
from symheat.bank.scope import Scope, usual_unit
from symheat.bank.text import Text, read_text
from symheat.bank.tolerances import Tolerance, read_tolerance
from symheat.errors import SymheatError, located
from symheat.quantities import expression as ex
from symheat.quantities.units import Unit

_MOST_POINTS = 1000


@dataclass(frozen=True)
class Question:
    unit: Unit
    points: Decimal
    text: Text | None
    #: True for a temperature.
    absolute: bool
    #: None leaves it to the exercise's, or else to the usual one.
    tolerance: Tolerance | None


def read_question(name: str, ask: schema.Ask, scope: Scope) -> Question:
    with located(f"ask.{name}"):
        asked = ex.Name(name)
        unit = scope.fitted(scope.model.asked[name] or usual_unit(scope, asked), asked, name)
        text = read_text(ask.text, scope, f"ask.{name}.text") if ask.text else None
        with located(f"ask.{name}.tolerance"):
            tolerance = None if ask.tolerance is None else read_tolerance(ask.tolerance, unit)
        return Question(unit, check_points(ask.points), text, scope.is_absolute(asked), tolerance)


def check_points(points: Decimal) -> Decimal:
    if not 0 <= points <= _MOST_POINTS:
        raise SymheatError(f"it is worth {points} points", f"Use 0 to {_MOST_POINTS}.")
    return points


def exactly(number: Decimal) -> Fraction:
    """Of points: 0.333333 can only mean a third."""
    fraction = Fraction(number)
    simple = fraction.limit_denominator(100)
    return (
        simple
        if abs(simple - fraction) < 1e-4 * simple and round(number, 3) != number
        else fraction
    )
