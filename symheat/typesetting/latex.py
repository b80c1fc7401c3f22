"""Text and mathematics in LaTeX, for pdflatex with T1 fonts."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import assert_never

from symheat.notation import atoms
from symheat.notation.prose import Centred, Emphasis, Items, Math, Picture, Piece, Prose
from symheat.notation.spelling import GREEK, is_word
from symheat.notation.tex_math import OPERATORS, SIGNS
from symheat.quantities.numbers import FROM_SUPERSCRIPT

_MATH = {
    **{letter: f"\\{name}" for name, letter in GREEK.items()},
    **{"ε": r"\varepsilon", "φ": r"\varphi", "ϑ": r"\vartheta", "ϕ": r"\phi", "ς": r"\varsigma"},
    **{"√": r"\surd", "∆": r"\Delta", "⋅": r"\cdot"},
    **{sign: f"\\{name}" for name, sign in (OPERATORS | SIGNS).items() if sign not in "…×±÷·"},
    **{"−": "-", "′": "{}'", "″": "{}''"},
}
_TEXT = {
    **{special: f"\\{special}" for special in "#$%&_{}"},
    **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"},
    **{"`": r"\textasciigrave{}", '"': r"\textquotedbl{}", "\n": "\n\n", "⌀": "Ø"},
    **{"\u00a0": "~", "\u202f": r"\,", "\u2009": r"\,", "\u2011": r"\mbox{-}", "\u200b": ""},
}
#: Beyond Latin-1, what pdflatex reads by itself.
_NATIVE = set("–—‘’‚“”„†‡•…‰‹›€™ȘșȚț") | set(map(chr, range(0x100, 0x17F))) - set("ĦħĸĿŀŉŦŧ")
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030c\u0323\u0327",
        "`'^~=u.\"rvdc",
        strict=True,
    )
)
_OPERATORS = {"−": " - ", "·": r" \cdot ", "/": "/", "": r"\,"}
_OPERATORS |= {"×": r" \times ", "±": r" \pm ", "÷": r" \div "}
_GLYPHS = _MATH | {"…": r"\ldots", "′": r"\prime"}
_COMMAND = re.compile(r"\\[A-Za-z]+$")
#: Pairs that the font would join into a dash, a quotation mark or a guillemet.
_LIGATURE = re.compile(r"([-,<>'])(?=\1)")
#: A word, such as a web address, that could overrun the margin if it were kept whole.
_LONG_WORD = re.compile(r"(\S{36,})")
_ACCENT_SLOTS = {"dot": "5F", "ddot": "7F", "bar": "16", "hat": "5E", "tilde": "7E", "vec": "17E"}
_ACCENTED = re.compile(rf"\\(?:{'|'.join(atoms.ACCENTS)})\{{")


@lru_cache(maxsize=4096)
def text(plain: str) -> str:
    parts = (
        (r"\penalty900{}" if index % 2 else "").join(map(_glyph, part))
        for index, part in enumerate(_LONG_WORD.split(plain))
    )
    return _LIGATURE.sub(r"\1{}", "".join(parts))


def _glyph(c: str) -> str:
    return f"\\noglyph{{{ord(c):X}}}" if (found := _character(c)) is None else found


def prose(words: Prose) -> str:
    return "".join(map(_piece, words.pieces))


def _piece(piece: Piece) -> str:
    match piece:
        case str():
            return text(piece)
        case Math(row):
            return inline(row)
        case Emphasis(inner, strong):
            return (r"\textbf{\boldmath{}" if strong else r"\emph{") + prose(inner) + "}"
        case Items(items, numbered):
            kind = "enumerate" if numbered else "itemize"
            lines = "".join(f"\\item\\relax {prose(item)}\n" for item in items)
            return f"\n\\begin{{{kind}}}\n{lines}\\end{{{kind}}}\n"
        case Centred(row):
            return f"\n\\figures{{$\\displaystyle {math(row)}$}}\n"
        case Picture(name, _, width):
            return f"\n\\figures{{\\includegraphics[width={width}mm]{{{name}}}}}\n"
    assert_never(piece)


def placeholders(tex: str) -> set[str]:
    """The characters that a document could not spell."""
    return {chr(int(code, 16)) for code in re.findall(r"\\noglyph\{([0-9A-F]{1,5})\}", tex)}


def _lacks(character: str) -> bool:
    return _character(character) is None


@cache
def _character(c: str) -> str | None:
    if c in _TEXT:
        return _TEXT[c]
    if c in _MATH:
        return f"\\ensuremath{{{_MATH[c]}}}"
    if " " <= c <= "~" or "\u00a1" <= c <= "ÿ" or c in _NATIVE:
        return c
    if (lowered := c.translate(FROM_SUPERSCRIPT)) != c:
        return f"\\textsuperscript{{{text(lowered.replace('-', '−'))}}}"
    simpler = unicodedata.normalize("NFKD", c)
    if unicodedata.decomposition(c).startswith("<sub>"):
        return f"\\textsubscript{{{text(simpler)}}}"
    base, marks = simpler[0], simpler[1:]
    if marks and base.isascii() and base.isalpha() and all(mark in _ACCENTS for mark in marks):
        for mark in marks:
            base = f"\\{_ACCENTS[mark]}{{{base}}}"
        return base
    return None if simpler == c or any(map(_lacks, simpler)) else text(simpler)


def math(row: atoms.Row) -> str:
    spelled = ""
    for part in map(_atom, row):
        runs_on = part[:1].isalpha() and spelled[-1:].isalpha() and _COMMAND.search(spelled)
        spelled += f" {part}" if runs_on else part
    return spelled.strip()


def inline(row: atoms.Row) -> str:
    return f"${math(row) or '{}'}$"


def _upright(word: str) -> str:
    if re.fullmatch("[0-9]+", word):
        return word
    return (
        f"\\mathrm{{{word}}}" if re.fullmatch("[A-Za-z0-9,]+", word) else f"\\text{{{text(word)}}}"
    )


def _letters(base: str) -> str:
    spelled = (c if c.isascii() else _MATH.get(c) or f"\\textit{{{text(c)}}}" for c in base)
    return " ".join(spelled)


@lru_cache(maxsize=4096)
def _symbol(symbol: atoms.Symbol) -> str:
    base, subscript, primes, stars = symbol.base, symbol.subscript, symbol.primes, symbol.stars
    spelled = _upright(base) if is_word(symbol) else _letters(base)
    spelled = (f"\\dot{{{spelled}}}" if symbol.dotted else spelled) + "'" * primes
    spelled += f"^{{{'*' * stars}}}" if stars else ""
    return spelled + (f"_{{{_upright(subscript)}}}" if subscript else "")


def _atom(atom: atoms.Atom) -> str:
    match atom:
        case atoms.Symbol():
            return _symbol(atom)
        case atoms.Digits(digits, exponent):
            power = f" \\times 10^{{{exponent}}}" if exponent else ""
            return digits.replace(",", "{,}") + power
        case atoms.Operator(sign):
            return _OPERATORS.get(sign, f" {_MATH.get(sign, sign)} ")
        case atoms.Glyph(glyph):
            if glyph in ("ln", "exp"):
                return f"\\{glyph}"
            return f"\\operatorname{{{glyph}}}" if len(glyph) > 1 else _GLYPHS.get(glyph, glyph)
        case atoms.UnitText(unit):
            return f"\\,\\mbox{{{text(unit)}}}"
        case atoms.Fraction(top, bottom):
            return f"\\frac{{{math(top)}}}{{{math(bottom)}}}"
        case atoms.Brackets(inner):
            spelled = math(inner)
            return f"\\left({spelled}\\right)" if "\\frac" in spelled else f"({spelled})"
        case atoms.Raised(base, exponent):
            return f"{_atom(base)}^{{{math(exponent)}}}"
        case atoms.Radical(inner):
            return f"\\sqrt{{{math(inner)}}}"
        case atoms.Boxed(inner):
            return f"\\answer{{{math(inner)}}}"
        case atoms.Words(words):
            return f"\\text{{{text(words)}}}"
        case atoms.Scripts(base, below, above):
            scripts = (
                f"{mark}{{{math(row)}}}"
                for mark, row in zip("_^", (below, above), strict=True)
                if row
            )
            return _nucleus(base, below) + "".join(scripts)
        case atoms.Accent(mark, inner):
            spelled = math(inner)
            # amsmath can pile accents on one letter, and fails on anything more.
            if _ACCENTED.search(spelled) and not re.fullmatch(r"\\\w+\{\\?\w+\}", spelled):
                return f'\\mathaccent"{_ACCENT_SLOTS[mark]}{{{spelled}}}'
            return f"\\{'overline' if mark == 'bar' and len(inner) > 1 else mark}{{{spelled}}}"
    assert_never(atom)


def _nucleus(base: atoms.Row, below: atoms.Row) -> str:
    """What takes the scripts. They join those that it has, where there is room."""
    match base:
        case (atoms.Glyph(),):
            return math(base)
        case (atoms.Symbol(primes=0, stars=0) as symbol,) if not (below and symbol.subscript):
            return math(base)
        case (atoms.Symbol() | atoms.Scripts(),):
            # TeX drops the braces round a lone accent, and would then see two superscripts.
            return f"{{{math(base)}{{}}}}"
    return f"{{{math(base)}}}"
