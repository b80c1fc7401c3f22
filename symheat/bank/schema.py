"""The keys of an exercise file. docs/exercises.md says what each one means."""

from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from symheat.bank.tables import ONE_OR_MORE, Number, Table, Translations, Typed, short_for

Conditions = Annotated[list[str], ONE_OR_MORE]


class Described(Table):
    label: Translations | None = None
    symbol: Translations | None = None


class Variable(Described):
    kind: Literal["temperature", "difference"] | None = None
    signed: bool = False


class Given(Variable):
    value: Typed
    min: Number | None = None
    max: Number | None = None
    step: Number | None = None
    choices: Annotated[list[Number], Field(min_length=1)] | None = None


class Ask(Variable):
    unit: str | None = None
    points: Number = Decimal(1)
    text: Translations | None = None


class Relation(Variable):
    equals: Typed
    reason: Translations | None = None


class Link(Described):
    """A node or an element of a chain."""

    node: str | None = None
    reservoir: bool | None = None
    layer: Typed | None = None
    conductivity: Typed | None = None
    film: Typed | None = None
    contact: Typed | None = None
    resistance: Typed | None = None
    name: str | None = None


class Path(Table):
    geometry: str = "plane"
    area: Typed | None = None
    radius: Typed | None = None
    length: Typed | None = None
    heat: str | None = None
    resistance: str | None = None
    label: Translations | None = None
    chain: list[Link]


class Change(Table):
    equals: Typed
    reason: Translations | None = None


class Case(Table):
    intro: Translations | None = None
    replace: dict[str, Annotated[Change, short_for("equals")]] = Field(default={})
    without: Annotated[list[str], ONE_OR_MORE] = Field(default=[])
    join: list[list[str]] = Field(default=[])
    keep: Annotated[list[str], ONE_OR_MORE] = Field(default=[])


class Comment(Table):
    text: Translations
    when: Conditions = Field(default=[])


def _bare_comment(value: Any) -> Any:
    """A comment with no condition may be just its text, which may itself be a table."""
    is_table = isinstance(value, dict) and any(len(key) != 2 for key in value)
    return value if is_table else {"text": value}


class ExerciseFile(Table):
    format: int
    id: str | None = None
    title: Translations | None = None
    statement: Translations | None = None
    assumptions: Annotated[list[Translations], ONE_OR_MORE] = Field(default=[])
    require: Conditions = Field(default=[])
    given: dict[str, Annotated[Given, short_for("value")]]
    relations: dict[str, Annotated[Relation, short_for("equals")]] = Field(default={})
    path: Annotated[list[Path], ONE_OR_MORE] = Field(default=[])
    source: dict[str, Typed] = Field(default={})
    case: dict[str, Case] = Field(default={})
    ask: Annotated[dict[str, Annotated[Ask, short_for("unit")]], Field(min_length=1)]
    comment: Annotated[list[Annotated[Comment, BeforeValidator(_bare_comment)]], ONE_OR_MORE] = (
        Field(default=[])
    )
