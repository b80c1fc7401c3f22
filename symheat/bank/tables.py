"""The shape of a file's tables, checked by pydantic and reported in the file's own terms."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Any, TypeVar

from pydantic import (
    BaseModel,
    ConfigDict,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    ValidationError,
    model_validator,
)
from pydantic_core import CoreSchema, PydanticCustomError
from pydantic_core.core_schema import no_info_before_validator_function

from symheat.errors import SymheatError, listing, suggest

#: The key of a text that is the same in every language.
ANY_LANGUAGE = ""

Schema = dict[str, Any]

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


@dataclass(frozen=True)
class ShortForm:
    """Another way to write a value: how it is read, and what a JSON Schema says of it."""

    expand: Callable[[Any], Any]
    #: From the schema of the full form, and the same with its reference followed.
    describe: Callable[[Schema, Schema], Schema]

    def __get_pydantic_core_schema__(self, kind: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return no_info_before_validator_function(self.expand, handler(kind))

    def __get_pydantic_json_schema__(
        self, core: CoreSchema, handler: GetJsonSchemaHandler
    ) -> Schema:
        full = handler(core)
        return self.describe(full, handler.resolve_ref_schema(full))


def short_for(key: str) -> ShortForm:
    """Let a bare value stand for a table with this one key."""

    def either(full: Schema, table: Schema) -> Schema:
        bare = table["properties"][key] if "properties" in table else table["additionalProperties"]
        return {"anyOf": [{k: v for k, v in bare.items() if k != "default"}, full]}

    return ShortForm(lambda value: value if isinstance(value, dict) else {key: value}, either)


#: Let one value stand for a list of one.
ONE_OR_MORE = ShortForm(
    lambda value: value if isinstance(value, list) else [value],
    lambda full, _: {"anyOf": [full, full["items"]]},
)

TEXT: Schema = {
    "type": ["string", "object"],
    "properties": {"en": {"type": "string"}, "it": {"type": "string"}},
    "patternProperties": {"^[a-z]{2}$": {"type": "string"}},
    "additionalProperties": False,
    "minProperties": 1,
}
Translations = Annotated[dict[str, str], ShortForm(translations, lambda *_: dict(TEXT))]
Number = Annotated[
    Decimal,
    ShortForm(lambda v: Decimal(v) if _is_number(v) else v, lambda *_: {"type": "number"}),
]
#: Arithmetic or a quantity, where a bare number needs no quotes.
Typed = Annotated[
    str,
    ShortForm(lambda v: str(v) if _is_number(v) else v, lambda *_: {"type": ["string", "number"]}),
]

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
    if error["type"] == "too_long":
        cause = f"it has more than the limit of {context['max_length']} entries"
        raise SymheatError(cause, "Split it into smaller exercises.", _place(where))
    expected = context.get("expected") or _EXPECTED.get(error["type"], "another kind of value")
    typed, hint = error["input"], ""
    if isinstance(typed, str):
        hint = suggest(typed, re.findall("'([^']+)'", context.get("expected", "")))
    raise SymheatError(f"expected {expected}", f"{hint}Correct the value.", _place(where))


def _place(where: Sequence[str | int]) -> str:
    """``path[1].chain[3]``, counting from one as a reader does."""
    parts = (
        f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in where if part != ""
    )
    return "".join(parts).lstrip(".")
