"""The keys of an exercise file. docs/exercises.md says what each one means."""

from decimal import Decimal
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from symheat.bank.tables import (
    ONE_OR_MORE,
    Number,
    ShortForm,
    Table,
    Translations,
    Typed,
    short_for,
)
from symheat.errors import SymheatError

_MOST_ELEMENTS = 250
_MOST_COUPLED = 40
_MOST_CHARACTERS = 10_000
_MOST_IN_ALL = 600


def _most(entries: int) -> Any:
    return Field(max_length=entries)


Conditions = Annotated[list[str], _most(100), ONE_OR_MORE]
Options = Annotated[list[str], Field(min_length=1), _most(100), ONE_OR_MORE]


class Described(Table):
    label: Translations | None = None
    symbol: Translations | None = None


class Variable(Described):
    kind: Literal["temperature", "difference"] | None = None
    signed: bool = False


class Given(Variable):
    value: Typed | None = None
    material: str | None = None
    property: Literal["conductivity", "diffusivity", "contact"] | None = None
    min: Number | None = None
    max: Number | None = None
    step: Number | None = None
    choices: Annotated[list[Number], Field(min_length=1)] | None = None


class Ask(Variable):
    unit: str | None = None
    least: str | None = None
    tolerance: Typed | None = None
    points: Number = Decimal(1)
    text: Translations | None = None


class Relation(Variable):
    equals: Typed
    reason: Translations | None = None


class Link(Described):
    """A node or an element of a chain."""

    node: str | None = None
    layer: Typed | None = None
    film: Typed | None = None
    radiation: Typed | None = None
    contact: Typed | None = None
    resistance: Typed | None = None
    conductance: Typed | None = None
    surface: Literal["inside", "outside"] | None = None
    air_gap: Typed | None = None
    construction: str | None = None

    reservoir: bool | None = None
    flux: Typed | None = None
    adiabatic: bool | None = None
    conductivity: Typed | None = None
    temperature: str | None = None
    generation: Typed | None = None

    name: str | None = None
    coefficient: str | None = None
    mean: str | None = None
    critical_radius: str | None = None
    break_even: str | None = None
    heat_in: str | None = None
    heat_out: str | None = None
    peak: str | None = None
    peak_at: str | None = None


class Path(Table):
    geometry: str = "plane"
    area: Typed | None = None
    radius: Typed | None = None
    length: Typed | None = None
    flow: Literal["upward", "horizontal", "downward"] | None = None
    heat: str | None = None
    resistance: str | None = None
    transmittance: str | None = None
    transmittance_inner: str | None = None
    transmittance_outer: str | None = None
    label: Translations | None = None
    chain: list[Link]


class Moment(Table):
    time: Typed
    temperature: Typed


class Body(Table):
    geometry: str | None = None
    radius: Typed | None = None
    thickness: Typed | None = None
    volume: Typed | None = None
    area: Typed | None = None
    density: Typed
    specific_heat: Typed
    conductivity: Typed
    film: Typed
    initial: Typed | None = None
    ambient: Typed | None = None
    biot: str | None = None
    time_constant: str | None = None
    at: Annotated[list[Moment], ONE_OR_MORE] = Field(default=[])


class Point(Table):
    depth: Typed | None = None
    time: Typed
    temperature: Typed | None = None
    flux: Typed | None = None


class SemiInfinite(Table):
    diffusivity: Typed
    conductivity: Typed | None = None
    initial: Typed
    surface: Typed | None = None
    flux: Typed | None = None
    at: Annotated[list[Point], Field(min_length=1), ONE_OR_MORE]


class Stream(Table):
    inlet: Typed
    outlet: Typed
    ambient: Typed
    resistance: Typed
    mass_flow: Typed | None = None
    specific_heat: Typed | None = None
    heat: Typed | None = None
    log_mean: str | None = None


class Air(Table):
    temperature: Typed
    humidity: Typed
    dew_point: str


class Change(Table):
    equals: Typed
    reason: Translations | None = None


