"""Units as textbooks write them.

Pint supplies sizes and dimensions, but sees only single, checked words: its own parser would read
``W/mK`` as watts per millikelvin, and it evaluates arithmetic.
"""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

import pint
from pint.util import UnitsContainer

from symheat.errors import SymheatError, suggest
from symheat.quantities.numbers import FROM_SUPERSCRIPT, TO_SUPERSCRIPT, split_number, to_decimal

Dimension = UnitsContainer
DIMENSIONLESS = Dimension()
TEMPERATURE = Dimension({"[temperature]": 1})

# Printed symbol -> Pint's name, where the two differ or the symbol may be run together ("W/mK").
_PINT_NAMES = {
    **{symbol: symbol for symbol in ("m", "cm", "mm", "ft", "kg", "g", "lb", "s", "W", "J", "K")},
    "°C": "degC",
    "°F": "degF",
    "°R": "degR",
    "h": "hour",
    "in": "inch",
    "d": "day",
    "L": "liter",
    "µm": "micrometer",
    "kWh": "kWh",
    "%": "percent",
    # Engineering tables use the International Table calorie; Pint's "cal" is the thermochemical.
    "cal": "cal_it",
    "kcal": "kcal_it",
}
_SPELLINGS = {
    **{name: symbol for symbol, name in _PINT_NAMES.items()},
    **dict.fromkeys(("C", "celsius", "degree_Celsius"), "°C"),
    **dict.fromkeys(("F", "fahrenheit", "degree_Fahrenheit"), "°F"),
    **dict.fromkeys(("°K", "kelvin"), "K"),
    **dict.fromkeys(("um", "μm"), "µm"),
    **dict.fromkeys(("hr", "hours"), "h"),
    **dict.fromkeys(("Kcal", "kilocalorie"), "kcal"),
    "calorie": "cal",
    "BTU": "Btu",
    "l": "L",
    **dict.fromkeys(("Ω", "\u2126"), "ohm"),
}
#: Each is a dimension of its own, so that none is ever converted into another.
_CURRENCIES = {"€": "euro", "$": "dollar", "£": "sterling"}
_PINT_NAMES |= _CURRENCIES
_SPELLINGS |= {"EUR": "€", "euro": "€", "USD": "$", "GBP": "£"}
_ZEROS = {"°C": Decimal("273.15"), "°F": Decimal("459.67")}
_COMMON = (*_PINT_NAMES, "kW", "MW", "kJ", "MJ", "Btu", "min", "Pa")
#: Those that ``common_units.txt`` defines.
_QUICK = (
    *("m", "cm", "mm", "µm", "s", "min", "h", "d", "kg", "g", "L", "K", "°C", "%"),
    *("J", "kJ", "W", "kW", "Pa", "V", "ohm", *_CURRENCIES),
)
# How a dimension is written when nobody chose a unit for it.
_USUAL = (
    *("W", "W/m", "W/m²", "W/m³", "W/K", "W/(m·K)", "W/(m²·K)", "K/W", "m·K/W", "m²·K/W"),
    *("J", "J/m²", "J/K", "J/kg", "J/(kg·K)", "J/(m³·K)", "Pa"),
    *("W/(m²·K⁴)", "W/(m·K²)", "W/kg", "J/m", "J/(m²·K)", "V", "ohm", "ohm·m", "ohm/m"),
    *(money + per for money in _CURRENCIES for per in ("/J", "/kg", "/s", "/m", "/m²", "/m³")),
)
_BASES = {
    **{f"[{name}]": symbol for symbol, name in _CURRENCIES.items()},
    "[mass]": "kg",
    "[length]": "m",
    "[time]": "s",
    "[temperature]": "K",
    "[current]": "A",
    "[substance]": "mol",
    "[luminosity]": "cd",
}
_POWER = r"-?[0-9](?:\.[0-9]{1,3})?"
_FACTOR = re.compile(
    r"(?P<word>[%€$£]|°?[A-Za-zµμΩ\u2126_]+(?:°[CFK])?)"
    rf"(?:(?:\^|\*\*)(?:\((?P<a>{_POWER})\)|(?P<b>{_POWER}))|(?P<c>-?[0-9]|⁻?[¹²³⁴⁵⁶⁷⁸⁹]))?(?![0-9])"
)
_RUN_TOGETHER = re.compile("|".join(sorted(map(re.escape, _PINT_NAMES), key=len, reverse=True)))


