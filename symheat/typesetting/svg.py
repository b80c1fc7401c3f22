"""A figure as SVG."""

from collections.abc import Iterator
from html import escape
from typing import assert_never

from symheat.notation import atoms
from symheat.notation.formulas import in_line
from symheat.notation.prose import Emphasis, Prose, runs
from symheat.notation.scene import TYPE, Circle, Colour, Figure, Label, Line
from symheat.notation.spelling import is_word

#: None of these is wider than the font for which the labels were placed.
_FONTS = "'Latin Modern Roman','Times New Roman','Liberation Serif',Times,'Noto Serif',serif"
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
#: The level of the dot over a capital. Most fonts set a combining dot too low for one.
_OVER = 2
_DROPS = {0: 0.0, -1: 2.0, 1: -3.3, _OVER: -2.3}

#: Text, whether it is italic, and its level: −1 for a subscript or 1 for a superscript.
_Span = tuple[str, bool, int]


def svg(figure: Figure) -> str:
    size = f'width="{figure.width:.0f}pt" height="{figure.height:.0f}pt"'
    labels = "".join(_label(label, figure.height) for label in figure.labels)
    return (
        f'<svg {_frame(figure)} {size} role="img"><title>{escape(figure.description)}</title>'
        f'<rect width="100%" height="100%" fill="#fff"/>{_shapes(figure)}'
        f'<g font-family="{_FONTS}" font-size="{TYPE:g}">{labels}</g></svg>'
    )


def ink(figure: Figure) -> str:
    """Without its labels."""
    return f"<svg {_frame(figure)}>{_shapes(figure)}</svg>"


def _frame(figure: Figure) -> str:
    return (
        f"xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {figure.width:.1f} {figure.height:.1f}'"
    )


def _shapes(figure: Figure) -> str:
    flip = f"transform='matrix(1 0 0 -1 0 {figure.height:.1f})'"
    return (
        f"<g {flip} fill='none' stroke-linejoin='round'>{''.join(map(_shape, figure.shapes))}</g>"
    )


def _colour(colour: Colour) -> str:
    return "#{:02x}{:02x}{:02x}".format(*(round(255 * part) for part in colour))


def _shape(shape: Line | Circle) -> str:
    style = f" fill='{_colour(shape.fill)}'" if shape.fill else ""
    if pen := shape.pen:
        style += f" stroke='{_colour(pen.colour)}' stroke-width='{pen.width:g}'"
        style += f" stroke-dasharray='{' '.join(map(str, pen.dashes))}'" if pen.dashes else ""
    if isinstance(shape, Circle):
        x, y = shape.centre
        return f"<circle cx='{x:.1f}' cy='{y:.1f}' r='{shape.radius:.1f}'{style}/>"
    points = " ".join([f"{x:.2f} {y:.2f}" for x, y in shape.points])
    return f"<path d='M{points}{'z' if shape.fill else ''}'{style}/>"


def _label(label: Label, height: float) -> str:
    parts, drop = [], 0.0
    for text, italic, level in _prose(label.text):
        style = " font-style='italic'" * italic + " font-size='70%'" * (abs(level) == 1)
        style += " dx='-3.8'" * (level == _OVER)
        style += f" dy='{_DROPS[level] - drop:g}'" if _DROPS[level] != drop else ""
        parts.append(f"<tspan{style}>{escape(text)}</tspan>" if style else escape(text))
        drop = _DROPS[level]
    (x, y), grey = label.at, " fill='#595959'" * label.muted
    where = f"x='{x:.1f}' y='{height - y:.1f}' text-anchor='{_ANCHORS[label.align]}'"
    return f"<text {where}{grey}>{''.join(parts)}</text>"


def _prose(text: Prose) -> Iterator[_Span]:
    for piece in text.pieces:
        for run in runs(Prose((piece,))):
            if isinstance(run, str):
                yield run, isinstance(piece, Emphasis), 0
            else:
                yield from _row(run.row, 0)


def _row(row: atoms.Row, level: int) -> Iterator[_Span]:
    for atom in in_line(row):
        match atom:
            case atoms.Symbol(base, subscript, dotted, primes, stars):
                over = dotted and base.isupper() and not level
                yield base + atoms.ACCENTS["dot"] * (dotted and not over), not is_word(atom), level
                yield from [("˙\u2009", False, _OVER)] * over
                marks = ("″" if primes == 2 else "′" * primes) + "*" * stars
                yield from [(marks, False, level)] * bool(marks)
                yield from [(subscript, False, -1)] * bool(subscript)
            case atoms.Digits(text, exponent):
                yield text + "×10" * bool(exponent), False, level
                yield from [(str(exponent).replace("-", "−"), False, 1)] * bool(exponent)
            case atoms.Operator(text):
                yield (text if text in "·/" else f"\u00a0{text}\u00a0"), False, level
            case atoms.Glyph(text) | atoms.Words(text):
                yield text, False, level
            case atoms.UnitText(text):
                yield f"\u202f{text}", False, level
            case atoms.Brackets(inner) | atoms.Radical(inner) | atoms.Boxed(inner):
                yield "√" * isinstance(atom, atoms.Radical) + "(", False, level
                yield from _row(inner, level)
                yield ")", False, level
            case atoms.Fraction():
                yield from _row((atom,), level)
            case atoms.Raised(base, above):
                yield from (*_row((base,), level), *_row(above, 1))
            case atoms.Scripts(base, below, above):
                yield from (*_row(base, level), *_row(below, -1), *_row(above, 1))
            case atoms.Accent(mark, inner):
                for text, italic, own in _row(inner, level):
                    yield text + atoms.ACCENTS[mark] * (own == level), italic, own
            case _:
                assert_never(atom)
