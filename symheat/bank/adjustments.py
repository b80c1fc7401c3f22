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
from symheat.bank.tables import ONE_OR_MORE, Number, Table, Typed, short_for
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


class Changes(Table):
    points: Annotated[dict[str, Number], short_for(_WHOLE)] = Field(default={})
    questions: Annotated[list[str], Field(min_length=1), ONE_OR_MORE] | None = None
    given: dict[str, Annotated[Datum, short_for("value")]] = Field(default={})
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

    def _known(
        self, key: str, names: Iterable[str], known: Mapping[str, object], what: str
    ) -> None:
        for name in names:
            if name != _WHOLE and name not in known:
                raise SymheatError(
                    f"the exercise has no {what} '{name}'",
                    f"{suggest(name, known)}It has {listing(known)}.",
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
        self._known("points", changes.points, kept, "question")
        self._known("tolerance", changes.tolerance, kept, "question")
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
