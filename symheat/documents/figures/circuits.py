"""The thermal circuit. Series and parallel make one wire; any other network runs between bars."""

from collections.abc import Iterator, Sequence
from itertools import islice, permutations

from symheat.documents.figures.canvas import HEAT, WHITE, Canvas
from symheat.documents.figures.lettering import wrapped
from symheat.documents.figures.naming import Naming
from symheat.documents.figures.sections import by_path
from symheat.documents.figures.wires import Reading, Wiring
from symheat.notation.scene import Figure, Pen
from symheat.quantities import expression as ex
from symheat.solver import network
from symheat.solver.model import Model
from symheat.solver.network import Chain
from symheat.solver.sites import Member

_MOST_CIRCUITS, _MOST_ORDERS = 6, 720

#: The first and the last column of a chain, and its row.
_Slot = tuple[int, int, int]


def circuits(naming: Naming) -> Iterator[Figure]:
    wording = naming.wording
    members = wording.exercise.derivation.members
    key = ("networks", wording.variant.outcome)
    taps = wording.exercise.once(("taps", wording.variant.outcome), lambda: _taps(naming.model))
    for own, chains in wording.exercise.once(key, lambda: _networks(naming.model, members)):
        reading = Reading(own, wording.variant.values, taps)
        canvas = _drawn(naming, own, chains, reading)
        yield canvas.figure("circuit", naming.describe("circuit"))


def schematics(naming: Naming, members: Sequence[Member]) -> Iterator[Canvas]:
    """With no numbers and no directions, for a sheet."""
    for own, chains in _networks(naming.model, members):
        yield _drawn(naming, own, chains, Reading(own, {}, set()))


def _taps(model: Model) -> set[str]:
    return model.fed | (network.junctions(model) - set(network.inner_nodes(model)))


def _networks(model: Model, members: Sequence[Member]) -> list[tuple[list[Member], list[Chain]]]:
    """Each connected part, reduced as far as it goes."""
    own = {chain[0].site.path.place: chain for chain in by_path(members)}
    parts = [[path.place for path in part] for part in network.connected(model.paths)]
    parts = [[path.place] for path in model.paths if not path.nodes] + parts
    cuts, found = network.junctions(model), []
    for places in parts[:_MOST_CIRCUITS]:
        inside = [own[place] for place in places if place in own]
        chains = [piece for chain in inside for piece in _pieces(chain, cuts)]
        # The ends of the drawing are, if possible, the reservoirs and the sources.
        inner = set(network.inner_nodes(model))
        for passing in (cuts - _taps(model), inner, cuts - model.given.keys()):
            chains = network.reduce(chains, passing) if len(chains) > 1 else chains
        if chains:
            found.append(([member for chain in inside for member in chain], chains))
    return found


def _pieces(members: Sequence[Member], cuts: set[str]) -> Iterator[Chain]:
    """A link is named by its element's place. A chain that returns to its start has two ends."""
    start = 0
    for end, member in enumerate(members, 1):
        if member.faces[1] in cuts or end == len(members):
            nodes = [members[start].faces[0], *(one.faces[1] for one in members[start:end])]
            nodes[-1] += "#" * (nodes[-1] == members[0].faces[0])
            links = tuple(ex.Name(one.element.place) for one in members[start:end])
            yield Chain(tuple(nodes), links)
            start = end


def _drawn(
    naming: Naming, members: Sequence[Member], chains: Sequence[Chain], reading: Reading
) -> Canvas:
    canvas = Canvas()
    wiring = Wiring(canvas, naming, members, reading)
    if len(chains) == 1:
        (chain,) = chains
        first = members[0].faces[0]
        chain = chain.starting_at(first) if first in chain.ends else chain
        length = wiring.size(chain).length
        wiring.draw(chain, 0, length, 0)
        wiring.node(chain.ends[0], (0, 0), end=-1)
        wiring.node(chain.ends[1], (length, 0), end=1)
    else:
        _between_bars(wiring, chains)
    wiring.letter()
    if reading.shares:
        canvas.note(naming.say(f"figure.{'resistance' if reading.is_series else 'drop'}_shares"))
    if wiring.splits:
        canvas.note(naming.say("figure.heat_shares"))
    path = members[0].site.path
    if len(naming.model.paths) > 1 and all(member.site.path is path for member in members):
        canvas.title(wrapped(naming.heading(path), 200))
    return canvas


