"""Faults in what a user gave, reported as file, place, cause and remedy."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class SymheatError(Exception):
    """Bad input. ``str(error)`` is a message fit to show to the user."""

    def __init__(self, cause: str, remedy: str = "", place: str = "", file: str = "") -> None:
        super().__init__(cause, remedy)
        self.cause = cause
        self.remedy = remedy
        self.place = place
        self.file = file

    def __str__(self) -> str:
        head = ": ".join(part for part in (self.file, self.place, self.cause) if part)
        return f"{head}. {self.remedy}".rstrip()


class UnphysicalError(SymheatError):
    """These numbers have no physical solution, though other numbers might."""


@contextmanager
def located(place: str = "", *, file: str = "") -> Iterator[None]:
    """Give a place and a file to any error that does not have them yet."""
    try:
        yield
    except SymheatError as error:
        error.place = error.place or place
        error.file = error.file or file
        raise


def suggest(word: str, known: Iterable[str]) -> str:
    """A "did you mean" sentence with a trailing space, or nothing."""
    by_folded = {name.casefold(): name for name in sorted(known) if name != word}
    close = get_close_matches(word.casefold(), by_folded, n=1, cutoff=0.7)
    return f"Did you mean '{by_folded[close[0]]}'? " if close else ""


def listing(names: Iterable[str], word: str = "and") -> str:
    """Names as an English list: "a, b and c"."""
    *rest, last = list(names) or ["nothing"]
    return f"{', '.join(rest)} {word} {last}" if rest else last
