"""What an exam file puts on every copy: its heading, its instructions and its formula sheet."""

import datetime
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, PlainValidator, WithJsonSchema
from pydantic_core import PydanticCustomError

from symheat.bank.pictures import Album
from symheat.bank.tables import Table, Translations, translations
from symheat.bank.text import in_language, read_text
from symheat.documents import theory
from symheat.documents.document import Front
from symheat.documents.languages import Language
from symheat.errors import SymheatError, located
from symheat.notation.markup import read_markup
from symheat.notation.prose import Prose, prose
from symheat.solver.model import Model


def _text_or(kind: type, json_type: str, example: str) -> tuple[PlainValidator, WithJsonSchema]:
    def check(value: Any) -> Any:
        if isinstance(value, str | dict):
            return translations(value)
        if isinstance(value, kind) and isinstance(value, bool) == (kind is bool):
            return value
        expected = f'{example}, or text in "quotes"'
        raise PydanticCustomError("kind", "expected {expected}", {"expected": expected})

    return PlainValidator(check), WithJsonSchema(
        {"type": list({json_type: 0, "string": 0, "object": 0})}
    )


class FrontKeys(Table):
    title: Translations | None = None
    course: Translations | None = None
    date: Annotated[
        datetime.date | Mapping[str, str] | None,
        *_text_or(datetime.date, "string", "a date such as 2027-01-18"),
    ] = None
    duration: Annotated[
        int | Mapping[str, str] | None, *_text_or(int, "integer", "a whole number of minutes")
    ] = None
    instructions: Translations | None = None
    logo: str | None = None
    paper: Annotated[
        Literal["a4", "letter"],
        BeforeValidator(lambda name: name.lower() if isinstance(name, str) else name),
    ] = "a4"
    formula_sheet: Annotated[
        bool | Mapping[str, str], *_text_or(bool, "boolean", "true, false")
    ] = False


def read_front(keys: FrontKeys, album: Album, models: Iterable[Model], language: Language) -> Front:
    """``models`` are those of the whole exam, so that every copy has the same formulas."""

    def text(key: str, *, long: bool = False) -> Prose:
        value = getattr(keys, key)
        if not isinstance(value, dict):
            return Prose()
        read = read_text(value, None, key, album if long else None)
        return read_markup(map(str, in_language(read.passages, language.code)), read.gallery)

    date, duration = text("date"), text("duration")
    if isinstance(keys.date, datetime.date):
        hour = f", {keys.date:%H:%M}" if isinstance(keys.date, datetime.datetime) else ""
        date = prose(language.date(keys.date) + hour)
    if isinstance(keys.duration, int):
        if keys.duration <= 0:
            raise SymheatError("it is not a length of time", "Give it in minutes.", "duration")
        duration = language.say("page.minutes", minutes=language.number(Decimal(keys.duration)))
    own = keys.formula_sheet
    for name in own.values() if isinstance(own, dict) else ():
        if re.fullmatch(r"\S+\.(tex|pdf|md|txt|typ|png|jpe?g)", name.strip()):
            raise SymheatError(
                "this is a file's name, and would be printed as it stands",
                'Write true, or the text itself; a picture goes in as "![](formulas.png)".',
                "formula_sheet",
            )
    with located("logo"):
        logo = album(keys.logo) if keys.logo else None
    return Front(
        text("title") or language.say("page.title"),
        text("course"),
        date,
        duration,
        text("instructions", long=True),
        logo,
        keys.paper,
        theory.formulas(models, language) if own is True else (),
        text("formula_sheet", long=True),
    )
