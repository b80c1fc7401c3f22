"""Prose, figures and templates as HTML, for the practice page and for Moodle."""

import base64
from collections.abc import Callable, Iterator
from functools import cache
from typing import assert_never

import jinja2
from markupsafe import Markup

from symheat.documents.document import Display
from symheat.documents.fitting import break_lines
from symheat.notation.atoms import EQUALS, Row
from symheat.notation.prose import Centred, Emphasis, Items, Math, Picture, Piece, Prose
from symheat.notation.scene import Figure
from symheat.resources import shipped
from symheat.typesetting import svg
from symheat.typesetting.mathml import escaped, math
from symheat.typesetting.terminal import plain

#: In em: a piece of an equation that fits a phone.
_WIDEST_PIECE = 19

#: Where the page finds a picture, from its name and its content.
Address = Callable[[str, bytes], str]


def embedded(name: str, content: bytes) -> str:
    kind = name.rpartition(".")[2].replace("svg", "svg+xml")
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def render(template: str, address: Address, **variables: object) -> str:
    """Whatever it prints is escaped."""
    return _environment().get_template(template).render(address=address, **variables)


@cache
def _environment() -> jinja2.Environment:
    @jinja2.pass_context
    def spelled(context: jinja2.runtime.Context, value: object) -> Markup:
        match value:
            case Markup():
                return value
            case Prose(pieces):
                return Markup("".join(_piece(piece, context["address"]) for piece in pieces))
            case Math(row):
                return Markup(math(row))
            case Figure():
                return Markup(_figure(value, context["address"]))
        return Markup(escaped(str(value)))

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(shipped("templates") / "html"),
        autoescape=True,
        finalize=spelled,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters["equation"] = lambda shown: Markup(
        "<wbr>".join(math(row, display=True) for row in _pieces(shown))
    )
    return environment


def _pieces(shown: Display) -> Iterator[Row]:
    """A browser breaks no formula, so each side, and each part of a long one, is one of its own."""
    for line in break_lines([Display((), shown.left + shown.rest)], room=_WIDEST_PIECE):
        row = line.rest.row
        starts = [index for index, atom in enumerate(row) if not index or atom == EQUALS]
        yield from (row[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True))


def _figure(figure: Figure, address: Address) -> str:
    source = address(f"{figure.kind}.svg", svg.svg(figure).encode())
    style = f"width: {figure.width * 1.5:.0f}px; max-width: 94%; margin: 0.4em 2%"
    return f'<img src="{source}" alt="{escaped(_described(figure))}" style="{style}">'


def _described(figure: Figure) -> str:
    """A screen reader gets its labels too."""
    return f"{figure.description}: {'; '.join(plain(label.text) for label in figure.labels)}"


def _piece(piece: Piece, address: Address) -> str:
    def inside(text: Prose) -> str:
        return "".join(_piece(part, address) for part in text.pieces)

    match piece:
        case str():
            return escaped(piece).replace("\n", "<br><br>")
        case Math(row):
            return math(row)
        case Emphasis(inner, strong):
            tag = "strong" if strong else "em"
            return f"<{tag}>{inside(inner)}</{tag}>"
        case Items(items, numbered):
            tag = "ol" if numbered else "ul"
            return f"<{tag}>{''.join(f'<li>{inside(item)}</li>' for item in items)}</{tag}>"
        case Centred(row):
            return (
                f'<div style="text-align: center; overflow-x: auto">{math(row, display=True)}</div>'
            )
        case Picture(name, content, width, _, description):
            style = f"display: block; margin: 0.5em auto; max-width: 100%; width: {width}mm"
            return (
                f'<img src="{address(name, content)}" alt="{escaped(description)}" style="{style}">'
            )
    assert_never(piece)
