"""The bank's index. It reads only TOML, so listing the bank does not load the solver."""

from dataclasses import dataclass
from functools import cache
from os import PathLike, fspath
from pathlib import Path

from symheat.bank.files import read_toml
from symheat.errors import SymheatError, suggest
from symheat.resources import language_file, shipped


@dataclass(frozen=True)
class Entry:
    id: str
    titles: dict[str, str]
    path: Path


@dataclass(frozen=True)
class Listing:
    id: str
    title: str


@cache
def entries() -> tuple[Entry, ...]:
    """The bank's exercises, in the order of their file names."""
    found = []
    for path in sorted(shipped("exercises").glob("*.toml")):
        data = read_toml(path).data
        name = data.get("id", path.stem)
        title = data.get("title", name)
        found.append(Entry(name, title if isinstance(title, dict) else {"en": title}, path))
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


def list_exercises(*, language: str = "en") -> list[Listing]:
    """The exercises of the bank.

    >>> list_exercises(language="it")[0]
    Listing(id='E.I', title='Una parete di calcestruzzo')
    """
    language_file(language)
    return [Listing(e.id, e.titles.get(language) or e.titles["en"]) for e in entries()]
