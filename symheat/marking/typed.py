"""An answer as a student types it."""

import re
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from symheat.errors import SymheatError
from symheat.quantities.numbers import FROM_SUPERSCRIPT, in_range
from symheat.quantities.units import Measure, Unit, read_unit

_LONGEST = 120
_POWER = r"10 ?(?:(?:\^|\*\*) ?[({]?(?P<{0}>[-+]?[0-9]{1,3})[)}]?|(?P<{1}>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,3}))"
_NUMBER = re.compile(
    r"(?P<sign>[-+]?) ?(?:"
    + _POWER.replace("{0}", "lone").replace("{1}", "lone_raised")
    + r"|(?P<digits>[0-9]{1,3}(?:[ '’][0-9]{3})+(?:[.,][0-9]+)?|[.,]?[0-9][0-9.,]*)"
    + r"(?: ?[eE](?P<e>[-+]?[0-9]{1,3})| ?[xX×·⋅*] ?"
    + _POWER.replace("{0}", "caret").replace("{1}", "raised")
    + r")?)(?![0-9])"
)
_ABOUT = r"(?i:circa|ca\.?|about|approx\.?)"
#: What may stand before the number: the mark that keeps a cell as text, "Q =", "≈" or "about".
_LEAD = re.compile(rf"'?(?:(?:[^=0-9][^=]{{0,20}})?[=≈~≅]+)? ?{_ABOUT}?")
_TAIL = re.compile(rf"(?: {_ABOUT})?[.,;]?$")
_CLOCK = re.compile(r"([0-9]+) ?([a-z]+),? (?:e |and )?([0-9]+) ?([a-z]+)")
_PHRASES = (
    (r"(?i)^per ?cento?$", "%"),
    (r"(?i)^(?:(?:gradi|degrees?) )?centigrad[eio]$|^(?:[o˚] ?C|C ?°)$", "°C"),
    (r"(?i)^(?:gradi|degrees?|deg) *(?=[cfk])", ""),
    (r" (?:per|al|a) | all['’]", "/"),
    (r"(?i)amp[eè]re?\b", "A"),
    (r"mq(?=[KC])", "m² "),
)
_THOUSANDS = r"[1-9][0-9]{{0,2}}(?:{0}[0-9]{{3}})+"
_WORDS = {
    **{"ora": "h", "ore": "h", "giorno": "d", "giorni": "d", "minuti": "min", "secondi": "s"},
    **{"gradi": "°C", "degrees": "°C", "deg": "°C", "°": "°C", "metri": "m", "kw": "kW"},
    **{"kj": "kJ", "kwh": "kWh", "kcal": "kcal", "btu": "Btu", "mm": "mm", "cm": "cm", "kg": "kg"},
    **{"gg": "d", "die": "d", "minuto": "min", "secondo": "s", "metro": "m", "btuh": "Btu/h"},
}


@dataclass(frozen=True)
class Reading:
    measure: Measure
    #: In its own unit: half of its last digit. The zeros that end a whole number do not count.
    slack: Decimal


def is_blank(text: str | float) -> bool:
    return isinstance(text, str) and not text.strip().strip("-–—/. ")


def read_typed(
    text: str | float, asked: Unit, decimal_mark: str, *, absolute: bool = False
) -> list[Reading]:
    """The likeliest reading first; none if it is no number. ``absolute`` is for a temperature.

    >>> watt = read_unit("W")
    >>> [reading.measure.number for reading in read_typed("1,146 W", watt, ".")]
    [Decimal('1146'), Decimal('1.146')]
    """
    try:
        if not isinstance(text, str):
            number = in_range(Decimal(f"{text:.15g}"))
            return [_reading(number, unit) for unit in _units("", asked)]
        return _read(text, asked, decimal_mark, absolute) if len(text) <= _LONGEST else []
    except SymheatError:
        return []


