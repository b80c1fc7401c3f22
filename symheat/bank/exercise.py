"""An exercise: its file read, checked and derived once, ready for any number of variants."""

import re
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar, cast

from symheat.bank import schema
from symheat.bank.adjustments import Adjustment
from symheat.bank.conditions import Condition, read_conditions
from symheat.bank.files import TomlFile, read_toml
from symheat.bank.modelling import read_model
from symheat.bank.parameters import Parameter
from symheat.bank.questions import Question, read_question
from symheat.bank.scope import Scope
from symheat.bank.sizing import Sizing
from symheat.bank.supplies import Supplies, read_choices
from symheat.bank.tables import ANY_LANGUAGE, validate
from symheat.bank.text import Text, named, read_text
from symheat.bank.tolerances import Tolerances, read_tolerances
from symheat.errors import SymheatError, located
from symheat.quantities import expression as ex
from symheat.quantities.arithmetic import is_name
from symheat.solver.derivation import Derivation, derive
from symheat.solver.model import Model

_SYMBOL = re.compile(r"[^\W\d_][^\W_]{0,11}['′″]?(_[\w,]{1,20}['′″]?)?")

T = TypeVar("T")


@dataclass(frozen=True)
class Comment:
    text: Text
    when: tuple[Condition, ...]


@dataclass(frozen=True)
class Exercise:
    id: str
    file: TomlFile
    scope: Scope
    parameters: Mapping[str, Parameter]
    requirements: tuple[Condition, ...]
    questions: Mapping[str, Question]
    title: Text
    statement: Text | None
    sketched: bool
    assumptions: tuple[Text, ...]
    comments: tuple[Comment, ...]
    #: By name.
    labels: Mapping[str, Text]
    symbols: Mapping[str, Mapping[str, str]]
    #: By place: the label of a path or an element, the reason of a relation, a case's intro.
    captions: Mapping[str, Text]
    #: The options of each choice, and those that this reading of the file takes.
    choices: Mapping[str, tuple[str, ...]]
    chosen: Mapping[str, str]
    #: The data that symheat supplies.
    supplied: frozenset[str]
    tolerances: Tolerances
    #: What an exam has changed in all the above.
    adjustment: Adjustment
    #: Where a question seeks the least thickness.
    sizing: Sizing | None
    #: The readings of the file so far, by their options. They all share this.
    readings: dict[tuple[str, ...], "Exercise"] = field(repr=False, compare=False)
    _made: dict[Hashable, Any] = field(default_factory=dict, repr=False, compare=False)

    def once(self, key: Hashable, make: Callable[[], T]) -> T:
        """What is the same for all the variants of this reading is made for the first alone."""
        if key not in self._made:
            self._made[key] = make()
        return cast(T, self._made[key])

    def choosing(self, chosen: Mapping[str, str]) -> "Exercise":
        """The exercise with other options. Each set of them is read and derived once."""
        chosen = {**self.chosen, **chosen}
        read = self.readings.get(tuple(chosen.values()))
        return read or _load(self.file, chosen, self.readings, self.adjustment)

    @property
    def posed(self) -> Scope:
        """The scope before any variant's data chose among its steps. A sheet shows only this."""
        return self.choosing({}).scope

    @property
    def model(self) -> Model:
        return self.scope.model

    @property
    def derivation(self) -> Derivation:
        return self.scope.derivation

    def sheet_texts(self) -> list[Text]:
        asking = [q.text or self.labels.get(name) for name, q in self.questions.items()]
        return [text for text in (self.title, self.statement, *asking) if text]

    def texts(self) -> list[Text]:
        comments = [comment.text for comment in self.comments]
        captions = [*self.labels.values(), *self.captions.values()]
        return [*self.sheet_texts(), *self.assumptions, *comments, *captions]


def load_exercise(path: Path) -> Exercise:
    return read_exercise(read_toml(path))


def read_exercise(file: TomlFile, adjustment: Adjustment | None = None) -> Exercise:
    return _load(file, {}, {}, adjustment or Adjustment())


def _load(
    file: TomlFile,
    chosen: Mapping[str, str],
    readings: dict[tuple[str, ...], Exercise],
    adjustment: Adjustment,
) -> Exercise:
    with located(file=str(file.path)):
        if "exercises" in file.data:
            raise SymheatError("this is an exam file", "Give it alone to 'symheat build'.")
        exercise = _read(
            file, validate(schema.ExerciseFile, file.data), chosen, readings, adjustment
        )
        _check_secrecy(exercise)
    readings[tuple(exercise.chosen.values())] = exercise
    return exercise


