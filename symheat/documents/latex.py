"""Text and mathematics in LaTeX, for pdflatex with T1 fonts."""

import re
import unicodedata
from functools import cache
from typing import assert_never

from symheat.documents import document as doc
from symheat.documents.symbols import GREEK, is_word
from symheat.quantities.numbers import FROM_SUPERSCRIPT

_MATH = {
    **{letter: f"\\{name}" for name, letter in GREEK.items()},
    **{"ε": r"\varepsilon", "φ": r"\varphi", "ϑ": r"\vartheta", "ϕ": r"\phi", "ς": r"\varsigma"},
    **{"≈": r"\approx", "≤": r"\leq", "≥": r"\geq", "≠": r"\neq", "≪": r"\ll", "≫": r"\gg"},
    **{"→": r"\to", "⇒": r"\Rightarrow", "∞": r"\infty", "∂": r"\partial", "∇": r"\nabla"},
    **{"√": r"\surd", "∑": r"\Sigma", "∆": r"\Delta", "∝": r"\propto", "⋅": r"\cdot", "∼": r"\sim"},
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
#: Pairs that the font would join into a dash, a quotation mark or a guillemet.
_LIGATURE = re.compile(r"([-,<>'])(?=\1)")


def text(plain: str) -> str:
    spelled = "".join("?" if (found := _character(c)) is None else found for c in plain)
    return _LIGATURE.sub(r"\1{}", spelled)


def lacks(character: str) -> bool:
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
    return None if simpler == c or any(map(lacks, simpler)) else text(simpler)


def math(row: doc.Row) -> str:
    spelled = ""
    for part in map(_atom, row):
        runs_on = part[:1].isalpha() and re.search(r"\\[A-Za-z]+$", spelled)
        spelled += f" {part}" if runs_on else part
    return spelled.strip()


def inline(row: doc.Row) -> str:
    return f"${math(row)}$"


def _upright(word: str) -> str:
    if re.fullmatch("[0-9]+", word):
        return word
    return (
        f"\\mathrm{{{word}}}" if re.fullmatch("[A-Za-z0-9,]+", word) else f"\\text{{{text(word)}}}"
    )


def _letters(base: str) -> str:
    spelled = (c if c.isascii() else _MATH.get(c) or f"\\textit{{{text(c)}}}" for c in base)
    return " ".join(spelled)


def _atom(atom: doc.Atom) -> str:
    match atom:
        case doc.Symbol(base, subscript, dotted, primes, stars):
            spelled = _upright(base) if is_word(atom) else _letters(base)
            spelled = (f"\\dot{{{spelled}}}" if dotted else spelled) + "'" * primes
            spelled += f"^{{{'*' * stars}}}" if stars else ""
            return spelled + (f"_{{{_upright(subscript)}}}" if subscript else "")
        case doc.Digits(digits, exponent):
            power = f" \\times 10^{{{exponent}}}" if exponent else ""
            return digits.replace(",", "{,}") + power
        case doc.Operator(sign):
            return _OPERATORS.get(sign, f" {sign} ")
        case doc.Glyph(glyph):
            if glyph in ("ln", "exp"):
                return f"\\{glyph}"
            return f"\\operatorname{{{glyph}}}" if glyph.isalpha() else _MATH.get(glyph, glyph)
        case doc.UnitText(unit):
            return f"\\,\\text{{{text(unit)}}}"
        case doc.Fraction(top, bottom):
            return f"\\frac{{{math(top)}}}{{{math(bottom)}}}"
        case doc.Brackets(inner):
            spelled = math(inner)
            return f"\\left({spelled}\\right)" if "\\frac" in spelled else f"({spelled})"
        case doc.Raised(base, exponent):
            return f"{_atom(base)}^{{{math(exponent)}}}"
        case doc.Radical(inner):
            return f"\\sqrt{{{math(inner)}}}"
        case doc.Boxed(inner):
            return f"\\answer{{{math(inner)}}}"
    assert_never(atom)
