"""An exam: which exercises each student gets, and what its pages say besides."""

import base64
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike, fspath
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from symheat.bank.adjustments import Adjustment, Changes
from symheat.bank.catalogue import locate
from symheat.bank.exercise import Comment, Exercise, read_exercise
from symheat.bank.files import TomlFile, parse_toml, read_toml
from symheat.bank.parameters import pick
from symheat.bank.pictures import Album
from symheat.bank.tables import ONE_OR_MORE, Number, Typed, short_for, validate
from symheat.bank.tolerances import Tolerances, read_tolerances
from symheat.bank.variants import Variant, draw
from symheat.classroom.front import FrontKeys
from symheat.errors import SymheatError, listing, located
from symheat.quantities import expression as ex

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

    def variants(self, seed: int, student: str) -> list[Variant]:
        return [draw_for_exam(one, seed, student) for one in self.exercises_for(seed, student)]

    def notices(self) -> Iterator[str]:
        for pool in self.pools:
            worth = {e.id: sum(q.points for q in e.questions.values()) for e in pool}
            if len(set(worth.values())) > 1:
                each = listing(f"{name} is worth {float(n):g}" for name, n in worth.items())
                yield f"in one pool, {each}, so totals will differ. 'points' can make them equal."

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


def draw_for_exam(exercise: Exercise, seed: int, student: str) -> Variant:
    """A draw that fails names the exam's change, and a dropped question takes its comments."""
    try:
        return _without_stray_comments(draw(exercise, seed, student))
    except SymheatError as error:
        raise exercise.adjustment.blame(error, "given", "choose") from None


def is_exam(file: TomlFile) -> bool:
    return "exercises" in file.data or file.data.keys().isdisjoint(("given", "ask", "path"))


def _read(file: TomlFile | None, names: Sequence[str], opened: Callable[[str], TomlFile]) -> Exam:
    with located(file=str(file.path) if file else ""):
        keys = _keys(file.data if file else {"format": 1, "exercises": list(names)})
        tolerances = read_tolerances(keys.tolerance, keys.temperature_tolerance)
        pools, ids = [], dict[str, str]()
        for index, entries in enumerate(keys.exercises):
            pool = []
            for adjustment in _adjustments(file, index, entries, tolerances):
                pool.append(exercise := _exercise(adjustment, opened))
                if exercise.id in ids.values():
                    raise SymheatError(
                        f"two exercises have the id '{exercise.id}', and would draw alike",
                        "List each exercise once, and give each file its own id.",
                        adjustment.place or adjustment.name,
                    )
                ids[adjustment.name] = exercise.id
            pools.append(tuple(pool))
    return Exam(keys, file, tuple(pools), ids)


def _keys(data: dict[str, Any]) -> ExamFile:
    try:
        keys = validate(ExamFile, data)
    except SymheatError as error:
        error.place = _as_written(error.place, data)
        key = error.place.rpartition(".")[2]
        if error.cause == "unknown key" and key in ExamFile.model_fields:
            error.cause = f"'{key}' is a key of the whole exam"
            error.remedy = "Move it above 'exercises'."
        raise
    if not 0 <= (keys.follow_through or 0) <= 1:
        raise SymheatError("it is a share of the points", "Use 0 to 1.", "follow_through")
    if sum(len(entry.exercise) for pool in keys.exercises for entry in pool) > _MOST_EXERCISES:
        raise SymheatError(f"it has more than {_MOST_EXERCISES} exercises", "Split it.")
    return keys


def _as_written(place: str, data: Any) -> str:
    """Without the lists and tables that a short form only stands for."""
    written = ""
    for part in re.findall(r"\[[0-9]+\]|\.?[^.\[]+", place):
        if isinstance(data, dict) and not part.startswith("["):
            data, written = data.get(part.removeprefix(".")), written + part
        elif isinstance(data, list) and part.startswith("["):
            data, written = data[int(part[1:-1]) - 1], written + part
    return written


def _adjustments(
    file: TomlFile | None, index: int, entries: Sequence[Entry], tolerances: Tolerances
) -> Iterator[Adjustment]:
    """One for each exercise of a pool."""
    for number, entry in enumerate(entries, 1):
        place = _as_written(f"exercises[{index + 1}][{number}]", file.data) if file else ""
        for name in entry.exercise:
            yield Adjustment(entry, tolerances, place, str(file.path) if file else "", name)


def _exercise(adjustment: Adjustment, opened: Callable[[str], TomlFile]) -> Exercise:
    with located(adjustment.place):
        source = opened(adjustment.name)
        if adjustment.file and "exercises" in source.data:
            raise SymheatError(f"'{adjustment.name}' is an exam file", "List its exercises here.")
    try:
        return read_exercise(source, adjustment)
    except SymheatError as error:
        if adjustment.changes.choose:
            read_exercise(source)  # raises if the fault is the exercise's own
        raise adjustment.blame(error, "choose") from None


def _without_stray_comments(variant: Variant) -> Variant:
    """A comment goes if it draws on a result, or a case, that only a dropped question works out."""
    exercise = variant.exercise
    if len(exercise.questions) == len(exercise.model.asked):
        return variant

    def case(name: str) -> str:
        return name.rpartition(".")[0]

    def quoted(comment: Comment) -> set[str]:
        return set(ex.names(*(value.expr for value in comment.text.values())))

    kept = {name for step in exercise.derivation.shown for name in step.outputs}
    gone = {name for step in exercise.posed.derivation.shown for name in step.outputs} - kept
    cases = set(map(case, gone)) - set(map(case, kept))
    comments = (
        comment
        for comment in exercise.comments
        if not any(name in gone or case(name) in cases for name in quoted(comment))
    )
    return replace(variant, exercise=replace(exercise, comments=tuple(comments)))