class Case(Table):
    intro: Translations | None = None
    replace: Annotated[dict[str, Annotated[Change, short_for("equals")]], _most(100)] = Field(
        default={}
    )
    without: Annotated[list[str], _most(100), ONE_OR_MORE] = Field(default=[])
    join: Annotated[list[Annotated[list[str], _most(100)]], _most(100)] = Field(default=[])
    keep: Annotated[list[str], _most(100), ONE_OR_MORE] = Field(default=[])


class Comment(Table):
    text: Translations
    when: Conditions = Field(default=[])


def _bare_comment(value: Any) -> Any:
    """A comment with no condition may be just its text, which may itself be a table."""
    is_table = isinstance(value, dict) and any(len(key) != 2 for key in value)
    return value if is_table else {"text": value}


_BARE_COMMENT = ShortForm(_bare_comment, short_for("text").describe)


class ExerciseFile(Table):
    format: int
    id: str | None = None
    title: Translations | None = None
    topics: Annotated[list[str], ONE_OR_MORE] = Field(default=[])
    difficulty: Literal[1, 2, 3] | None = None
    statement: Translations | None = None
    sketch: bool = True
    tolerance: Typed | None = None
    temperature_tolerance: Typed | None = None
    assumptions: Annotated[list[Translations], _most(100), ONE_OR_MORE] = Field(default=[])
    require: Conditions = Field(default=[])
    choose: Annotated[dict[str, Options], _most(20)] = Field(default={})
    given: Annotated[dict[str, Annotated[Given, short_for("value")]], _most(1000)] = Field(
        default={}
    )
    relations: Annotated[dict[str, Annotated[Relation, short_for("equals")]], _most(200)] = Field(
        default={}
    )
    path: Annotated[list[Path], _most(100), ONE_OR_MORE] = Field(default=[])
    source: Annotated[dict[str, Typed], _most(100)] = Field(default={})
    body: Annotated[list[Body], _most(20), ONE_OR_MORE] = Field(default=[])
    semi_infinite: Annotated[list[SemiInfinite], _most(20), ONE_OR_MORE] = Field(default=[])
    stream: Annotated[list[Stream], _most(20), ONE_OR_MORE] = Field(default=[])
    air: Annotated[list[Air], _most(20), ONE_OR_MORE] = Field(default=[])
    case: Annotated[dict[str, Case], _most(20)] = Field(default={})
    ask: Annotated[dict[str, Annotated[Ask, short_for("unit")]], Field(min_length=1), _most(120)]
    comment: Annotated[list[Annotated[Comment, _BARE_COMMENT]], _most(100), ONE_OR_MORE] = Field(
        default=[]
    )

    @model_validator(mode="after")
    def _not_too_large(self) -> Self:
        """The time that a derivation takes grows much faster than its size."""
        links = [link for path in self.path for link in path.chain]
        elements = sum(5 if link.construction else link.node is None for link in links)
        _at_most(elements, _MOST_ELEMENTS, "elements in all its chains", "path")
        coupled = sum(bool(link.generation or link.radiation or link.temperature) for link in links)
        _at_most(coupled, _MOST_COUPLED, "elements with generation, radiation or λ(T)", "path")
        characters = sum(len(left + entry.equals) for left, entry in self.relations.items())
        _at_most(characters, _MOST_CHARACTERS, "characters of arithmetic", "relations")
        moments = sum(len(body.at) for body in self.body)
        moments += sum(len(solid.at) for solid in self.semi_infinite)
        size = max(elements, len(links) - elements) + len(self.relations) + moments
        _at_most(
            size * (1 + len(self.case)),
            _MOST_IN_ALL,
            "elements, relations and moments, counted anew in each case",
            "case" if self.case else "",
        )
        return self


def _at_most(count: int, most: int, what: str, place: str) -> None:
    if count > most:
        cause = f"it has {count} {what}, and the limit is {most}"
        raise SymheatError(cause, "Split it into smaller exercises.", place)
