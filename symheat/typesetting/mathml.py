"""Mathematics as MathML."""

from html import escape
from typing import assert_never

from symheat.notation import atoms
from symheat.notation.spelling import is_word

_THIN = '<mspace width="0.17em"></mspace>'
_MARKS = {"dot": "˙", "ddot": "¨", "bar": "¯", "hat": "^", "tilde": "~", "vec": "→"}


def math(row: atoms.Row, *, display: bool = False) -> str:
    style = ' displaystyle="true"' * display
    return f"<math{style}>{_row(row)}</math>"


def escaped(text: str) -> str:
    """Also what Moodle would take for a gap, a formula or a file."""
    return escape(text).translate({ord(c): f"&#{ord(c)};" for c in "{}$\\@~"})


def _row(row: atoms.Row) -> str:
    return f"<mrow>{''.join(map(_atom, row))}</mrow>"


def _tag(name: str, text: str, attributes: str = "") -> str:
    return f"<{name}{attributes}>{escaped(text)}</{name}>"


def _upright(text: str) -> str:
    return _tag("mn", text) if text.isdecimal() else _tag("mi", text, ' mathvariant="normal"')


def _scripts(base: str, below: str, above: str) -> str:
    name = "msubsup" if below and above else "msub" if below else "msup"
    return f"<{name}>{base}{below}{above}</{name}>" if below or above else base


def _over(base: str, mark: str) -> str:
    return f'<mover accent="true">{base}<mo>{_MARKS[mark].replace("~", "&#126;")}</mo></mover>'


def _symbol(symbol: atoms.Symbol) -> str:
    letters = [symbol.base] if is_word(symbol) else symbol.base
    base = "".join(_upright(c) if c == "Δ" or len(c) > 1 else _tag("mi", c) for c in letters)
    base = f"<mrow>{base}</mrow>" if len(letters) > 1 else base
    marks = "″" * (symbol.primes // 2) + "′" * (symbol.primes % 2) + "∗" * symbol.stars
    return _scripts(
        _over(base, "dot") if symbol.dotted else base,
        symbol.subscript and _upright(symbol.subscript),
        marks and _tag("mo", marks, ' lspace="0" rspace="0"'),
    )


def _atom(atom: atoms.Atom) -> str:
    match atom:
        case atoms.Symbol():
            return _symbol(atom)
        case atoms.Digits(text, exponent):
            power = _scripts("<mn>10</mn>", "", _tag("mn", str(exponent).replace("-", "−")))
            return _tag("mn", text) + f"<mo>×</mo>{power}" * bool(exponent)
        case atoms.Operator(text):
            tight = ' lspace="0" rspace="0" stretchy="false"' * (text == "/")
            return _tag("mo", text, tight or ' form="infix"') if text else _THIN
        case atoms.Glyph(text):
            plain = ' stretchy="false" lspace="0" rspace="0"'
            return _tag("mi", text) if len(text) > 1 else _tag("mo", text, plain)
        case atoms.UnitText(text):
            return _THIN + _tag("mtext", text)
        case atoms.Words(text):
            return _tag("mtext", text.replace(" ", "\u00a0"))
        case atoms.Fraction(top, bottom):
            return f"<mfrac>{_row(top)}{_row(bottom)}</mfrac>"
        case atoms.Brackets(inner):
            tall = any(isinstance(part, atoms.Fraction) for part in inner)
            left, right = (_tag("mo", c, ' stretchy="false"' * (not tall)) for c in "()")
            return f"<mrow>{left}{_row(inner)}{right}</mrow>"
        case atoms.Raised(base, exponent):
            return _scripts(_row((base,)), "", _row(exponent))
        case atoms.Scripts(base, below, above):
            return _scripts(_row(base), _row(below) * bool(below), _row(above) * bool(above))
        case atoms.Accent(mark, inner):
            return _over(_row(inner), mark)
        case atoms.Radical(inner):
            return f"<msqrt>{_row(inner)}</msqrt>"
        case atoms.Boxed(inner):
            return f'<mrow style="border: 1px solid; padding: 0.2em 0.3em">{_row(inner)}</mrow>'
    assert_never(atom)
