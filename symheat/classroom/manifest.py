"""``manifest.json``: the record of a build, complete whatever becomes of its exercise files."""

import hashlib
import json
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from symheat.bank.variants import Variant
from symheat.classroom.seats import Seat
from symheat.documents.problems import markers
from symheat.errors import SymheatError
from symheat.quantities.units import Measure

NAME = "manifest.json"
FORMAT = 1


@dataclass(frozen=True, slots=True)
class Quantity:
    """A value at full precision, in a unit that Pint reads."""

    #: None for an answer that does not exist, as no thickness is enough.
    value: float | None
    unit: str


@dataclass(frozen=True)
class Assignment:
    """One exercise as one student got it."""

    id: str
    given: dict[str, Quantity]
    answers: dict[str, Quantity]
    #: The material or construction that each choice fell on.
    chosen: dict[str, str]


@dataclass(frozen=True, slots=True)
class KeyEntry:
    """One question of one student's sheet."""

    #: Its number there, such as 1a.
    question: str
    exercise: str
    symbol: str
    value: float | None
    #: As the sheet prints it.
    unit: str
    #: In that unit.
    tolerance: float | None
    points: float


@dataclass(frozen=True)
class Student:
    id: str
    name: str
    #: Paths inside the build.
    sheet: str
    solution: str
    exercises: tuple[Assignment, ...]
    key: tuple[KeyEntry, ...] = ()
    #: False for a numbered copy.
    enrolled: bool = False


@dataclass(frozen=True)
class Stored:
    """A manifest, read back."""

    seed: int
    language: str
    students: tuple[Student, ...]
    #: The SHA-256 of each file, by its path inside the build.
    files: Mapping[str, str]
    #: All the rest.
    record: Mapping[str, Any] = field(repr=False)


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def assignment(variant: Variant) -> Assignment:
    def quantities(measures: Mapping[str, Measure]) -> dict[str, Quantity]:
        return {name: Quantity(float(m.number), m.unit.pint_name) for name, m in measures.items()}

    exercise = variant.exercise
    absent = {name: Quantity(None, q.unit.pint_name) for name, q in exercise.questions.items()}
    answers = absent | quantities(variant.answers())
    return Assignment(exercise.id, quantities(variant.given), answers, dict(exercise.chosen))


def student(seat: Seat, variants: Sequence[Variant]) -> Student:
    """With the paths of the ``.tex`` files."""
    assignments, key = tuple(map(assignment, variants)), []
    for number, (variant, own) in enumerate(zip(variants, assignments, strict=True), 1):
        for name, marker in markers(variant.exercise, str(number)).items():
            question, value = variant.exercise.questions[name], own.answers[name].value
            margin = None if value is None else variant.tolerance(name) / float(question.unit.size)
            unit, points = question.unit.text, float(question.points)
            key.append(KeyEntry(marker, own.id, name, value, unit, margin, points))
    sheet, solution = (f"{kind}/{seat.stem}.tex" for kind in ("sheets", "solutions"))
    return Student(seat.id, seat.name, sheet, solution, assignments, (*key,), seat.enrolled)


def sheet_of(one: Student, *, ordered: bool = True) -> str:
    """The same for two copies that pose the same problems."""
    posed = [
        (
            e.id,
            sorted(e.chosen.items()),
            sorted((n, q.value, q.unit) for n, q in e.given.items()),
            list(e.answers),
        )
        for e in one.exercises
    ]
    return digest(repr(posed if ordered else sorted(posed)).encode())


def lines(
    head: Mapping[str, object], students: Sequence[Student], tail: Mapping[str, object]
) -> Iterator[str]:
    """A student to a line, so that a large class never has to be text all at once."""

    def plain(record: Any) -> dict[str, object]:
        return {name: getattr(record, name) for name in record.__dataclass_fields__}

    yield json.dumps({"format": FORMAT, **head}, indent=1).removesuffix("\n}") + ',\n "students": ['
    for index, one in enumerate(students):
        yield f"{',' * bool(index)}\n  {json.dumps(one, default=plain)}"
    yield f"\n ],{json.dumps(tail, indent=1).removeprefix('{')}\n"


def read(folder: Path, remedy: str) -> Stored | None:
    """``remedy`` is for a manifest that is not symheat's."""
    path = folder / NAME
    if not path.exists():
        return None
    try:
        record = json.loads(path.read_text(encoding="utf-8-sig"), object_hook=_compact)
        if record["format"] > FORMAT:
            raise SymheatError(
                "a later symheat made this build", "Upgrade symheat.", file=str(path)
            )
        students = tuple(record.pop("students"))
        if not all(isinstance(one, Student) for one in students):
            raise TypeError
        return Stored(
            int(record["seed"]), str(record["language"]), students, {**record["files"]}, record
        )
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise SymheatError(
            "this is not a manifest that symheat wrote", remedy, file=str(path)
        ) from None


def _compact(record: dict[str, Any]) -> object:
    """Each student as soon as it is parsed: a large class would take much more room as tables."""
    is_student = "sheet" in record and isinstance(record.get("exercises"), list)
    return _student(record) if is_student else record


def _student(record: Mapping[str, Any]) -> Student:
    def quantities(table: Mapping[str, Any]) -> dict[str, Quantity]:
        return {name: Quantity(q["value"], sys.intern(q["unit"])) for name, q in table.items()}

    exercises = tuple(
        Assignment(e["id"], quantities(e["given"]), quantities(e["answers"]), e.get("chosen", {}))
        for e in record["exercises"]
    )
    key = tuple(KeyEntry(**entry) for entry in record.get("key", ()))
    return Student(
        id=str(record["id"]),
        name=str(record["name"]),
        sheet=record["sheet"],
        solution=record["solution"],
        exercises=exercises,
        key=key,
        enrolled=record.get("enrolled", False),
    )
