"""The shape of a file's tables, checked by pydantic and reported in the file's own terms."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator
from pydantic_core import PydanticCustomError

from symheat.errors import SymheatError, listing, suggest

#: The key of a text that is the same in every language.
ANY_LANGUAGE = ""

_PLAIN_KEYS = ("require", "assumptions", "topics", "difficulty", "sketch", "temperature_tolerance")
_EXPECTED = {
    "string_type": 'text in "quotes"',
    "list_type": "a list in [square brackets], or a table headed [[like this]]",
    "dict_type": "a table",
    "model_type": "a table such as { key = … }",
    "bool_type": "true or false",
    "int_type": "a whole number",
    "is_instance_of": "a plain number, with no quotes and no unit",
    "finite_number": "a finite number",
    "too_short": "at least one entry",
}


def _fault(cause: str, remedy: str, key: str = "") -> PydanticCustomError:
    return PydanticCustomError("fault", "{cause}", {"cause": cause, "remedy": remedy, "key": key})


class Table(BaseModel):
    model_config = ConfigDict(strict=True, frozen=True, extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _only_known_keys(cls, data: Any) -> Any:
        for key in data if isinstance(data, dict) else ():
            if key not in cls.model_fields:
                known = listing(cls.model_fields)
                hint = suggest(key, cls.model_fields)
                raise _fault("unknown key", f"{hint}The keys here are {known}.", key)
        return data


def translations(value: Any) -> Any:
    if isinstance(value, str):
        return {ANY_LANGUAGE: value}
    if not isinstance(value, dict) or not value:
        raise _fault("expected text", 'Write "…", or { en = "…", it = "…" }.')
    for code in value:
        if not re.fullmatch("[a-z]{2}", code):
            raise _fault("not a language code", "Use two small letters, such as en or it.", code)
        if not isinstance(value[code], str):
            raise _fault("expected text", "Put it in quotes.", code)
    return value


def _is_number(value: Any) -> bool:
    return type(value) in (int, Decimal)


def short_for(key: str) -> BeforeValidator:
    """Let a bare value stand for a table with this one key."""
    return BeforeValidator(lambda value: value if isinstance(value, dict) else {key: value})


def _convert(applies: Callable[[Any], bool], change: Callable[[Any], Any]) -> BeforeValidator:
    return BeforeValidator(lambda value: change(value) if applies(value) else value)


#: Let one value stand for a list of one.
ONE_OR_MORE = _convert(lambda value: not isinstance(value, list), lambda value: [value])

Translations = Annotated[dict[str, str], BeforeValidator(translations)]
Number = Annotated[Decimal, _convert(_is_number, Decimal)]
#: Arithmetic or a quantity, where a bare number needs no quotes.
Typed = Annotated[str, _convert(_is_number, str)]

T = TypeVar("T", bound=Table)


def validate(table: type[T], data: dict[str, Any]) -> T:
    try:
        return table.model_validate(data)
    except ValidationError as failure:
        error = failure.errors()[0]
    context, where = error.get("ctx", {}), error["loc"]
    at = 3 if len(where) > 1 and isinstance(where[1], int) else 2
    for depth, key in enumerate([*where, context.get("key")][1:at], 2):
        if key in table.model_fields and (
            context.get("cause") == "unknown key" or key in _PLAIN_KEYS
        ):
            raise SymheatError(
                f"'{key}' stands inside a table",
                "Move it above the file's first [table].",
                _place([*where, key][:depth]),
            )
    if error["type"] == "fault":
        raise SymheatError(context["cause"], context["remedy"], _place([*where, context["key"]]))
    if error["type"] == "missing":
        raise SymheatError(f"'{where[-1]}' is missing", "Add it.", _place(where[:-1]))
    expected = context.get("expected") or _EXPECTED.get(error["type"], "another kind of value")
    raise SymheatError(f"expected {expected}", "Correct the value.", _place(where))


def _place(where: Sequence[str | int]) -> str:
    """``path[1].chain[3]``, counting from one as a reader does."""
    parts = (
        f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in where if part != ""
    )
    return "".join(parts).lstrip(".")
