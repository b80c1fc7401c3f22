"""A network as the cuts through it that can be drawn: layers in a row, with a side at each end."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, islice

from symheat.solver.model import Path
from symheat.solver.sites import Member

_EXCHANGES = ("film", "radiation", "surface")
MOST_SECTIONS = 16


@dataclass(frozen=True)
class Side:
    face: str
    #: What the face exchanges heat through. Each runs from the face outwards.
    exchanges: tuple[Member, ...]


@dataclass(frozen=True)
class Section:
    #: From one face to the other. None at all where only a surface is described.
    parts: tuple[Member, ...]
    sides: tuple[Side, Side]
    #: Those that its parts belong to.
    paths: tuple[Path, ...]

    @property
    def path(self) -> Path:
        return self.paths[0]


def is_exchange(member: Member) -> bool:
    return member.element.kind in _EXCHANGES


def flipped(member: Member) -> Member:
    return replace(member, faces=member.faces[::-1], turned=not member.turned)


def by_path(members: Sequence[Member]) -> list[list[Member]]:
    return [list(own) for _, own in groupby(members, lambda member: member.site.path.place)]


def sections(members: Sequence[Member]) -> list[Section]:
    """Each way through the solid parts; at most ``MOST_SECTIONS``."""
    chains = by_path(members)
    bodies = _back_to_back([chain for chain in chains if not all(map(is_exchange, chain))])
    loose = [chain[0] for chain in chains if len(chain) == 1 and is_exchange(chain[0])]
    loose += [flipped(member) for member in loose]

    def side(face: str, own: Sequence[Member]) -> Side:
        return Side(face, (*own, *(member for member in loose if member.faces[0] == face)))

    found = []
    for route in islice(_routes(bodies), MOST_SECTIONS):
        start, end = int(is_exchange(route[0])), len(route) - is_exchange(route[-1])
        parts = route[start:end]
        first = side(parts[0].faces[0], [flipped(member) for member in route[:start]])
        paths = {part.site.path.place: part.site.path for part in parts}
        found.append(
            Section((*parts,), (first, side(parts[-1].faces[1], route[end:])), (*paths.values(),))
        )
    shown = {m.element.place for one in found for end in one.sides for m in end.exchanges}
    for member in loose:
        if member.element.place not in shown:
            surface = side(member.faces[0], [])
            shown |= {other.element.place for other in surface.exchanges}
            found.append(Section((), (Side(surface.face, ()), surface), (member.site.path,)))
    return found[:MOST_SECTIONS]


def _back_to_back(bodies: list[list[Member]]) -> list[list[Member]]:
    """Two plane walls that start at one face, as on the two sides of a heater, make one wall."""
    for first in bodies:
        node = first[0].faces[0]
        meeting = [chain for chain in bodies if node in (chain[0].faces[0], chain[-1].faces[1])]
        second = meeting[-1]
        if (
            len(meeting) == 2
            and second is not first
            and _follows([flipped(first[0])], second)
            and not first[0].site.path.geometry.curved
            and first[-1].faces[1] != second[-1].faces[1]
        ):
            turned = [flipped(member) for member in reversed(first)]
            return [turned if chain is first else chain for chain in bodies]
    return bodies


def _follows(before: Sequence[Member], after: Sequence[Member]) -> bool:
    last, first = before[-1], after[0]
    return (
        last.faces[1] == first.faces[0]
        and last.site.path.geometry is first.site.path.geometry
        and not (is_exchange(last) or is_exchange(first))
    )


def _routes(bodies: Sequence[list[Member]]) -> Iterator[list[Member]]:
    def onwards(route: list[Member]) -> Iterator[list[Member]]:
        passed = {member.faces[0] for member in route}
        following = [c for c in bodies if _follows(route, c) and c[-1].faces[1] not in passed]
        for chain in following:
            yield from onwards(route + chain)
        if not following:
            yield route

    starts = [c for c in bodies if not any(_follows(other, c) for other in bodies)]
    for chain in starts or bodies:
        yield from onwards(chain)


#: The rows of one stage of a composite wall, one over another.
Stage = tuple[tuple[Member, ...], ...]


def stages(alike: Sequence[Section]) -> list[Stage]:
    """Sections between the same two faces, as one wall that splits where they differ."""
    common = set.intersection(*({part.faces[1] for part in one.parts} for one in alike))
    columns: dict[str, dict[tuple[str, ...], tuple[Member, ...]]] = {}
    for section in alike:
        row: list[Member] = []
        for part in section.parts:
            row.append(part)
            if part.faces[1] in common:
                key = tuple(member.element.place for member in row)
                columns.setdefault(part.faces[1], {})[key] = tuple(row)
                row = []
    return [tuple(rows.values()) for rows in columns.values()]