@dataclass(frozen=True)
class Unit:
    """A unit, with all that is needed to convert and print it without Pint."""

    text: str
    pint_name: str
    dimension: Dimension
    size: Decimal
    #: Absolute zero lies this many degrees below the scale's zero. Only a lone °C or °F has one.
    zero: Decimal = Decimal(0)

    def to_si(self, number: Decimal) -> float:
        return float((number + self.zero) * self.size)

    def from_si(self, value: float, figures: int = 13) -> Decimal:
        return to_decimal(value / float(self.size), figures) - self.zero

    def as_difference(self) -> "Unit":
        """The unit as it measures a drop: 2 °C is then 2 K."""
        if not self.zero:
            return self
        return replace(self, zero=Decimal(0), pint_name=f"delta_{self.pint_name}")

    @property
    def is_difference(self) -> bool:
        return self.dimension == TEMPERATURE and self.pint_name.startswith("delta_")


@dataclass(frozen=True)
class Measure:
    """A number and its unit, exactly as a sheet prints them."""

    number: Decimal
    unit: Unit

    @property
    def si(self) -> float:
        return self.unit.to_si(self.number)


def read_measure(text: str) -> Measure:
    number, unit = split_number(text)
    return Measure(number, read_unit(unit))


@cache
def read_unit(text: str) -> Unit:
    """Read ``W/(m²·K)``, ``W/m2K``, ``W/(m**2*K)`` or ``W m^-2 K^-1`` as the same unit."""
    tidy = text.strip().replace("º", "°").replace("℃", "°C").replace("° ", "°").replace("−", "-")
    tidy = re.sub(r"\b([cm]?m)([qc])\b", lambda m: m[1] + "²³"[m[2] == "c"], tidy)  # Italian mq, mc
    if tidy in ("", "1", "-", "dimensionless"):
        return _compose(())
    # As in textbooks, all that follows a slash is below the line: W/m·K is W/(m·K).
    top, *bottoms = tidy.split("/")
    powers = [] if top.strip() == "1" else _powers(top, text)
    for bottom in bottoms:
        powers += [(symbol, -power) for symbol, power in _powers(bottom, text)]
    unit = _compose(tuple(powers))
    return unit.as_difference() if tidy.startswith("delta_") else unit


@cache
def si_unit(dimension: Dimension) -> Unit:
    """The coherent SI unit in which a worked solution carries this dimension."""
    for text in _USUAL:
        if read_unit(text).dimension == dimension:
            return read_unit(text)
    powers = exponents(dimension)
    return _compose(
        tuple((symbol, powers[base]) for base, symbol in _BASES.items() if base in powers)
    )


def exponents(dimension: Dimension) -> dict[str, float]:
    return {base: complex(power).real for base, power in dimension.items()}


def describe(dimension: Dimension) -> str:
    """A dimension as an error message names it."""
    return f"in {si_unit(dimension).text}" if dimension else "a pure number"


@cache
def _small_registry() -> "pint.UnitRegistry[Any]":
    return pint.UnitRegistry(str(Path(__file__).with_name("common_units.txt")))


@cache
def _registry() -> "pint.UnitRegistry[Any]":
    registry: pint.UnitRegistry[Any] = pint.UnitRegistry()
    for name in _CURRENCIES.values():
        registry.define(f"{name} = [{name}]")
    return registry


