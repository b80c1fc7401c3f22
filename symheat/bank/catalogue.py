"""The bank's index. It reads only TOML, so listing the bank does not load the solver."""

from dataclasses import dataclass
from functools import cache
from os import PathLike, fspath
from pathlib import Path

from symheat.bank.files import read_toml
from symheat.errors import SymheatError, listing, suggest
from symheat.resources import language_file, shipped


@dataclass(frozen=True)
class Entry:
    id: str
    titles: dict[str, str]
    path: Path
    topics: tuple[str, ...]
    difficulty: int


@dataclass(frozen=True)
class Listing:
    id: str
    title: str
    topics: tuple[str, ...]
    #: From 1, a first exercise on its topic, to 3.
    difficulty: int


@cache
def entries() -> tuple[Entry, ...]:
    """The bank's exercises, in the order of their file names."""
    found = []
    for path in sorted(shipped("exercises").glob("*.toml")):
        data = read_toml(path).data
        name = data.get("id", path.stem)
        title = data.get("title", name)
        titles = title if isinstance(title, dict) else {"en": title}
        found.append(
            Entry(name, titles, path, tuple(data.get("topics", ())), data.get("difficulty", 1))
        )
    return tuple(found)


def locate(exercise: str | PathLike[str], folder: Path = Path()) -> Path:
    """The file that a bank id, in any letter case, or a path from ``folder`` stands for."""
    name = fspath(exercise)
    for entry in entries():
        if entry.id.casefold() == name.casefold():
            return entry.path
    # An exam file written on Windows must open elsewhere too.
    for path in (folder / name, folder / name.replace("\\", "/")):
        try:
            if path.is_file():
                return path
        except OSError:
            continue
    if name.endswith(".toml") or "/" in name or "\\" in name:
        raise SymheatError(f"there is no file '{folder / name}'", "Check the path.")
    hint = suggest(name, [entry.id for entry in entries()])
    raise SymheatError(
        f"'{name}' is neither an exercise of the bank nor a file",
        f"{hint}'symheat list' shows the bank.",
    )


def list_exercises(
    *, language: str = "en", topic: str | None = None, difficulty: int | None = None
) -> list[Listing]:
    """The exercises of the bank, or those of one topic or difficulty.

    >>> list_exercises(language="it")[0].title
    'Una parete di calcestruzzo'
    """
    language_file(language)
    topics = sorted({topic for entry in entries() for topic in entry.topics})
    if topic is not None and topic.casefold() not in topics:
        raise SymheatError(
            f"unknown topic '{topic}'", f"{suggest(topic, topics)}The topics are {listing(topics)}."
        )
    if difficulty not in (None, 1, 2, 3):
        raise SymheatError(f"unknown difficulty {difficulty}", "It runs from 1 to 3.")
    return [
        Listing(e.id, e.titles.get(language) or e.titles["en"], e.topics, e.difficulty)
        for e in entries()
        if (topic is None or topic.casefold() in e.topics) and difficulty in (None, e.difficulty)
    ]
