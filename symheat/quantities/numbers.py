"""Decimal numbers: read as people type them, rounded as a teacher would."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal

from symheat.errors import SymheatError

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
TO_SUPERSCRIPT = str.maketrans("0123456789-", SUPERSCRIPTS)
FROM_SUPERSCRIPT = str.maketrans(SUPERSCRIPTS + "−–", "0123456789---")
MAX_EXPONENT = 30

_WIDE = Context(prec=700, rounding=ROUND_HALF_UP)
_NUMBER = re.compile(
    r"""\s*(?P<mantissa>[-+−–]?(?:[0-9]+(?:[.,][0-9]+)?|\.[0-9]+))
    (?:[eE](?P<e>[-+−]?[0-9]{1,4})
      |\s*[x×·*]\s*10(?:(?:\^|\*\*)(?P<caret>[-+−]?[0-9]{1,4})|(?P<raised>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,4})))?
    (?![0-9.,])""",
    re.VERBOSE,
)
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")


def split_number(text: str) -> tuple[Decimal, str]:
    """The number that ``text`` starts with, and the rest of the text."""
    found = _NUMBER.match(text)
    if not found:
        raise SymheatError(
            f"'{text}' does not start with a plain number",
            "Write a number and its unit, such as '12 cm' or '6e-5 m²·K/W'.",
        )
    if re.match(r"[ '\u00a0\u202f][0-9]{3}(?![0-9])", text[found.end() :]):
        raise SymheatError(f"'{text}' has a thousands separator", "Write the digits together.")
    mantissa = found["mantissa"].translate(FROM_SUPERSCRIPT)
    if _MAYBE_THOUSANDS.fullmatch(mantissa):
        raise SymheatError(
            f"the comma in '{mantissa}' could mark decimals or thousands",
            f"Write {mantissa.replace(',', '.')} or {mantissa.replace(',', '')}.",
        )
    exponent = (found["e"] or found["caret"] or found["raised"] or "0").translate(FROM_SUPERSCRIPT)
    number = Decimal(f"{mantissa.replace(',', '.')}e{exponent}")
    return in_range(number), text[found.end() :].strip()


def in_range(number: Decimal) -> Decimal:
    """``number``, if it is of a size that a heat-transfer problem can hold."""
    if not number.is_finite() or abs(number.adjusted()) > MAX_EXPONENT:
        raise SymheatError(
            f"the number {number:.3g} is out of range",
            f"Keep magnitudes between 1e-{MAX_EXPONENT} and 1e{MAX_EXPONENT}.",
        )
    return number


def to_decimal(value: float, figures: int = 13) -> Decimal:
    """The decimal that a float stands for, without its binary noise."""
    return Decimal(f"{value:.{figures}g}")


def last_place(value: Decimal, figures: int) -> int:
    """The power of ten of the last digit kept at so many significant figures.

    Where a number is written out in full, its digits before the point are all kept: 12345 rounded
    to 12350 would claim a zero that is not there.
    """
    place = value.adjusted() - figures + 1
    return place if _is_scientific(value) else min(place, 0)


def round_at(value: Decimal, place: int) -> Decimal:
    """Round half away from zero. An exact value gains no trailing zeros, and zero has no sign."""
    rounded = value.quantize(Decimal(1).scaleb(place), context=_WIDE)
    if rounded == value:
        rounded = rounded.normalize(_WIDE)
    return rounded if rounded else abs(rounded)


def spell(value: Decimal) -> tuple[str, int]:
    """The digits to print, with a decimal point, and the power of ten that follows them."""
    exponent = value.adjusted() if _is_scientific(value) else 0
    return f"{value.scaleb(-exponent, _WIDE) if value else abs(value):f}", exponent


def as_arithmetic(value: Decimal) -> str:
    """The printed digits in a form that ``float`` reads: "0.01308", "1.25e6"."""
    digits, exponent = spell(value)
    return f"{digits}e{exponent}" if exponent else digits


def _is_scientific(value: Decimal) -> bool:
    return bool(value) and not -4 <= value.adjusted() < 5