def _powers(part: str, whole: str) -> list[tuple[str, float]]:
    part = part.strip()
    if part.startswith("(") and part.endswith(")"):
        part = part[1:-1]
    factors = list(_FACTOR.finditer(part))
    if len(whole) > 80 or not factors or _FACTOR.sub("", part).strip(" \t\u00a0\u202f*·⋅.-"):
        raise SymheatError(f"cannot read the unit '{whole}'", "Write it like W/(m²·K) or W/(m2 K).")
    powers: list[tuple[str, float]] = []
    for factor in factors:
        *leading, last = _symbols(factor["word"])
        power = float(
            (factor["a"] or factor["b"] or factor["c"] or "1").translate(FROM_SUPERSCRIPT)
        )
        powers += [
            *((symbol, 1) for symbol in leading),
            (last, int(power) if power.is_integer() else power),
        ]
    return powers


def _symbols(word: str) -> list[str]:
    """The symbols in one word: usually one, but "mK" is a metre times a kelvin."""
    word = word.removeprefix("delta_").replace("°K", "K")
    word = _SPELLINGS.get(word, word)
    if word in _PINT_NAMES or word in _QUICK:
        return [word]
    if word in ("k", "mk"):  # Pint would take it for Boltzmann's constant
        raise SymheatError(f"unknown unit '{word}'", "The kelvin is a capital K.")
    pieces = _RUN_TOGETHER.findall(re.sub(r"(?<=[a-z])([CF])$", r"°\1", word))
    whole = "".join(pieces).replace("°", "") == word.replace("°", "")
    if whole and pieces and pieces[-1] in ("K", "°C", "°F"):
        return pieces
    try:
        registry = _registry()
        name = registry.get_name(word)
        if name and registry.Quantity(0, name).to_base_units().magnitude == 0:
            symbol = registry.get_symbol(name)
            return [symbol if symbol.isascii() and symbol not in _SPELLINGS else word]
    except pint.PintError:
        pass
    raise SymheatError(
        f"unknown unit '{word}'", f"{suggest(word, _COMMON)}Put a space or · between two units."
    )


def _compose(powers: tuple[tuple[str, float], ...]) -> Unit:
    alone = len(powers) == 1 and powers[0][1] == 1
    size, dimension = Decimal(1), DIMENSIONLESS
    named = []
    for symbol, power in powers:
        name = _PINT_NAMES.get(symbol, symbol)
        step = f"delta_{name}" if symbol in _ZEROS else name
        one = (
            (_small_registry() if symbol in _QUICK else _registry())
            .Quantity(1.0, step)
            .to_base_units()
        )
        size *= to_decimal(one.magnitude, 15) ** to_decimal(power)
        dimension *= one.dimensionality**power
        if symbol not in _CURRENCIES:  # a user's own Pint knows no money
            named.append((name if alone else step, power))
    return Unit(
        text=_write(powers, pretty=True),
        pint_name=_write(tuple(named), pretty=False) or "dimensionless",
        dimension=dimension,
        size=size,
        zero=_ZEROS.get(powers[0][0], Decimal(0)) if alone else Decimal(0),
    )


def _write(powers: tuple[tuple[str, float], ...], *, pretty: bool) -> str:
    def factor(symbol: str, power: float) -> str:
        symbol = "Ω" if pretty and symbol == "ohm" else symbol
        if power == 1:
            return symbol
        if pretty and power == int(power):
            return symbol + f"{power:g}".translate(TO_SUPERSCRIPT)
        return f"{symbol}{'^' if pretty else '**'}{power:g}"

    times = "·" if pretty else "*"
    top = times.join(factor(symbol, power) for symbol, power in powers if power > 0)
    bottom = [factor(symbol, -power) for symbol, power in powers if power < 0]
    if not bottom:
        return top
    if pretty and not top:  # after a number, 1/K would read as one more digit
        return times.join(factor(symbol, power) for symbol, power in powers)
    return f"{top or 1}/" + (bottom[0] if len(bottom) == 1 else f"({times.join(bottom)})")
