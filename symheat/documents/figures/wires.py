"""A chain in series and parallel as a wire with resistors. A link is sized from its parts."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from symheat.documents.figures.canvas import BLACK, HEAT, WHITE, Canvas, extent
from symheat.documents.figures.naming import TINTS, Naming
from symheat.notation.atoms import MINUS_SIGN
from symheat.notation.prose import Math, Prose, prose
from symheat.notation.scene import Point
from symheat.quantities import expression as ex
from symheat.quantities.numbers import round_at, to_decimal
from symheat.solver import fields
from symheat.solver.network import Chain, Parallel
from symheat.solver.sites import Member

_BODY, _ARROW, _STUB, _SOURCE = 20.0, 26.0, 12.0, 22.0
_ABOVE, _BELOW, _MOST_IN_A_ROW = 18.0, 31.0, 11


class Reading:
    """What a meter would show. With no values, it shows nothing."""

    def __init__(
        self, members: Sequence[Member], values: Mapping[str, float], taps: Set[str]
    ) -> None:
        """``taps`` are the nodes at which heat can enter or leave the network."""
        self.values = values
        self.taps = taps
        self.temperatures = at = fields.node_temperatures(members, values)
        ends = Counter(face for member in members for face in member.faces)
        self.is_series = (
            len(ends) > len(members)
            and all(uses == 1 or (uses == 2 and face not in taps) for face, uses in ends.items())
            and not any(member.element.generates for member in members)
        )
        self.resistances: dict[str, float] = {}
        self.shares: dict[str, float] = {}
        with suppress(KeyError, *ex.UNDEFINED):
            self.resistances = {m.element.place: fields.resistance(m, values) for m in members}
            drops, whole = self.resistances, sum(self.resistances.values())
            if not self.is_series:
                drops = {m.element.place: abs(at[m.faces[0]] - at[m.faces[1]]) for m in members}
                whole = max(at.values()) - min(at.values())
            # Where heat leaves a layer by both faces, the drops make up no whole.
            both_ways = any(
                m.element.generates and not any(n.adiabatic for n in m.site.path.faces(m.element))
                for m in members
            )
            if values and not both_ways and any(drop < whole for drop in drops.values()):
                self.shares = {place: drop / whole for place, drop in drops.items()}


@dataclass(frozen=True)
class Size:
    length: float
    above: float
    below: float


@dataclass(frozen=True)
class _Cell:
    """What lies between two nodes of a chain: members drawn as one resistor, or branches."""

    nodes: tuple[str, str]
    link: tuple[Member, ...] | Parallel
    #: True where the heat rate may differ from that of the cell before.
    opens: bool


class Wiring:
    def __init__(
        self, canvas: Canvas, naming: Naming, members: Sequence[Member], reading: Reading
    ) -> None:
        self.canvas = canvas
        self.naming = naming
        self.reading = reading
        self.members = {member.element.place: member for member in members}
        #: True once a branch has been given its share of the heat.
        self.splits = False
        #: They wait until every line is drawn.
        self._labels: list[tuple[Prose, Point, str, bool]] = []
        self._dots: list[tuple[Point, bool]] = []
        self._cells: dict[int, tuple[Chain, list[tuple[_Cell, Size]]]] = {}

    def size(self, chain: Chain) -> Size:
        cells = self._sized(chain)
        raised = any(cell.nodes[0] in self.naming.feeds for cell, _ in cells[1:])
        return Size(
            sum(size.length + _ARROW * self._has_arrow(cell) for cell, size in cells),
            max(_ABOVE + _SOURCE * raised, *(size.above for _, size in cells)),
            max(size.below for _, size in cells),
        )

    def draw(self, chain: Chain, left: float, right: float, y: float, share: float = 0) -> None:
        """All but its end nodes. ``share`` is its part of the heat of some parallel branches."""
        cells, x = self._sized(chain), left
        slack = (right - left - self.size(chain).length) / len(cells)
        for index, (cell, size) in enumerate(cells):
            if index:
                self.node(cell.nodes[0], (x, y))
            if self._has_arrow(cell):
                self._arrow(cell, x, y, 0 if index else share)
                x += _ARROW
            start, x = x, x + size.length + slack
            if isinstance(cell.link, Parallel):
                self._branches(cell.link, start, x, y + size.above, y)
            else:
                self._element(cell.link, start, x, y)

    def node(self, name: str, at: Point, *, end: int = 0) -> None:
        """``end`` is −1 or 1 at the left or the right end of the drawing."""
        name, (x, y) = name.rstrip("#"), at
        self._dots.append((at, name in self.naming.model.given or bool(end)))
        fed = self.naming.feeds.get(name)
        if fed:
            tail = (x + end * (_SOURCE + 3), y) if end else (x, y + _SOURCE + 3)
            self.canvas.arrow(tail, (x + 3 * end, y) if end else (x, y + 3))
            self._labels.append((fed, tail, {-1: "w", 0: "n", 1: "e"}[end], False))
        sides = {-1: "n nw", 0: "nw" if fed else "n ne nw", 1: "n ne"}[end]
        shift = 1.5 * (sides == "nw")
        self._labels.append((self.naming.symbol(name), (x - shift, y + 2), sides, False))

    def letter(self) -> None:
        for at, held in self._dots:
            self.canvas.dot(at, BLACK if held else WHITE)
        for text, at, sides, muted in self._labels:
            self.canvas.label(text, at, sides, muted=muted)

    def _sized(self, chain: Chain) -> list[tuple[_Cell, Size]]:
        if id(chain) not in self._cells:
            sized = [(cell, self._cell_size(cell)) for cell in self._cut(chain)]
            self._cells[id(chain)] = chain, sized
        return self._cells[id(chain)][1]

    def _cut(self, chain: Chain) -> list[_Cell]:
        """The middle of a very long row becomes one resistor."""
        cells: list[_Cell] = []
        for index, link in enumerate(chain.links):
            first, second = (str(node) for node in chain.nodes[index : index + 2])
            own = (self.members[link.name],) if isinstance(link, ex.Name) else link
            assert isinstance(own, tuple | Parallel)
            before = cells[-1].link if cells else None
            opens = (
                not isinstance(before, tuple) or first in self.reading.taps or _generates(before)
            )
            middle = len(chain.links) > _MOST_IN_A_ROW and 4 < index < len(chain.links) - 4
            if (
                middle
                and isinstance(own, tuple)
                and isinstance(before, tuple)
                and not (opens or _generates(own) or self.naming.is_stated(first))
            ):
                cells[-1] = _Cell((cells[-1].nodes[0], second), before + own, cells[-1].opens)
            else:
                cells.append(_Cell((first, second), own, opens))
        return cells

    def _cell_size(self, cell: _Cell) -> Size:
        if isinstance(cell.link, Parallel):
            sizes = [self.size(branch) for branch in cell.link.branches]
            above, below = sizes[0].above, sizes[-1].below
            half = (sum(size.above + size.below for size in sizes) - above - below) / 2
            return Size(max(s.length for s in sizes) + 2 * _STUB, half + above, half + below)
        labels = extent(self._name(cell.link), self._percent(self._share(cell.link)))
        labels += 10 * (len(cell.link) > 1)
        return Size(max(_BODY + 14, labels + 4), _ABOVE, _BELOW - 11 * (not self.reading.shares))

    def _name(self, members: Sequence[Member]) -> Prose:
        if _generates(members):
            return self.naming.formula(members[0].element.properties["generation"], "H")
        ends = (members[0], members[-1])[: len(members)]
        return prose(
            *(self.naming.formula(member.resistance, "R") for member in ends), between=" … "
        )

    def _share(self, members: Sequence[Member]) -> float | None:
        shares = self.reading.shares
        return sum(shares[member.element.place] for member in members) if shares else None

    def _percent(self, share: float | None) -> Prose:
        if share is None:
            return Prose()
        if 0 < share < 0.0005:
            return prose("<\u202f", Math(self.naming.wording.number(Decimal("0.1"), "%")))
        if 0.9995 <= share < 1 - 1e-9:
            return prose(">\u202f", Math(self.naming.wording.number(Decimal("99.9"), "%")))
        place = 0 if 0.0095 <= share <= 0.99 or share > 0.9995 else -1
        return prose(
            Math(self.naming.wording.number(round_at(to_decimal(100 * share), place), "%"))
        )

    def _element(self, members: Sequence[Member], left: float, right: float, y: float) -> None:
        middle = (left + right) / 2
        start, end = middle - _BODY / 2, middle + _BODY / 2
        if _generates(members):
            self.canvas.compact((left, y), (right, y))
            corners = ((start, y - 4), (end, y - 4), (end, y + 4), (start, y + 4))
            self.canvas.compact(*corners, fill=TINTS[3])
        else:
            teeth = ((start + _BODY * (k + 0.5) / 6, y + 3.2 * (-1) ** k) for k in range(6))
            self.canvas.compact((start, y), *teeth, (end, y))
            self.canvas.line((left, y), (start, y))
            self.canvas.line((end, y), (right, y))
        self._labels.append((self._name(members), (middle, y - 3), "s", False))
        self._labels.append((self._percent(self._share(members)), (middle, y - 14.5), "s", True))

    def _branches(self, link: Parallel, left: float, right: float, top: float, y: float) -> None:
        heats = [self._heat(self._sized(branch)[0][0]) or 0 for branch in link.branches]
        alike = all(heat > 0 for heat in heats) or all(heat < 0 for heat in heats)
        alike &= not any(node in self.reading.taps for b in link.branches for node in b.nodes[1:-1])
        levels = []
        for branch, heat in zip(link.branches, heats, strict=True):
            size = self.size(branch)
            levels.append(top - size.above)
            share = heat / sum(heats) if alike else 0
            self.draw(branch, left + _STUB, right - _STUB, levels[-1], share)
            top = levels[-1] - size.below
        for end, bar in ((left, left + _STUB), (right, right - _STUB)):
            self.canvas.line((end, y), (bar, y))
            self.canvas.line((bar, levels[0]), (bar, levels[-1]))

    def _heat(self, cell: _Cell) -> float | None:
        """From left to right."""
        if isinstance(cell.link, Parallel):
            heats = [self._heat(self._sized(branch)[0][0]) for branch in cell.link.branches]
            return None if None in heats else sum(filter(None, heats))
        try:
            first, second = (self.reading.temperatures[node.rstrip("#")] for node in cell.nodes)
            # Rounding must not put an arrow on a branch that carries nothing.
            drop = 0 if math.isclose(first, second, rel_tol=1e-12) else first - second
            return drop / sum(self.reading.resistances[m.element.place] for m in cell.link)
        except (KeyError, ZeroDivisionError):
            return None

    def _has_arrow(self, cell: _Cell) -> bool:
        plain = not isinstance(cell.link, Parallel) and not _generates(cell.link)
        if not (cell.opens and plain and self._heat(cell)):
            return False
        # The arrow of a lone source already shows the way.
        fed = self.reading.is_series and cell.nodes[0] in self.naming.feeds
        return not fed or any(self._heat_name(cell))

    def _arrow(self, cell: _Cell, x: float, y: float, share: float) -> None:
        """It points the way that the heat really goes."""
        ends = ((x + 6, y), (x + _ARROW + 1, y))
        self.canvas.line((x, y), (x + _ARROW, y))
        self.canvas.arrow(*ends[:: 1 if (self._heat(cell) or 0) > 0 else -1], pen=HEAT)
        middle = x + _ARROW / 2 + 3
        self._labels.append((prose(*self._heat_name(cell)), (middle, y + 2), "n ne", False))
        if share:
            self.splits = True
            self._labels.append((self._percent(share), (middle, y - 2), "s", False))

    def _heat_name(self, cell: _Cell) -> Iterator[Math]:
        """The author's name for it, if that is the heat that passes here."""
        assert isinstance(cell.link, tuple)
        name, heat = cell.link[0].site.path.heat, abs(self._heat(cell) or 0)
        value = self.reading.values.get(name or "", 0)
        if name and abs(abs(value) - heat) < 1e-6 * heat:
            yield Math((MINUS_SIGN,) * (value < 0) + self.naming.wording.symbol(name).row)


def _generates(link: Sequence[Member] | Parallel) -> bool:
    return not isinstance(link, Parallel) and link[0].element.generates