def _read(
    file: TomlFile,
    table: schema.ExerciseFile,
    chosen: Mapping[str, str],
    readings: dict[tuple[str, ...], Exercise],
    adjustment: Adjustment,
) -> Exercise:
    name = file.path.stem if table.id is None else table.id
    if not name.strip() or not name.isprintable():
        raise SymheatError("the id is empty or not printable", "Use a short name.", "id")
    choices = adjustment.choices(read_choices(table))
    chosen = {key: chosen.get(key, options[0]) for key, options in choices.items()}
    supplies = Supplies(table, chosen)
    model = read_model(table, supplies)
    sizing = Sizing(model) if model.limit else None
    scope = sizing.scope if sizing else Scope(model, derive(model))
    scope = replace(scope, chosen=chosen)
    parameters = {}
    for key, parameter in supplies.parameters.items():
        with located(f"given.{key}"):
            unit = scope.fitted(parameter.nominal.unit, ex.Name(key), key)
        parameters[key] = replace(parameter, nominal=replace(parameter.nominal, unit=unit))

    described = list(_described(table))
    statement = None
    if table.statement:
        statement = read_text(table.statement, scope, "statement", file.album)
    return Exercise(
        id=name,
        file=file,
        scope=scope,
        parameters=adjustment.parameters(parameters, scope),
        requirements=read_conditions(table.require, scope, "require"),
        questions=adjustment.questions(
            {key: read_question(key, ask, scope) for key, ask in table.ask.items()}
        ),
        title=read_text(table.title or {ANY_LANGUAGE: name}, scope, "title"),
        statement=statement,
        sketched=table.sketch,
        assumptions=tuple(
            read_text(text, scope, f"assumptions[{number}]", file.album)
            for number, text in enumerate(table.assumptions, 1)
        ),
        comments=tuple(
            Comment(
                read_text(comment.text, scope, f"comment[{number}].text", file.album),
                read_conditions(comment.when, scope, f"comment[{number}].when"),
            )
            for number, comment in enumerate(table.comment, 1)
        ),
        labels={key: named(entry, f"given.{key}.label") for key, entry in supplies.labels.items()}
        | {
            key: read_text(entry.label, scope, f"{place}.label")
            for key, entry, place in described
            if entry.label
        },
        symbols={
            key: _symbol(entry.symbol, place) for key, entry, place in described if entry.symbol
        },
        captions={place: named(entry, place) for place, entry in supplies.captions.items()}
        | {
            place: read_text(text, scope, f"{place}.{key}")
            for place, key, text in _captions(table)
            if text
        },
        choices=choices,
        chosen=chosen,
        supplied=frozenset(parameters.keys() - table.given.keys()),
        tolerances=read_tolerances(table.tolerance, table.temperature_tolerance),
        adjustment=adjustment,
        sizing=sizing,
        readings=readings,
    )


def _symbol(translations: Mapping[str, str], place: str) -> Mapping[str, str]:
    for symbol in translations.values():
        if not _SYMBOL.fullmatch(symbol):
            raise SymheatError(
                f"cannot read the symbol '{symbol}'",
                "Write it like T_i,s or lambda_new or q″.",
                f"{place}.symbol",
            )
    return translations


def _links(table: schema.ExerciseFile) -> Iterator[tuple[schema.Link, str]]:
    for number, path in enumerate(table.path, 1):
        for index, link in enumerate(path.chain, 1):
            yield link, f"path[{number}].chain[{index}]"


def _described(table: schema.ExerciseFile) -> Iterator[tuple[str, schema.Described, str]]:
    """Each table that may give a name its label and symbol. A later one wins."""
    for link, place in _links(table):
        if name := link.node or link.name:
            yield name, link, place
    yield from ((k, entry, f"relations.{k}") for k, entry in table.relations.items() if is_name(k))
    yield from ((key, entry, f"given.{key}") for key, entry in table.given.items())
    yield from ((key, entry, f"ask.{key}") for key, entry in table.ask.items())


def _captions(table: schema.ExerciseFile) -> Iterator[tuple[str, str, Mapping[str, str] | None]]:
    yield from ((place, "label", link.label) for link, place in _links(table))
    yield from ((f"path[{n}]", "label", path.label) for n, path in enumerate(table.path, 1))
    yield from ((f"relations.{key}", "reason", r.reason) for key, r in table.relations.items())
    for name, case in table.case.items():
        yield f"case.{name}", "intro", case.intro
        yield from (
            (f"case.{name}.replace.{k}", "reason", c.reason) for k, c in case.replace.items()
        )


def _check_secrecy(exercise: Exercise) -> None:
    labels = [label for name, label in exercise.labels.items() if name in exercise.parameters]
    for text in [*exercise.sheet_texts(), *labels]:
        for value in text.values():
            for name in ex.names(value.expr):
                if name in exercise.questions:
                    raise SymheatError(
                        f"the sheet would print {name}, which is asked",
                        f"Write {{{{ {name} | symbol }}}} to print its symbol alone.",
                        text.place,
                    )
