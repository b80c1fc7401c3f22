"""One of a variant's values, beside what a separate calculation makes of it."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass

from symheat.quantities import expression as ex

_AGREEMENT = 1e-6


@dataclass(frozen=True)
class Check:
    place: str
    what: str
    #: In SI.
    solved: float
    expected: float
    #: What they may differ by, besides a millionth.
    slack: float = 0.0

    @property
    def holds(self) -> bool:
        size = max(abs(self.solved), abs(self.expected))
        return abs(self.solved - self.expected) <= _AGREEMENT * size + self.slack


def named(
    values: Mapping[str, float], place: str, name: str | None, expected: float, slack: float = 0.0
) -> Iterator[Check]:
    """The check of a result, if the author named it and it has a value."""
    if name and name in values:
        yield Check(place, name, values[name], expected, slack)


def as_far_as_defined(checks: Iterator[Check]) -> Iterator[Check]:
    """A variant leaves out what no answer needs, where that is undefined."""
    with suppress(KeyError, *ex.UNDEFINED):
        yield from checks
