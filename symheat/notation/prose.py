"""Running text, with the formulas, emphasis, lists and pictures in it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from symheat.notation.atoms import Row


@dataclass(frozen=True)
class Math:
    row: Row


@dataclass(frozen=True)
class Emphasis:
    inner: Prose
    strong: bool


@dataclass(frozen=True)
class Items:
    items: tuple[Prose, ...]
    numbered: bool


@dataclass(frozen=True)
class Centred:
    """A formula on a line of its own."""

    row: Row


@dataclass(frozen=True)
class Picture:
    #: Made from its content, so that it is safe in any markup and as a path.
    name: str
    content: bytes = field(repr=False, compare=False)
    #: In mm, as printed.
    width: float
    height: float
    description: str = ""


Inline = str | Math | Emphasis
Piece = Inline | Items | Centred | Picture


@dataclass(frozen=True)
class Prose:
    """Its text stays text in every output. "\\n" ends a paragraph."""

    pieces: tuple[Piece, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.pieces)


def prose(*parts: Piece | Prose, between: str = "") -> Prose:
    pieces: list[Piece] = []
    for part in filter(None, parts):
        own = part.pieces if isinstance(part, Prose) else (part,)
        for piece in (between, *own) if pieces and between else own:
            if pieces and isinstance(piece, str) and isinstance(pieces[-1], str):
                pieces[-1] += piece
            else:
                pieces.append(piece)
    return Prose(tuple(pieces))


def runs(text: Prose) -> Iterator[str | Math]:
    """Its words and formulas alone, on one line."""
    for piece in text.pieces:
        match piece:
            case str():
                yield piece.replace("\n", " ")
            case Math(row) | Centred(row):
                yield Math(row)
            case Emphasis(inner):
                yield from runs(inner)
            case Items(items):
                yield from runs(prose(" ", prose(*items, between=" "), " "))
