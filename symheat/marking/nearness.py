"""When two values of a quantity count as the same."""

from symheat.bank.variants import Variant

#: Of the span of the temperatures.
_COPIED = 0.0005


def is_near(variant: Variant, name: str, value: float, target: float) -> bool:
    """A share of the key is the same share of a value that follows from the student's own."""
    return abs(value - target) <= variant.tolerance(name, target) + 1e-12 * abs(target)


def is_datum(variant: Variant, name: str, value: float) -> bool:
    """A temperature copied from the statement shows no work."""
    absolute = variant.exercise.derivation.absolute
    data = (datum.si for other, datum in variant.given.items() if other in absolute)
    return name in absolute and any(abs(value - datum) < _COPIED * variant.span for datum in data)
