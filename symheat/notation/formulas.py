"""Arithmetic laid out as a textbook sets it, with symbols or with numbers in their place."""

from collections.abc import Callable
from decimal import Decimal
from itertools import pairwise
from typing import assert_never

from symheat.notation.atoms import (
    EQUALS,
    MINUS_SIGN,
    Atom,
    Brackets,
    Digits,
    Fraction,
    Glyph,
    Operator,
    Radical,
    Raised,
    Row,
    Symbol,
    UnitText,
)
from symheat.notation.spelling import is_word
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.quantities.numbers import spell

Leaf = Callable[[ex.Name | ex.Number], Row]

_PI = Symbol("π")
_DOT, _BESIDE, _SLASH = Operator("·"), Operator(""), Operator("/")
_ADDING = (Operator("+"), Operator("−"))


def number_row(value: Decimal, decimal_mark: str, unit: str = "") -> Row:
    digits, exponent = spell(abs(value))
    row: Row = (Digits(digits.replace(".", decimal_mark), exponent),)
    return (MINUS_SIGN,) * (value < 0) + row + (UnitText(unit),) * bool(unit)


def lay_out(expr: Expr, leaf: Leaf, *, numeric: bool = False) -> Row:
    def inside(part: Expr, *looser: type) -> Row:
        row = lay(part)
        return (Brackets(row),) if isinstance(part, looser) or row[0] == MINUS_SIGN else row

    def lay(part: Expr) -> Row:
        match part:
            case ex.Name() | ex.Number():
                return leaf(part)
            case ex.Pi():
                return (_PI,)
            case ex.Negative(operand):
                return (MINUS_SIGN, *inside(operand, ex.Sum))
            case ex.Sum((first, *terms)):
                row = lay(first)
                for term in terms:
                    subtracted = isinstance(term, ex.Negative)
                    operand = ex.minus(term) if subtracted else term
                    row += (_ADDING[subtracted], *inside(operand, ex.Sum))
                return row
            case ex.Sum():
                return leaf(ex.ZERO)
            case ex.Product(factors):
                rows = [inside(factor, ex.Sum) for factor in factors]
                row = rows[0]
                for before, after in pairwise(rows):
                    row += (_times(before[-1], after[0], numeric), *after)
                return row
            case ex.Quotient(top, bottom):
                return (Fraction(in_line(lay(top)), in_line(lay(bottom))),)
            case ex.Power(base, exponent):
                return (Raised(_base(lay(base)), in_line(lay(exponent))),)
            case ex.Call("sqrt", argument):
                return (Radical(lay(argument)),)
            case ex.Call("W₀" | "W₋₁" as branch, argument):
                return (Symbol("W", "0" if branch == "W₀" else "−1"), Brackets(lay(argument)))
            case ex.Call(function, argument):
                return (Glyph(function), Brackets(lay(argument)))
            case ex.Choice():
                raise AssertionError("a variant's steps are settled")
        assert_never(part)

    return lay(expr)


def in_line(row: Row) -> Row:
    """The row with a slash for each fraction line."""
    flat: list[Atom] = []
    for atom, following in pairwise((*row, EQUALS)):
        match atom:
            case Fraction():
                slash = slashed(atom)
                flat += [Brackets(slash)] if following in (_DOT, _BESIDE) else slash
            case Brackets(inner) | Radical(inner):
                flat.append(type(atom)(in_line(inner)))
            case Raised(base, exponent):
                flat.append(Raised(in_line((base,))[0], exponent))
            case _:
                flat.append(atom)
    return tuple(flat)


def slashed(fraction: Fraction) -> Row:
    top, bottom = fraction.top, fraction.bottom
    if any(atom in (*_ADDING, _SLASH, MINUS_SIGN) or isinstance(atom, UnitText) for atom in top):
        top = (Brackets(top),)
    is_call = len(bottom) == 2 and isinstance(bottom[1], Brackets) and bottom[0] != MINUS_SIGN
    is_differential = len(bottom) == 2 and bottom[0] in (Symbol("d"), Symbol("∂"))
    if (len(bottom) > 1 and not is_call and not is_differential) or _has_exponent(bottom[0]):
        bottom = (Brackets(bottom),)
    return (*top, _SLASH, *bottom)


def _has_exponent(atom: Atom) -> bool:
    return isinstance(atom, Digits) and atom.exponent != 0


def _base(row: Row) -> Atom:
    match row:
        case (Symbol(primes=0, stars=0) | Digits(exponent=0) as atom,):
            return atom
    return Brackets(row)


def _times(before: Atom, after: Atom, numeric: bool) -> Operator:
    """A dot wherever two factors side by side could be misread."""
    if after == _PI and isinstance(before, Digits) and not before.exponent:
        return _BESIDE
    before, after = (atom.base if isinstance(atom, Raised) else atom for atom in (before, after))
    wordy = any(isinstance(atom, Symbol) and is_word(atom) for atom in (before, after))
    unclear = isinstance(after, Digits | Fraction) or isinstance(before, UnitText)
    return _DOT if numeric or wordy or unclear or _has_exponent(before) else _BESIDE