def _read(text: str, asked: Unit, decimal_mark: str, absolute: bool) -> list[Reading]:
    tidy = " ".join(re.sub("[−–—‒‐‑]", "-", text).split())
    lead = _LEAD.match(tidy)
    tidy = _TAIL.sub("", tidy[lead.end() if lead else 0 :].strip(), count=1)
    if clock := _CLOCK.fullmatch(tidy):
        return _duration(*clock.groups())
    money = tidy[:1] if tidy[:1] in ("€", "$", "£") else ""
    found = _NUMBER.match(tidy := tidy.removeprefix(money).strip())
    if not found:
        return []
    units = _units(money + tidy[found.end() :].strip(), asked)
    units = [unit if absolute else unit.as_difference() for unit in units]
    powers = (found[key] for key in ("lone", "lone_raised", "e", "caret", "raised"))
    power = next(filter(None, powers), "").translate(FROM_SUPERSCRIPT)
    spellings = _spellings(found["digits"] or "1", decimal_mark, scientific=bool(power))
    numbers = (Decimal(f"{found['sign']}{digits}e{power or 0}") for digits in spellings)
    return [_reading(in_range(number), unit) for number in numbers for unit in units]


def _duration(whole: str, large: str, rest: str, small: str) -> list[Reading]:
    """Such as "70 h 40 min", in the smaller unit."""
    second = read_unit("s")
    first, last = _unit(large, second), _unit(small, second)
    if not (first.dimension == last.dimension == second.dimension and first.size > last.size):
        return []
    return [_reading(Decimal(int(whole) * round(first.size / last.size) + int(rest)), last)]


def _spellings(digits: str, decimal_mark: str, *, scientific: bool) -> list[str]:
    """With a point for decimals and nothing between thousands."""
    grouped = re.search("[ '’]", digits)
    digits = re.sub("[ '’]", "", digits).removesuffix(".")
    found = []
    for point in sorted(".,", key=lambda mark: mark != decimal_mark):
        other = re.escape("," if point == "." else ".")
        whole = "[0-9]*" if scientific or grouped else f"[0-9]*|{_THOUSANDS.format(other)}"
        if re.fullmatch(rf"(?:{whole})(?:{re.escape(point)}[0-9]+)?", digits):
            found.append(re.sub(other, "", digits).replace(",", "."))
    return list(dict.fromkeys(found))


def _units(text: str, asked: Unit) -> list[Unit]:
    """The likeliest first; none where what follows the number may be no unit at all."""
    unit = _unit(text, asked)
    if unit.dimension != asked.dimension:
        # "21°2", "18.7-", a date such as "5-mag", and "90 W in" all parse as units.
        start, *words = text.split()
        prose = words and all(len(word) > 1 and word.isalpha() for word in words)
        if re.match("-|°[0-9]", text) or (
            prose and _unit(start, asked).dimension == asked.dimension
        ):
            return []
    elif not text and asked.text == "%":
        # A share may be written, and a spreadsheet stores it, as a fraction.
        return [unit, read_unit("1")]
    elif re.match("m[wj]", text):
        return [unit, _unit(text[:2].upper() + text[2:], asked)]
    return [unit]


def _unit(text: str, asked: Unit) -> Unit:
    """As typed; or in other letter cases or the singular, where that alone makes it fit."""
    text = text[1:-1] if text[:1] + text[-1:] in ("[]", "()") and "(" not in text[1:] else text
    if not text:
        return asked
    for phrase, symbol in _PHRASES:
        text = re.sub(phrase, symbol, text)
    words = re.sub(r"[A-Za-z]+|°(?![ ]?[A-Za-z])", lambda w: _WORDS.get(w[0].lower(), w[0]), text)
    capitals = re.sub(r"w|j|k(?![A-Za-z])|(?<![A-Za-z])[cf]\b", lambda c: c[0].upper(), words)
    units = []
    # "a" is a year and "amps" an attometre per second, unless a current is asked for.
    others = (text.lower(), re.sub(r"(?<=[a-z]{3})s\b", "", text.lower()))
    last = text[:-1] + text[-1:].upper()
    for spelling in (text, words, capitals, capitals.replace("M", "m"), last, *others):
        with suppress(SymheatError):
            units.append(read_unit(spelling))
            if units[-1].dimension == asked.dimension:
                return units[-1]
    return units[0] if units else read_unit(text)


def _reading(number: Decimal, unit: Unit) -> Reading:
    whole = number == number.to_integral_value() and int(number.as_tuple().exponent) == 0
    place = (number.normalize() if whole else number).as_tuple().exponent
    return Reading(Measure(number, unit), Decimal(5).scaleb(int(place) - 1))
