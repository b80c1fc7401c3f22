"""Text and mathematics in Typst. Text only ever stands inside a string, where nothing is markup."""

from typing import assert_never

from symheat.documents import document as doc
from symheat.documents.symbols import is_word

_OPERATORS = {"·": "dot.op", "/": "\\/", "": "thin"}
_GLYPHS = {"(": "\\(", ")": "\\)"}


def text(plain: str) -> str:
    return "#parbreak();".join(f"#{_string(part)};" for part in plain.split("\n"))


def math(row: doc.Row) -> str:
    return " ".join(map(_atom, row))


def inline(row: doc.Row) -> str:
    return f"#box(${math(row)}$);"


def _string(plain: str) -> str:
    escaped = plain.replace("\\", "\\\\").replace('"', '\\"').replace("'", "’")
    return f'"{escaped}"'


def _upright(word: str) -> str:
    """Typst would put a space beside a bare string, as beside a word."""
    return f'class("normal", upright({_string(word)}))'


def _atom(atom: doc.Atom) -> str:
    match atom:
        case doc.Symbol(base, subscript, dotted, primes, stars):
            letters = (_upright(c) if c == "Δ" else f"italic({c})" for c in base)
            spelled = _upright(base) if is_word(atom) else " ".join(letters)
            spelled = f"dot({spelled})" if dotted else spelled
            ticks = ["prime.double"] * (primes // 2) + ["prime"] * (primes % 2)
            marks = " ".join(ticks + ['class("normal", ast)'] * stars)
            scripts = [f"tr: {marks}"] * bool(marks) + [f"br: {_upright(subscript)}"] * bool(
                subscript
            )
            return f"attach({spelled}, {', '.join(scripts)})" if scripts else spelled
        case doc.Digits(digits, exponent):
            # Typst would take "4,01" for a word, and part it from a minus sign or a slash.
            spelled = ' class("normal", \\,) '.join(map(_upright, digits.split(",")))
            return spelled + (f" times 10^({exponent})" if exponent else "")
        case doc.Operator(sign):
            return _OPERATORS.get(sign, sign)
        case doc.Glyph(glyph):
            return f"op({_string(glyph)})" if glyph.isalpha() else _GLYPHS.get(glyph, glyph)
        case doc.UnitText(unit):
            return f"thin unit({_string(unit)})"
        case doc.Fraction(top, bottom):
            return f"frac({math(top)}, {math(bottom)})"
        case doc.Brackets(inner):
            return f"lr(({math(inner)}))"
        case doc.Raised(base, exponent):
            return f"attach({_atom(base)}, tr: {math(exponent)})"
        case doc.Radical(inner):
            return f"sqrt({math(inner)})"
        case doc.Boxed(inner):
            return f"answer({math(inner)})"
    assert_never(atom)
