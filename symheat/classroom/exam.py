"""An exam: which exercises each student gets, and what its pages say besides."""

import base64
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike, fspath
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from symheat.bank.adjustments import Adjustment, Changes
from symheat.bank.catalogue import locate
from symheat.bank.exercise import Exercise, read_exercise
from symheat.bank.files import TomlFile, parse_toml, read_toml
from symheat.bank.parameters import pick
from symheat.bank.pictures import Album
from symheat.bank.tables import ONE_OR_MORE, Number, Typed, short_for, validate
from symheat.bank.tolerances import read_tolerances
from symheat.classroom.front import FrontKeys
from symheat.errors import SymheatError, located

_MOST_EXERCISES = 200


class Entry(Changes):
    exercise: Annotated[list[str], Field(min_length=1), ONE_OR_MORE]


Pool = Annotated[list[Annotated[Entry, short_for("exercise")]], Field(min_length=1), ONE_OR_MORE]


class ExamFile(FrontKeys):
    format: int
    language: str = "en"
    seed: int | None = None
    exercises: Annotated[list[Pool], Field(min_length=1)]
    shuffle: bool = False
    spares: int = 0
    derivations: bool = False
    tolerance: Typed | None = None
    temperature_tolerance: Typed | None = None
    follow_through: Number | None = None
    csv: Literal["comma", "semicolon"] | None = None


@dataclass(frozen=True)
class Exam:
    keys: ExamFile
    #: None where the exercises were named on the command line.
    file: TomlFile | None
    #: Each student gets one exercise from each.
    pools: tuple[tuple[Exercise, ...], ...]
    #: The id of each exercise, by what the exam calls it.
    ids: Mapping[str, str]

    @property
    def exercises(self) -> list[Exercise]:
        return [exercise for pool in self.pools for exercise in pool]

    def exercises_for(self, seed: int, student: str) -> list[Exercise]:
        """The choice from a pool does not depend on where the pool stands, nor on its order."""
        chosen = []
        for pool in self.pools:
            members = sorted(pool, key=lambda exercise: exercise.id)
            ids = [exercise.id for exercise in members]
            chosen.append(members[pick(len(members), seed, student, "pool", *ids)])
        if self.keys.shuffle:
            chosen.sort(key=lambda exercise: pick(2**64, seed, student, "order", exercise.id))
        return chosen

    def stored(self) -> dict[str, Any]:
        """All its files, as a manifest keeps them."""
        files = {exercise.id: exercise.file for exercise in self.exercises}
        albums = files | ({"": self.file} if self.file else {})
        return {
            "exam": {"text": self.file.text, "ids": self.ids} if self.file else None,
            "sources": {name: file.text for name, file in files.items()},
            "pictures": {
                owner: {
                    name: base64.b64encode(c).decode() for name, c in file.album.contents.items()
                }
                for owner, file in albums.items()
                if file.album.contents
            },
        }


def load_exam(sources: Sequence[str | PathLike[str]]) -> Exam:
    """One exam file, or any number of exercises."""
    if not sources:
        raise SymheatError("there is nothing to build", "Name an exam file, or some exercises.")
    names = [fspath(source) for source in sources]
    if len(names) == 1 and is_exam(file := read_toml(locate(names[0]))):
        return _read(file, [], lambda name: read_toml(locate(name, file.path.parent)))
    return _read(None, names, lambda name: read_toml(locate(name)))


def restore_exam(record: Mapping[str, Any]) -> Exam:
    """From what ``Exam.stored`` gave, whatever has become of the files."""

    def file(owner: str, text: str) -> TomlFile:
        pictures = record.get("pictures", {}).get(owner, {})
        album = Album(None, {name: base64.b64decode(code) for name, code in pictures.items()})
        return parse_toml(Path(f"{owner or 'exam'}.toml"), text, album)

    sources = {name: file(name, text) for name, text in record["sources"].items()}
    if exam := record.get("exam"):
        return _read(file("", exam["text"]), [], lambda name: sources[exam["ids"][name]])
    return _read(None, list(sources), sources.__getitem__)


def is_exam(file: TomlFile) -> bool:
    return "exercises" in file.data or file.data.keys().isdisjoint(("given", "ask", "path"))


def _read(file: TomlFile | None, names: Sequence[str], opened: Callable[[str], TomlFile]) -> Exam:
    path = str(file.path) if file else ""
    with located(file=path):
        keys = validate(ExamFile, file.data if file else {"format": 1, "exercises": list(names)})
        tolerances = read_tolerances(keys.tolerance, keys.temperature_tolerance)
        if not 0 <= (keys.follow_through or 0) <= 1:
            raise SymheatError("it is a share of the points", "Use 0 to 1.", "follow_through")
        if sum(len(entry.exercise) for pool in keys.exercises for entry in pool) > _MOST_EXERCISES:
            raise SymheatError(f"it has more than {_MOST_EXERCISES} exercises", "Split it.")
        pools, ids = [], dict[str, str]()
        for number, entries in enumerate(keys.exercises, 1):
            place, pool = f"exercises[{number}]" if file else "", []
            for entry, name in ((one, name) for one in entries for name in one.exercise):
                with located(place):
                    source = opened(name)
                pool.append(read_exercise(source, Adjustment(entry, tolerances, place, path)))
                if pool[-1].id in ids.values():
                    raise SymheatError(
                        f"two exercises have the id '{pool[-1].id}', and would draw alike",
                        "List each exercise once, and give each file its own id.",
                        place or name,
                    )
                ids[name] = pool[-1].id
            pools.append(tuple(pool))
    return Exam(keys, file, tuple(pools), ids)