def _between_bars(wiring: Wiring, chains: Sequence[Chain]) -> None:
    """Each junction is an upright bar. A wire that passes one is drawn over a gap in it."""
    order = _columns(chains)
    chains = [chain.starting_at(min(chain.ends, key=order.index)) for chain in chains]
    spans = [(order.index(chain.ends[0]), order.index(chain.ends[1])) for chain in chains]
    trials = islice(permutations(range(len(chains))), _MOST_ORDERS if len(chains) < 12 else 1)
    slots = min(
        (_rows(spans, trial) for trial in trials),
        key=lambda slots: (len(_crossings(slots)), max(row for _, _, row in slots)),
    )
    crossings, sizes = _crossings(slots), [wiring.size(chain) for chain in chains]
    # The elements of a wire that crosses a bar keep to the stretch before it.
    ends = [
        min((bar for at, bar in crossings if at == index), default=last)
        for index, (_, last, _) in enumerate(slots)
    ]
    xs = [0.0]
    for column in range(1, len(order)):
        own = zip(slots, ends, sizes, strict=True)
        xs.append(max([xs[-1] + 30, *(xs[s[0]] + z.length + 8 for s, e, z in own if e == column)]))
    ys, floor = [], 0.0
    for row in range(max(row for _, _, row in slots) + 1):
        level = [size for slot, size in zip(slots, sizes, strict=True) if slot[2] == row]
        ys.append(floor - max((size.above for size in level), default=0))
        floor = ys[-1] - max((size.below for size in level), default=0)
    canvas = wiring.canvas
    canvas.axis = (ys[0] + ys[-1]) / 2
    for column, node in enumerate(order):
        levels = [ys[row] for first, last, row in slots if column in (first, last)]
        x, top, bottom = xs[column], max(levels), min(levels)
        canvas.line((x, bottom), (x, top), pen=Pen(width=1.4))
        for y in set(levels) - {top, bottom}:
            canvas.dot((x, y))
        outer = -1 if column == 0 else 1 if column == len(order) - 1 else 0
        wiring.node(node, (x, (top + bottom) / 2 if outer else top), end=outer)
    for index, column in crossings:
        x, y = xs[column], ys[slots[index][2]]
        canvas.compact((x, y - 3), (x, y + 3), pen=Pen(WHITE, 2 * HEAT.width))
    for chain, (first, last, row), end in zip(chains, slots, ends, strict=True):
        wiring.draw(chain, xs[first], xs[end], ys[row])
        if end != last:
            canvas.line((xs[end], ys[row]), (xs[last], ys[row]))


def _columns(chains: Sequence[Chain]) -> list[str]:
    """In the direction of the paths, as far as they agree."""
    waiting = list(dict.fromkeys(end for chain in chains for end in chain.ends))
    order = []
    while waiting:
        inflow = [sum(c.ends[1] == n and c.ends[0] in waiting for c in chains) for n in waiting]
        order.append(waiting.pop(inflow.index(min(inflow))))
    return order


def _rows(spans: Sequence[tuple[int, int]], order: Sequence[int]) -> list[_Slot]:
    """Each chain in turn goes just under those that it overlaps."""
    slots: dict[int, _Slot] = {}
    for index in order:
        first, last = spans[index]
        over = [row for start, end, row in slots.values() if start < last and end > first]
        slots[index] = (first, last, max(over, default=-1) + 1)
    return [slots[index] for index in range(len(spans))]


def _crossings(slots: Sequence[_Slot]) -> list[tuple[int, int]]:
    """Each chain that passes a bar, with the bar's column."""
    rows: dict[int, list[int]] = {}
    for first, last, row in slots:
        rows.setdefault(first, []).append(row)
        rows.setdefault(last, []).append(row)
    return [
        (index, column)
        for index, (first, last, row) in enumerate(slots)
        for column in range(first + 1, last)
        if min(rows[column]) < row < max(rows[column])
    ]
