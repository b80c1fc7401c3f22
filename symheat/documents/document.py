"""A page as plain records, laid out once. Each writer only spells them in its own markup."""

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
    """One of = + − · /, or nothing for a product written by juxtaposition."""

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


Atom = (
    Symbol | Digits | Operator | Glyph | UnitText | Fraction | Brackets | Raised | Radical | Boxed
)
Row = tuple[Atom, ...]

EQUALS = Operator("=")
MINUS_SIGN = Glyph("−")


@dataclass(frozen=True)
class Math:
    row: Row


@dataclass(frozen=True)
class Prose:
    """Text, which stays text in every output, and mathematics. "\\n" ends a paragraph."""

    pieces: tuple[str | Math, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.pieces)


def prose(*parts: str | Math | Prose, between: str = "") -> Prose:
    pieces: list[str | Math] = []
    for part in filter(None, parts):
        own = part.pieces if isinstance(part, Prose) else (part,)
        for piece in (between, *own) if pieces and between else own:
            if pieces and isinstance(piece, str) and isinstance(pieces[-1], str):
                pieces[-1] += piece
            else:
                pieces.append(piece)
    return Prose(tuple(pieces))


@dataclass(frozen=True)
class Display:
    """An equation on lines of its own. Those of a paragraph are aligned between the two rows."""

    left: Row
    rest: Row
    note: Prose = Prose()


@dataclass(frozen=True)
class Paragraph:
    text: Prose
    displays: tuple[Display, ...]
    #: The numbers of the questions that it answers.
    marker: str = ""
    heading: Prose = Prose()


@dataclass(frozen=True)
class Datum:
    value: Math
    label: Prose


@dataclass(frozen=True)
class Question:
    marker: str
    text: Prose
    symbol: Math
    unit: str
    points: str


@dataclass(frozen=True)
class Table:
    """Two rows, each with its heading."""

    caption: Prose
    headings: tuple[Prose, Prose]
    columns: tuple[tuple[Math, Math], ...]


@dataclass(frozen=True)
class Problem:
    """An exercise as a sheet shows it. It holds no answer."""

    number: str
    title: Prose
    points: str
    statement: Prose
    #: What a student needs and the statement leaves out.
    supplement: Prose
    tables: tuple[Table, ...]
    questions: tuple[Question, ...]


@dataclass(frozen=True)
class Worked:
    problem: Problem
    data: tuple[Datum, ...]
    assumptions: Prose
    steps: tuple[Paragraph, ...]
    comment: Prose


@dataclass(frozen=True)
class Chapter:
    """One derivation."""

    number: str
    title: Prose
    steps: tuple[Paragraph, ...]
