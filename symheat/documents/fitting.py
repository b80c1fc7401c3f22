"""Equations broken into lines. Neither engine breaks a display, so it is done here."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from symheat.documents.document import Display
from symheat.notation.atoms import (
    EQUALS,
    Atom,
    Brackets,
    Digits,
    Fraction,
    Glyph,
    Operator,
    Radical,
    Raised,
    Row,
)
from symheat.notation.formulas import in_line, slashed
from symheat.notation.prose import Math, Prose
from symheat.notation.widths import width

#: The room for a display on paper, in em: the text width, less the indent and a safety margin.
PAPER = 40.0
_WIDEST_LEFT = 8

Ruler = Callable[[Row], float]


@dataclass(frozen=True)
class Line:
    left: Math
    rest: Math
    note: Prose
    #: True where it starts in the middle of an expression.
    continued: bool


def aligned(*equations: Row) -> tuple[Display, ...]:
    """On their equals signs, or at the margin if a left side is long."""
    cuts = [equation.index(EQUALS) for equation in equations]
    displays = tuple(Display(row[:at], row[at:]) for row, at in zip(equations, cuts, strict=True))
    if any(width(display.left) > _WIDEST_LEFT for display in displays):
        return tuple(Display((), equation) for equation in equations)
    return displays


def break_lines(
    displays: Sequence[Display], ruler: Ruler = width, room: float = PAPER
) -> list[Line]:
    """Break before an equals sign where that is enough, and else before an operator."""
    room = max(room - max(ruler(display.left) for display in displays), room / 3)
    lines = []
    for display in displays:
        fits = ruler(display.rest) <= room
        rows: list[Row] = [display.rest] * fits
        for side in () if fits else _split(display.rest, (EQUALS,)):
            if rows and ruler(rows[-1] + side) <= room:
                rows[-1] += side
            elif ruler(side) <= room:
                rows.append(side)
            else:
                rows += _fill(_pieces(side, ruler, 0.9 * room), ruler, 0.95 * room)
        for index, row in enumerate(rows):
            left, note = (display.left, display.note) if index == 0 else ((), Prose())
            lines.append(Line(Math(left), Math(row), note, index > 0 and row[0] != EQUALS))
    return lines


def _split(row: Row, before: Sequence[Atom]) -> list[Row]:
    starts = [index for index, atom in enumerate(row) if index == 0 or atom in before]
    return [row[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True)]


def _fill(pieces: Iterator[Row], ruler: Ruler, room: float) -> list[Row]:
    rows: list[Row] = []
    for piece in pieces:
        if rows and ruler(rows[-1] + piece) <= room:
            rows[-1] += piece
        else:
            rows.append(piece if piece[0] != Operator("") else (Operator("·"), *piece[1:]))
    return rows


def _pieces(row: Row, ruler: Ruler, room: float) -> Iterator[Row]:
    """Terms; then factors; then what is inside a fraction or brackets that no line can hold."""
    for term in _split(row, (Operator("+"), Operator("−"))):
        if ruler(term) <= room:
            yield term
            continue
        for factor in _split(in_line(term), (Operator("·"), Operator(""), Operator("/"))):
            opened = factor if ruler(factor) <= room else _opened(factor)
            yield from [factor] if opened == factor else _pieces(opened, ruler, room)


def _opened(row: Row) -> Row:
    atoms: list[Atom] = []
    for atom in row:
        match atom:
            case Fraction():
                atoms += slashed(atom)
            case Brackets(inner):
                atoms += [Glyph("("), *inner, Glyph(")")]
            case Raised(Brackets(inner), exponent):
                atoms += [Glyph("("), *inner, Raised(Glyph(")"), exponent)]
            case Radical(inner):
                atoms.append(Raised(Brackets(inner), (Digits("1"), Operator("/"), Digits("2"))))
            case _:
                atoms.append(atom)
    return tuple(atoms)
