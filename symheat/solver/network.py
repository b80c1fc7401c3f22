"""Paths that share nodes, reduced as far as they go to chains in series and in parallel."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, replace

from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver.model import Model, Node, Path
from symheat.solver.sites import Site


@dataclass(frozen=True)
class Parallel:
    """Branches between the same two nodes, each running the way of the chain that holds them."""

    branches: tuple[Chain, ...]


@dataclass(frozen=True)
class Radiating:
    """A link whose heat goes with the difference of the fourth powers of its two temperatures."""

    site: Site
    place: str


@dataclass(frozen=True)
class Chain:
    """Links crossed by one heat rate. Link k lies between nodes k and k + 1."""

    #: None where the author named no node.
    nodes: tuple[str | None, ...]
    links: tuple[Expr | Parallel | Radiating, ...]
    #: The author's names for the heat, each signed so as to be positive from first to last.
    heats: tuple[Expr, ...] = ()
    #: The path that it is the whole or a piece of, if it is one.
    path: Path | None = None

    @property
    def ends(self) -> tuple[str, str]:
        first, last = self.nodes[0], self.nodes[-1]
        assert first is not None
        assert last is not None
        return first, last

    def reversed(self) -> Chain:
        links = [
            Parallel(tuple(map(Chain.reversed, link.branches)))
            if isinstance(link, Parallel)
            else link
            for link in self.links
        ]
        heats = tuple(map(ex.minus, self.heats))
        return replace(self, nodes=self.nodes[::-1], links=tuple(links[::-1]), heats=heats)

    def starting_at(self, node: str) -> Chain:
        return self if self.ends[0] == node else self.reversed()


def junctions(model: Model) -> set[str]:
    """The nodes at which heat can enter or leave a path other than along it."""
    nodes = [node for path in model.paths for node in path.nodes]
    shared = {name for name, uses in Counter(node.name for node in nodes).items() if uses > 1}
    declared = {node.name for node in nodes if node.reservoir}
    return shared | declared | model.fed


def fixed_names(model: Model) -> set[str]:
    """What is given, set by a relation, or follows from the data by relations alone."""
    known = set(model.given)
    while found := {
        unknown.pop()
        for relation in model.relations
        if len(unknown := set(relation.names) - known) == 1
    }:
        known |= found
    return known | {relation.key for relation in model.relations if relation.key}


def balanced_nodes(model: Model) -> set[str]:
    """The nodes whose heat must balance, besides those in the middle of a single chain."""
    nodes = [node for path in model.paths for node in path.nodes]
    fed = model.fed
    declared = {node.name for node in nodes if node.reservoir is False}
    free = junctions(model) - fixed_names(model) - {node.name for node in nodes if node.reservoir}
    for part in connected(model.paths):
        if any(path.generates for path in part):
            continue
        firsts, lasts = ({path.nodes[end].name for path in part} for end in (0, -1))
        inner = {node.name for path in part for node in path.nodes[1:-1]}
        outlets = {*firsts, *lasts, *(inner & junctions(model))} - free - declared
        if len(outlets | (fed & {*firsts, *lasts, *inner})) < 2:
            # Heat needs a way in and a way out. Without them, a node that all its paths leave, or
            # all reach, is a reservoir of unknown temperature, and not a dead end at rest.
            free -= (firsts ^ lasts) - inner
    return free | fed | declared


def inner_nodes(model: Model) -> list[str]:
    """The nodes that are no reservoirs."""
    balanced, cuts = balanced_nodes(model), junctions(model)
    return [
        node.name
        for path in model.paths
        for node in path.nodes
        if node.name in balanced or (node in path.nodes[1:-1] and node.name not in cuts)
    ]


def connected(paths: Sequence[Path]) -> list[list[Path]]:
    parts: list[tuple[set[str], list[Path]]] = []
    for path in (path for path in paths if path.nodes):
        nodes, members = {node.name for node in path.nodes}, [path]
        for touching in [part for part in parts if part[0] & nodes]:
            parts.remove(touching)
            nodes, members = nodes | touching[0], touching[1] + members
        parts.append((nodes, members))
    return [members for _, members in parts]


def pieces(path: Path, cuts: Set[str], by_place: Mapping[str, Expr | Radiating]) -> list[Chain]:
    """The path, cut at its junctions, and less the layers that generate heat.

    Its heat is that of the first piece; or, where it generates, what reaches its last node.
    """
    found = []
    nodes: list[str | None] = []
    links: list[Expr | Radiating] = []
    for item in path.chain:
        if isinstance(item, Node):
            nodes.append(item.name)
            if links and (item.name in cuts or item is path.chain[-1]):
                found.append(Chain(tuple(nodes), tuple(links), (), path))
                nodes, links = [item.name], []
        elif item.generates:
            nodes = []
        else:
            if len(nodes) == len(links):
                nodes.append(None)
            links.append(by_place[item.place])
    if path.heat and found and not path.elements[-1].generates:
        at = -1 if path.generates else 0
        found[at] = replace(found[at], heats=(ex.Name(path.heat),))
    return found


def reduce(chains: Sequence[Chain], passing: Set[str]) -> list[Chain]:
    """Merge chains until none are in parallel, and none in series through a ``passing`` node."""
    chains = _merge_parallel(chains)
    at_node = defaultdict(list)
    for chain in chains:
        for end in chain.ends:
            at_node[end].append(chain)
    for node, meeting in at_node.items():
        if node in passing and len(meeting) == 2:
            first, second = sorted(meeting, key=lambda chain: chain.ends[1] != node)
            before, after = first.starting_at(node).reversed(), second.starting_at(node)
            joined = Chain(
                before.nodes + after.nodes[1:],
                before.links + after.links,
                before.heats + after.heats,
            )
            rest = [joined if chain is first else chain for chain in chains if chain is not second]
            return reduce(rest, passing)
    return chains


def _merge_parallel(chains: Sequence[Chain]) -> list[Chain]:
    between = defaultdict(list)
    for chain in chains:
        between[frozenset(chain.ends)].append(chain)
    merged = []
    for first, *others in between.values():
        if not others:
            merged.append(first)
            continue
        branches: list[Chain] = []
        for chain in (first, *others):
            match chain.starting_at(first.ends[0]):
                case Chain(links=(Parallel(inner),)):
                    branches += inner
                case branch:
                    branches.append(branch)
        merged.append(Chain(first.ends, (Parallel(tuple(branches)),)))
    return merged
