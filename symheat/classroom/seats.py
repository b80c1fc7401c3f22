"""Who gets a copy, and the name of their files."""

import hashlib
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from symheat.errors import SymheatError
from symheat.rosters.roster import MOST_STUDENTS, read_roster

_MOST_SPARES = 1000
_SAFE = re.compile(r"[A-Za-z0-9]([A-Za-z0-9_@.-]{0,58}[A-Za-z0-9_])?")
_DEVICES = re.compile(r"(con|prn|aux|nul|com[0-9]|lpt[0-9])(\..*)?", re.IGNORECASE)


@dataclass(frozen=True)
class Seat:
    id: str
    name: str = ""
    #: False for a numbered copy, whose id is no student's.
    enrolled: bool = False

    @property
    def stem(self) -> str:
        """The id, if every system takes it for a plain file name; or else a likeness of it."""
        if _SAFE.fullmatch(self.id) and not _DEVICES.fullmatch(self.id) and ".." not in self.id:
            return self.id
        plain = unicodedata.normalize("NFKD", self.id).encode("ascii", "ignore").decode()
        likeness = re.sub("[^A-Za-z0-9]+", "_", plain).strip("_")[:30] or "id"
        return f"{likeness}~{hashlib.sha256(self.id.encode()).hexdigest()[:10]}"


def copy_id(number: int) -> str:
    return f"{number:03}"


def take_seats(
    copies: int | None, roster: str | PathLike[str] | None, columns: Mapping[str, str] | None
) -> tuple[list[Seat], tuple[str, ...]]:
    """The seats, and any notices about the roster."""
    if roster is None:
        copies = 1 if copies is None else copies
        if columns:
            raise SymheatError(
                "there is no class list to have columns", "Add --roster.", "--column"
            )
        if not 1 <= copies <= MOST_STUDENTS:
            raise SymheatError(f"cannot make {copies} copies", f"Ask for 1 to {MOST_STUDENTS}.")
        return [Seat(copy_id(number)) for number in range(1, copies + 1)], ()
    if copies is not None:
        raise SymheatError(
            "a class list sets the number of copies", "For more, use --spares.", "--copies"
        )
    listed = read_roster(Path(roster), columns)
    return [Seat(entry.id, entry.name, True) for entry in listed.entries], listed.notices


def spare_seats(count: int, taken: Sequence[Seat]) -> list[Seat]:
    """Their ids do not depend on the class, so neither do their variants."""
    if not 0 <= count <= _MOST_SPARES:
        raise SymheatError(
            f"cannot make {count} spare copies", f"Ask for 0 to {_MOST_SPARES}.", "spares"
        )
    spares = [Seat(f"extra-{number:02}") for number in range(1, count + 1)]
    if both := {seat.id for seat in spares} & {seat.id.casefold() for seat in taken}:
        cause = f"the class list has '{min(both)}', which is the id of a spare copy"
        raise SymheatError(cause, "Change it, or make no spare copies.", "spares")
    return spares
