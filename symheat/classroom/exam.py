"""An exam: which exercises each student gets."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike, fspath
from pathlib import Path
from typing import Annotated

from pydantic import Field

from symheat.bank.catalogue import locate
from symheat.bank.exercise import Exercise, load_exercise
from symheat.bank.files import TomlFile, read_toml
from symheat.bank.parameters import pick
from symheat.bank.tables import ONE_OR_MORE, Table, Translations, validate
from symheat.documents.languages import load_language
from symheat.errors import SymheatError, located

Pool = Annotated[list[str], Field(min_length=1), ONE_OR_MORE]


class ExamFile(Table):
    format: int
    title: Translations | None = None
    language: str = "en"
    seed: int | None = None
    exercises: Annotated[list[Pool], Field(min_length=1)]


@dataclass(frozen=True)
class Exam:
    #: Each student gets one exercise from each.
    pools: tuple[tuple[Exercise, ...], ...]
    title: Mapping[str, str] | None = None
    language: str = "en"
    seed: int | None = None

    def exercises_for(self, seed: int, student: str) -> list[Exercise]:
        """The choice from a pool does not depend on where the pool stands, nor on its order."""
        chosen = []
        for pool in self.pools:
            members = sorted(pool, key=lambda exercise: exercise.id)
            ids = [exercise.id for exercise in members]
            chosen.append(members[pick(len(members), seed, student, "pool", *ids)])
        return chosen


def load_exam(sources: Sequence[str | PathLike[str]]) -> Exam:
    """One exam file, or any number of exercises."""
    if not sources:
        raise SymheatError("there is nothing to build", "Name an exam file, or some exercises.")
    paths = [locate(source) for source in sources]
    if len(paths) == 1 and _is_exam(file := read_toml(paths[0])):
        with located(file=str(file.path)):
            return _read(file)
    pools = [(load_exercise(path),) for path in paths]
    _check_distinct(pools, [fspath(source) for source in sources])
    return Exam(tuple(pools))


def _is_exam(file: TomlFile) -> bool:
    return "exercises" in file.data or file.data.keys().isdisjoint(("given", "ask", "path"))


def _read(file: TomlFile) -> Exam:
    table = validate(ExamFile, file.data)
    with located("language"):
        load_language(table.language)
    places = [f"exercises[{number}]" for number in range(1, len(table.exercises) + 1)]
    pools = []
    for names, place in zip(table.exercises, places, strict=True):
        with located(place):
            paths: list[Path] = [locate(name, file.path.parent) for name in names]
        pools.append(tuple(map(load_exercise, paths)))
    _check_distinct(pools, places)
    return Exam(tuple(pools), table.title, table.language, table.seed)


def _check_distinct(pools: Sequence[Sequence[Exercise]], places: Sequence[str]) -> None:
    seen = set()
    for pool, place in zip(pools, places, strict=True):
        for exercise in pool:
            if exercise.id in seen:
                raise SymheatError(
                    f"two exercises have the id '{exercise.id}', and would draw alike",
                    "List each exercise once, and give each file its own id.",
                    place,
                )
            seen.add(exercise.id)
