"""``manifest.json``: the record of a build, complete whatever becomes of its exercise files."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from symheat.bank.variants import Variant
from symheat.errors import SymheatError
from symheat.quantities.units import Measure

NAME = "manifest.json"
FORMAT = 1


@dataclass(frozen=True)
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


@dataclass(frozen=True)
class Student:
    id: str
    name: str
    #: Paths inside the build.
    sheet: str
    solution: str
    exercises: tuple[Assignment, ...]


@dataclass(frozen=True)
class Earlier:
    """What a rebuild must know of the build that is already in its folder."""

    seed: object
    #: The SHA-256 of each file, by its path inside the build.
    files: Mapping[str, str]
    #: For each student, the id and data of each exercise.
    data: Mapping[str, object]


def assignment(variant: Variant) -> Assignment:
    def quantities(measures: Mapping[str, Measure]) -> dict[str, Quantity]:
        return {name: Quantity(float(m.number), m.unit.pint_name) for name, m in measures.items()}

    exercise = variant.exercise
    absent = {name: Quantity(None, q.unit.pint_name) for name, q in exercise.questions.items()}
    answers = absent | quantities(variant.answers())
    return Assignment(exercise.id, quantities(variant.given), answers, dict(exercise.chosen))


def data_of(student: Mapping[str, Any]) -> object:
    return [(exercise["id"], exercise["given"]) for exercise in student["exercises"]]


def manifest_text(
    settings: Mapping[str, object],
    students: Sequence[Student],
    sources: Mapping[str, str],
    files: Mapping[str, str],
) -> str:
    record = {
        "format": FORMAT,
        **settings,
        "students": [asdict(student) for student in students],
        "sources": sources,
        "files": files,
    }
    return json.dumps(record, indent=1) + "\n"


def read_earlier(folder: Path) -> Earlier | None:
    path = folder / NAME
    if not path.exists():
        return None
    try:
        record = json.loads(path.read_bytes())
        if record["format"] > FORMAT:
            raise SymheatError(
                "a later symheat made this build",
                "Upgrade symheat, or choose another folder with --out.",
                file=str(path),
            )
        data = {student["id"]: data_of(student) for student in record["students"]}
        return Earlier(record["seed"], {**record["files"]}, data)
    except (ValueError, KeyError, TypeError, RecursionError):
        raise SymheatError(
            "this is not a manifest that symheat wrote, and a build would overwrite it",
            "Move it away, or choose another folder with --out.",
            file=str(path),
        ) from None
