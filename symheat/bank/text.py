"""An author's text: its translations, and the placeholders in it. It is never run as a template."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from symheat.bank.scope import Scope
from symheat.bank.tables import ANY_LANGUAGE
from symheat.errors import SymheatError, located
from symheat.notation.atoms import Digits
from symheat.notation.markup import Gallery, read_markup
from symheat.notation.prose import Math
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.quantities.units import Unit, read_unit

T = TypeVar("T")
#: About five pages.
_LONGEST = 20_000


@dataclass(frozen=True)
class Value:
    """``{{ arithmetic }}`` or ``{{ arithmetic | unit }}``."""

    expr: Expr
    unit: Unit | None


@dataclass(frozen=True)
class Mention:
    """``{{ name | symbol }}``."""

    name: str


@dataclass(frozen=True)
class Word:
    """``{{ choice }}``: a material or a construction, which each language's catalogue names."""

    name: str


Piece = str | Value | Mention | Word
Passage = tuple[Piece, ...]


@dataclass(frozen=True)
class Text:
    passages: Mapping[str, Passage]
    place: str
    #: Where the text has room for paragraphs, lists and pictures.
    gallery: Gallery | None = field(default=None, compare=False)

    def values(self) -> Iterator[Value]:
        for passage in self.passages.values():
            yield from (piece for piece in passage if isinstance(piece, Value))

    def lacks(self, language: str) -> bool:
        return self.passages.keys().isdisjoint((language, ANY_LANGUAGE))


def in_language(translations: Mapping[str, T], language: str) -> T:
    """Falls back on English, then on whichever translation comes first."""
    code = next(code for code in (language, "en", *translations) if code in translations)
    return translations[code]


def read_text(
    translations: Mapping[str, str], scope: Scope | None, place: str, gallery: Gallery | None = None
) -> Text:
    """Without a scope it has no placeholders."""
    passages = {}
    for language, text in translations.items():
        with located(f"{place}.{language}".rstrip(".")):
            if len(text) > _LONGEST:
                raise SymheatError(f"it is longer than {_LONGEST} characters", "Shorten it.")
            if re.search("[\b\f\r]|\t(?:heta|au|imes|ext|ilde)|\n(?:abla|eq\\b)", text):
                raise SymheatError(
                    "TOML has read a backslash, as in \\beta, as a control character",
                    "Put the text in 'single quotes', or double the backslash.",
                )
            passage = _passage(printable(text), scope) if scope else (printable(text),)
            blank = Math((Digits("0"),))
            read_markup((piece if isinstance(piece, str) else blank for piece in passage), gallery)
            passages[language] = passage
    return Text(passages, place, gallery)


def named(name: str, place: str) -> Text:
    """A text that is only the name of a table's entry."""
    return Text({ANY_LANGUAGE: (Word(name),)}, place)


def printable(text: str) -> str:
    """Without control characters, which a terminal or an engine would act on."""
    composed = unicodedata.normalize("NFC", text).replace("\t", " ")
    return "".join(c for c in composed if c == "\n" or unicodedata.category(c) != "Cc").strip()


def _passage(text: str, scope: Scope) -> Passage:
    pieces: list[Piece] = []
    for index, part in enumerate(re.split(r"\{\{([^{}\\]*)\}\}", text)):
        if index % 2:
            pieces.append(_placeholder(part, scope))
        elif unclosed := re.search(r"\{\{(?! *\\)(?![^${}]*\}[^$]*\$).{0,23}", part):
            raise SymheatError(f"'{unclosed[0]}' is not closed", "End a placeholder with }}.")
        elif part:
            pieces.append(part)
    return tuple(pieces)


def _placeholder(text: str, scope: Scope) -> Piece:
    if text.strip() in scope.chosen:
        return Word(scope.chosen[text.strip()])
    arithmetic, bar, how = (part.strip() for part in text.partition("|"))
    expr = scope.read(arithmetic)
    if how == "symbol":
        if not isinstance(expr, ex.Name):
            raise SymheatError(
                f"'{arithmetic}' has no symbol", "Put a single name before | symbol."
            )
        return Mention(expr.name)
    return Value(expr, scope.fitted(read_unit(how), expr, arithmetic) if bar else None)
