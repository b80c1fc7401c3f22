"""Text and mathematics in Typst. Text only ever stands inside a string, where nothing is markup."""

import re
from functools import lru_cache
from typing import assert_never

from symheat.notation import atoms
from symheat.notation.prose import Centred, Emphasis, Items, Math, Picture, Piece, Prose
from symheat.notation.scene import Figure
from symheat.notation.spelling import is_word
from symheat.typesetting import svg

_OPERATORS = {"·": "dot.op", "/": "\\/", "": "thin"}
_ACCENTS = {"ddot": "dot.double", "bar": "overline", "vec": "arrow"}
#: An empty comment parts two tokens, where a space beside a string would be printed.
_JOIN = "/**/"
#: Typst breaks a web address at its slashes, but lets a run of letters overrun the margin.
_LONG_WORD = re.compile(r"\w{36,}")


@lru_cache(maxsize=4096)
def text(plain: str) -> str:
    plain = _LONG_WORD.sub(lambda word: "\u200b".join(word[0]), plain)
    return "#parbreak();".join(f"#{_string(part)};" for part in plain.split("\n"))


def prose(words: Prose) -> str:
    return "".join(map(_piece, words.pieces))


def _piece(piece: Piece) -> str:
    match piece:
        case str():
            return text(piece)
        case Math(row):
            return inline(row)
        case Emphasis(inner, strong):
            return f"#{'strong' if strong else 'emph'}[{prose(inner)}];"
        case Items(items, numbered):
            return f"#{'enum' if numbered else 'list'}{''.join(f'[{prose(i)}]' for i in items)};"
        case Centred(row):
            return f"#figures(box($display({_group(row)})$));"
        case Picture(name, _, width):
            return f'#figures(box(image("{name}", width: {width}mm)));'
    assert_never(piece)


def figure(drawn: Figure) -> str:
    """Typst reads the lines faster as SVG than as code. They stay vectors."""
    labels = "".join(
        f", ({one.at[0]:.1f}pt, {one.at[1]:.1f}pt, {one.align}, "
        f"{'text(muted)' if one.muted else ''}[{prose(one.text)}])"
        for one in drawn.labels
    )
    sizes = ", ".join(f"{size:.1f}pt" for size in (drawn.width, drawn.height, drawn.axis))
    whole = f'drawing({sizes}, "{svg.ink(drawn)}"{labels})'
    return whole if drawn.scale == 1 else f"box(scale({drawn.scale:.1%}, reflow: true, {whole}))"


def math(row: atoms.Row) -> str:
    spelled = " ".join(map(_atom, row))
    return spelled.replace(f" {_JOIN}", _JOIN).replace(f"{_JOIN} ", _JOIN)


def inline(row: atoms.Row) -> str:
    """A plain number is set as text, which is much quicker. A box keeps the rest on one line."""
    match row[1:] if row[:1] == (atoms.MINUS_SIGN,) else row:
        case (atoms.Digits(digits, 0), atoms.UnitText(unit)):
            amount = _string(f"{'−' * (len(row) == 3)}{digits}\u202f{unit}")
            return f"#box({amount});" if "/" in unit or len(row) == 3 else f"#{amount};"
        case (atoms.Symbol(),) if len(row) == 1:
            return f"${math(row)}$"
    return f"#box(${math(row)}$);"


def _string(plain: str) -> str:
    escaped = plain.replace("\\", "\\\\").replace('"', '\\"').replace("'", "’")
    return f'"{escaped}"'


def _upright(word: str) -> str:
    """Typst would put a space beside a bare string, as beside a word."""
    if re.fullmatch(r"[0-9]+(\.[0-9]+)?", word):
        return word
    if len(word) == 1 and word.isalpha():
        return f"upright({word})"
    return f'class("normal", upright({_string(word)}))'


@lru_cache(maxsize=4096)
def _symbol(symbol: atoms.Symbol) -> str:
    base, subscript, primes, stars = symbol.base, symbol.subscript, symbol.primes, symbol.stars
    letters = (
        _upright(c) if c == "Δ" else c if c.isascii() or c.islower() else f"italic({c})"
        for c in base
    )
    spelled = _upright(base) if is_word(symbol) else " ".join(letters)
    spelled = f"dot({spelled})" if symbol.dotted else spelled
    ticks = ["prime.double"] * (primes // 2) + ["prime"] * (primes % 2)
    marks = " ".join(ticks + ['class("normal", ast)'] * stars)
    scripts = [f"tr: {marks}"] * bool(marks) + [f"br: {_upright(subscript)}"] * bool(subscript)
    return f"attach({spelled}, {', '.join(scripts)})" if scripts else spelled


def _atom(atom: atoms.Atom) -> str:
    match atom:
        case atoms.Symbol():
            return _symbol(atom)
        case atoms.Digits(digits, exponent):
            # Typst would take "4,01" for a word, and part it from a minus sign or a slash.
            spelled = ' class("normal", \\,) '.join(map(_upright, digits.split(",")))
            return spelled + (f" times 10^({exponent})" if exponent else "")
        case atoms.Operator(sign):
            return _OPERATORS.get(sign, sign)
        case atoms.Glyph(glyph):
            escape = "\\" * (glyph.isascii() or glyph in "⟨⟩")
            return f"op({_string(glyph)})" if len(glyph) > 1 else escape + glyph
        case atoms.UnitText(unit):
            return f"thin unit({_string(unit)})"
        case atoms.Fraction(top, bottom):
            return f"frac({_group(top)}, {_group(bottom)})"
        case atoms.Brackets(inner):
            return f"lr(({math(inner)}))"
        case atoms.Raised(base, exponent):
            return f"attach({_atom(base)}, tr: {math(exponent)})"
        case atoms.Radical(inner):
            return f"sqrt({_group(inner)})"
        case atoms.Boxed(inner):
            return f"answer({math(inner)})"
        case atoms.Words(words):
            return f"{_JOIN}upright({_string(words)}){_JOIN}"
        case atoms.Scripts(base, below, above):
            corners = zip(("b", "t"), (below, above), strict=True)
            scripts = [f"{corner}: {math(row)}" for corner, row in corners if row]
            return f"attach({_group(base)}, {', '.join(scripts)})"
        case atoms.Accent(mark, inner):
            return f"{_ACCENTS.get(mark, mark)}({_group(inner)})"
    assert_never(atom)


def _group(row: atoms.Row) -> str:
    """An argument cannot be left empty."""
    return math(row) or "zws"
