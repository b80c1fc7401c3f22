"""What an exam changes in an exercise: its points, its questions, its data and its tolerances."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import ROUND_FLOOR, Decimal
from typing import Annotated, Any

from pydantic import Field

from symheat.bank import schema
from symheat.bank.parameters import Grid, Parameter, read_parameter
from symheat.bank.questions import Question, check_points
from symheat.bank.scope import Scope
from symheat.bank.supplies import check_option
from symheat.bank.tables import ONE_OR_MORE, Number, Schema, ShortForm, Table, Typed, short_for
from symheat.bank.tolerances import Tolerances, read_tolerance
from symheat.errors import SymheatError, listing, located, suggest
from symheat.quantities import expression as ex
from symheat.quantities.units import Measure, read_measure

#: The key under which one number stands for the whole exercise.
_WHOLE = ""


class Datum(Table):
    value: Typed | None = None
    min: Number | None = None
    max: Number | None = None
    step: Number | None = None
    choices: Annotated[list[Number], Field(min_length=1)] | None = None


def _as_table(datum: Any) -> Any:
    """A bare value fixes a datum, and a list gives its choices."""
    if isinstance(datum, dict):
        return datum
    return {"choices" if isinstance(datum, list) else "value": datum}


def _any_form(full: Schema, table: Schema) -> Schema:
    return {"anyOf": [*(table["properties"][key] for key in ("value", "choices")), full]}


class Changes(Table):
    points: Annotated[dict[str, Number], short_for(_WHOLE)] = Field(default={})
    questions: Annotated[list[str], Field(min_length=1), ONE_OR_MORE] | None = None
    given: dict[str, Annotated[Datum, ShortForm(_as_table, _any_form)]] = Field(default={})
    choose: dict[str, Annotated[list[str], Field(min_length=1), ONE_OR_MORE]] = Field(default={})
    tolerance: Annotated[dict[str, Typed], short_for(_WHOLE)] = Field(default={})


@dataclass(frozen=True)
class Adjustment:
    changes: Changes = field(default_factory=Changes)
    #: Those of the whole exam.
    tolerances: Tolerances = field(default_factory=Tolerances)
    #: Where the exam says so, for messages.
    place: str = ""
    file: str = ""
    #: What the exam calls the exercise.
    name: str = "the exercise"

    def blame(self, error: SymheatError, *keys: str) -> SymheatError:
        """An error of the exercise, moved to the first of these keys that the exam sets."""
        key = next((key for key in keys if getattr(self.changes, key)), None)
        if key is None or error.file == self.file:
            return error
        return SymheatError(
            f"with this change to {self.name}, {error.cause}",
            "Take values closer to the exercise's own.",
            f"{self.place}.{key}",
            self.file,
        )

    def _known(
        self, key: str, names: Iterable[str], known: Mapping[str, object], what: str
    ) -> None:
        for name in names:
            if name not in known and (name != _WHOLE or key not in ("points", "tolerance")):
                has = f"It has {listing(known)}." if known else "Remove the key."
                raise SymheatError(
                    f"{self.name} has no {what} '{name}'",
                    f"{suggest(name, known)}{has}",
                    f"{self.place}.{key}",
                    self.file,
                )

    def choices(self, own: Mapping[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
        self._known("choose", self.changes.choose, own, "choice")
        with located(f"{self.place}.choose", file=self.file):
            for option in (option for some in self.changes.choose.values() for option in some):
                check_option(option)
        return {**own, **{name: tuple(some) for name, some in self.changes.choose.items()}}

    def parameters(self, own: Mapping[str, Parameter], scope: Scope) -> dict[str, Parameter]:
        self._known("given", self.changes.given, own, "datum")
        changed = dict(own)
        for name, datum in self.changes.given.items():
            with located(f"{self.place}.given.{name}", file=self.file):
                changed[name] = _parameter(name, datum, own[name], scope)
        return changed

    def questions(self, own: Mapping[str, Question]) -> dict[str, Question]:
        """They keep the exercise's order, in which its steps come."""
        changes = self.changes
        self._known("questions", changes.questions or (), own, "question")
        kept = {name: q for name, q in own.items() if name in (changes.questions or own)}
        for key, names in (("points", changes.points), ("tolerance", changes.tolerance)):
            self._known(key, names, own, "question")
            if dropped := [name for name in names if name in own and name not in kept]:
                cause = f"'{dropped[0]}' is not among the questions that are kept"
                remedy = "Remove it here, or add it to 'questions'."
                raise SymheatError(cause, remedy, f"{self.place}.{key}", self.file)
        with located(f"{self.place}.points", file=self.file):
            points = {name: check_points(value) for name, value in changes.points.items()}
        if _WHOLE in points:
            points = _shared_out(points[_WHOLE], {name: q.points for name, q in kept.items()})
        for name, question in kept.items():
            tolerance = question.tolerance or self.tolerances.of(absolute=question.absolute)
            general = None if question.absolute else changes.tolerance.get(_WHOLE)
            with located(f"{self.place}.tolerance", file=self.file):
                if typed := changes.tolerance.get(name, general):
                    tolerance = read_tolerance(
                        typed, question.unit if name in changes.tolerance else None
                    )
            kept[name] = replace(
                question,
                points=points.get(name, question.points),
                tolerance=tolerance,
            )
        return kept


def _parameter(name: str, datum: Datum, own: Parameter, scope: Scope) -> Parameter:
    """A bare number is in the exercise's unit, and a range keeps the end that is not given."""
    if not datum.model_fields_set:
        raise SymheatError("it is empty", "Give a value, a range or some choices.")
    typed = read_measure(datum.value) if datum.value is not None else own.nominal
    unit = scope.fitted(typed.unit if typed.unit.text else own.nominal.unit, ex.Name(name), name)
    fields: dict[str, Any] = datum.model_dump(exclude_none=True) | {"value": "0"}
    grid = own.values
    if (
        fields.keys() & {"min", "max", "step"}
        and isinstance(grid, Grid)
        and unit == own.nominal.unit
    ):
        fields = {"min": grid[0], "max": grid[len(grid) - 1]} | fields
        if 0 < grid.step <= fields["max"] - fields["min"]:
            fields.setdefault("step", grid.step)
    if len(fields) == 1:
        return Parameter(Measure(typed.number, unit), (typed.number,))
    values = read_parameter(schema.Given(**fields)).values
    return Parameter(Measure(values[len(values) // 2], unit), values)


def _shared_out(total: Decimal, weights: Mapping[str, Decimal]) -> dict[str, Decimal]:
    """In proportion, in tenths of a point if they will do, and adding up exactly."""
    whole = sum(weights.values())
    exact = {
        name: total * (w / whole if whole else 1 / Decimal(len(weights)))
        for name, w in weights.items()
    }
    step = Decimal(1).scaleb(min(int(total.normalize().as_tuple().exponent), -1))
    shares = {name: round(share, 12).quantize(step, ROUND_FLOOR) for name, share in exact.items()}
    short = sorted(exact, key=lambda name: shares[name] - exact[name])
    for name in short[: int((total - sum(shares.values())) / step)]:
        shares[name] += step
    return shares
