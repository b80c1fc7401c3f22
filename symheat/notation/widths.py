"""How wide text and formulas are, in em of Latin Modern, erring on the wide side."""

import unicodedata
from functools import cache, lru_cache
from typing import assert_never

from symheat.notation import atoms
from symheat.notation.atoms import Atom, Row
from symheat.notation.prose import Emphasis, Prose, runs

SCRIPT = 0.75
_OPERATORS = {"+": 1.25, "−": 1.25, "·": 0.75, "/": 0.5, "": 0.17}
_RELATION = 1.35
_LETTERS = {
    character: em
    for characters, em in {
        ".,:;!'’il[]|": 0.28,
        " \u00a0fj-": 0.34,
        "rst()I·°²³": 0.4,
        "cez": 0.45,
        "0123456789ago/J": 0.51,
        "bdhknpquvxyS": 0.56,
        "m%M": 0.92,
        "W—@": 1.03,
        "…": 1.2,
    }.items()
    for character in characters
}


@lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    return sum(map(_letter_width, text))


@cache
def _letter_width(character: str) -> float:
    letter = unicodedata.normalize("NFD", character)[0]
    if unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    return _LETTERS.get(letter, 0.64 if letter.islower() else 0.79)


def width(row: Row) -> float:
    return sum(map(_atom_width, row))


def prose_width(text: Prose) -> float:
    emphatic = any(isinstance(piece, Emphasis) for piece in text.pieces)
    plain = sum(text_width(run) if isinstance(run, str) else width(run.row) for run in runs(text))
    return plain * (1.16 if emphatic else 1)


def _atom_width(atom: Atom) -> float:
    match atom:
        case atoms.Operator():
            return _OPERATORS.get(atom.text, _RELATION)
        case atoms.Digits():
            power = 2.5 + 0.42 * len(str(atom.exponent)) if atom.exponent else 0
            return text_width(atom.text) + power
        case atoms.Symbol():
            scripts = max(text_width(atom.subscript), 0.4 * atom.primes + 0.55 * atom.stars)
            return max(text_width(atom.base), 0.6) + SCRIPT * scripts + 0.08
        case atoms.Glyph(text) | atoms.UnitText(text) | atoms.Words(text):
            return text_width(text) + 0.25
        case atoms.Fraction(top, bottom):
            return max(width(top), width(bottom)) + 0.3
        case atoms.Brackets(inner) | atoms.Radical(inner) | atoms.Boxed(inner):
            tall = any(isinstance(part, atoms.Fraction) for part in inner)
            return width(inner) + (1.7 if tall else 1.0)
        case atoms.Raised(base, exponent):
            return _atom_width(base) + SCRIPT * width(exponent)
        case atoms.Scripts(base, below, above):
            return width(base) + SCRIPT * max(width(below), width(above))
        case atoms.Accent(_, inner):
            return width(inner)
    assert_never(atom)
