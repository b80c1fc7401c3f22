"""A formula as a row of atoms. Each writer only spells them in its own markup."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Symbol:
    base: str
    subscript: str = ""
    dotted: bool = False
    primes: int = 0
    #: One for each what-if case up to its own.
    stars: int = 0


@dataclass(frozen=True)
class Digits:
    """A number without its sign, with the language's decimal mark."""

    text: str
    exponent: int = 0


@dataclass(frozen=True)
class Operator:
    """A sign between two terms, or nothing for a product written by juxtaposition."""

    text: str


@dataclass(frozen=True)
class Glyph:
    """A sign, a function's name, or a bracket of fixed size."""

    text: str


@dataclass(frozen=True)
class UnitText:
    text: str


@dataclass(frozen=True)
class Fraction:
    top: Row
    bottom: Row


@dataclass(frozen=True)
class Brackets:
    inner: Row


@dataclass(frozen=True)
class Raised:
    base: Atom
    exponent: Row


@dataclass(frozen=True)
class Radical:
    inner: Row


@dataclass(frozen=True)
class Boxed:
    inner: Row


@dataclass(frozen=True)
class Words:
    """Upright text within an author's formula."""

    text: str


@dataclass(frozen=True)
class Scripts:
    base: Row
    below: Row
    above: Row


@dataclass(frozen=True)
class Accent:
    """``mark`` is dot, ddot, bar, hat, tilde or vec."""

    mark: str
    inner: Row


Atom = (
    Symbol
    | Digits
    | Operator
    | Glyph
    | UnitText
    | Fraction
    | Brackets
    | Raised
    | Radical
    | Boxed
    | Words
    | Scripts
    | Accent
)
Row = tuple[Atom, ...]

EQUALS = Operator("=")
MINUS_SIGN = Glyph("−")


#: The combining character that stands for each accent.
ACCENTS = {
    "dot": "\u0307",
    "ddot": "\u0308",
    "bar": "\u0304",
    "hat": "\u0302",
    "tilde": "\u0303",
    "vec": "\u20d7",
}
