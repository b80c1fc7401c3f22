"""The equations of the thermal circuit: series, parallel, ΔT = R·Q̇ and the node balances.

Those not marked as shortcuts are independent, so counting them tells too few data from too many.
"""

from collections import Counter
from collections.abc import Sequence, Set
from decimal import Decimal
from itertools import pairwise

from symheat.errors import SymheatError
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver import network
from symheat.solver.equations import Bound, Equation, Reason, System, subscript, subscripted
from symheat.solver.model import Model
from symheat.solver.network import Chain, Parallel
from symheat.solver.resistances import name_resistances, path_tag, resistance_unit

#: A stretch with more terms than this gets a resistance, and a step, of its own.
MOST_INLINE = 3


def state_circuit(model: Model, system: System, known: Set[str] = frozenset()) -> None:
    """Add the circuit's equations. ``known`` are names that are set from outside the model."""
    resistances = name_resistances(model, system)
    circuit = _Circuit(model, system, network.fixed_names(model) | known)
    cuts, balanced = network.junctions(model), network.balanced_nodes(model)
    chains: list[Chain] = []
    for path in model.paths:
        chains += network.pieces(path, cuts, resistances)
        if path.resistance:
            parts = [resistances[element.place] for element in path.elements]
            circuit.name_total(ex.Name(path.resistance), parts, path.place)
        for node in path.nodes:
            system.nodes.add(node.name)
            system.bounds.append(Bound(ex.Name(node.name), "a temperature", "K", node.place))
    for chain in chains:
        if chain.path and len(set(chain.ends)) == 1:
            raise SymheatError(
                f"the chain comes back to {chain.ends[0]}",
                "Give each node of a chain its own name.",
                chain.path.place,
            )

    powers = {source.key: source for source in model.sources}
    chains = network.reduce(chains, balanced - set(powers))
    arriving: dict[str, list[Expr]] = {end: [] for chain in chains for end in chain.ends}
    degree = Counter(end for chain in chains for end in chain.ends)
    for chain in chains:
        for end in chain.ends:
            power = powers[end].right if end in powers else None
            if isinstance(power, ex.Name) and degree[end] == 1 and not chain.heats:
                # All the power goes one way, so it is that chain's heat and needs no step.
                outwards = chain.starting_at(end)
                chain = Chain(outwards.nodes, outwards.links, (power,), chain.path)
        heat, _ = circuit.state_chain(chain, whole=len(chains) == 1)
        arriving[chain.ends[0]].append(ex.minus(heat))
        arriving[chain.ends[1]].append(heat)
    for name, heats in arriving.items():
        if name in balanced:
            source = powers.get(name)
            terms = [*ex.terms_of(source.right), *heats] if source else heats
            into = ex.add(*(term for term in terms if not isinstance(term, ex.Negative)))
            out = ex.add(*(term.operand for term in terms if isinstance(term, ex.Negative)))
            place = source.place if source else f"node {name}"
            system.state(Equation(into, out, Reason.BALANCE, place, (name,)))


def check_named_heats(model: Model) -> None:
    """A path that another one joins half-way has no single heat rate to ask for or to give."""
    used = {*model.given, *model.asked}
    used.update(name for relation in (*model.relations, *model.sources) for name in relation.names)
    cuts = network.junctions(model)
    for path in model.paths:
        for node in path.nodes[1:-1]:
            if node.name in cuts and path.heat in used:
                raise SymheatError(
                    f"{path.heat} is not the same on both sides of {node.name}, "
                    "where heat enters or leaves the path",
                    f"End this path at {node.name} and start another one there.",
                    f"{path.place}.heat",
                )


def _series(parts: Sequence[Expr]) -> Expr:
    counted = Counter(parts).items()
    return ex.add(*(ex.multiply(ex.Number(Decimal(times)), part) for part, times in counted))


class _Circuit:
    def __init__(self, model: Model, system: System, fixed: Set[str]) -> None:
        self.model = model
        self.system = system
        self.fixed = fixed
        #: The name of each set of resistances in series, and of each set in parallel.
        self.totals: dict[frozenset[tuple[Expr, int]], Expr] = {}
        self.equivalents: dict[frozenset[tuple[Expr, int]], Expr] = {}

    def name_total(self, total: Expr, parts: Sequence[Expr], place: str) -> None:
        self.totals.setdefault(frozenset(Counter(parts).items()), total)
        self.system.state(Equation(total, _series(parts), Reason.SERIES, place))
        self.system.bounds.append(Bound(total, "a resistance", None, place, may_be_zero=True))

    def total(self, parts: Sequence[Expr], place: str, *wishes: str) -> Expr:
        """The parts in series: under the name that they have, or a new one if any is wished."""
        key = frozenset(Counter(parts).items())
        if len(parts) > 1 and key not in self.totals and wishes:
            self.name_total(ex.Name(self.system.fresh(*wishes)), parts, place)
        return self.totals.get(key) or _series(parts)

    def state_chain(self, chain: Chain, *, whole: bool = False) -> tuple[Expr, Expr]:
        """State a chain's equations. Returns its heat, from first to last, and its resistance."""
        if chain.heats and isinstance(chain.heats[0], ex.Negative):
            heat, resistance = self.state_chain(chain.reversed(), whole=whole)
            return ex.minus(heat), resistance
        place = chain.path.place if chain.path else "path"
        heat = self.name_heat(chain, place, whole=whole)
        parts = [
            self.state_parallel(link, heat) if isinstance(link, Parallel) else link
            for link in chain.links
        ]
        tag = "" if whole else subscript(heat)
        total = self.total(parts, place, subscripted("R", tag), subscripted("R_tot", tag))

        named = {index: name for index, name in enumerate(chain.nodes) if name}
        for (start, end), independent in self.stretches(named).items():
            stretch = parts[start:end]
            span = subscripted("R", subscript(stretch[0]), "to", subscript(stretch[-1]))
            wishes = [span] if len(set(stretch)) > MOST_INLINE else []
            drop = ex.add(ex.Name(named[start]), ex.minus(ex.Name(named[end])))
            self.system.state(
                Equation(
                    heat,
                    ex.Quotient(drop, self.total(stretch, place, *wishes)),
                    Reason.CHAIN if len(stretch) == len(parts) else Reason.STRETCH,
                    place,
                    (named[start], named[end]),
                    shortcut=not independent,
                )
            )
        return heat, total

    def stretches(self, named: dict[int, str]) -> dict[tuple[int, int], bool]:
        """The stretches worth an equation, and whether each is one of an independent set."""
        anchors = [i for i in named if i in (0, max(named)) or named[i] in self.fixed]
        independent = set(pairwise(anchors))
        independent |= {(max(a for a in anchors if a < i), i) for i in named if i not in anchors}
        others = {(min(a, i), max(a, i)) for a in anchors for i in named if a != i}
        return {pair: pair in independent for pair in sorted(others | set(pairwise(named)))}

    def name_heat(self, chain: Chain, place: str, *, whole: bool) -> Expr:
        if chain.heats:
            heat = chain.heats[0]
        else:
            letter = (
                "Q" if resistance_unit(chain.path or self.model.paths[0]) in ("K/W", None) else "q"
            )
            tag = path_tag(self.model, chain.path) if chain.path else "" if whole else "tot"
            grouped = whole or any(isinstance(link, Parallel) for link in chain.links)
            if not grouped and (not chain.path or len(chain.path.elements) > len(chain.links)):
                tag = subscript(ex.Name(chain.ends[1]))  # one branch is no total
            spare = subscripted(letter, tag or ("tot" if grouped else "1"))
            heat = ex.Name(self.system.fresh(subscripted(letter, tag), spare))
        for other in chain.heats[1:]:
            sides = (
                (other.operand, ex.minus(heat)) if isinstance(other, ex.Negative) else (other, heat)
            )
            self.system.state(Equation(*sides, Reason.SAME_HEAT, place))
        self.system.heats.update(ex.names(heat, *chain.heats))
        return heat

    def state_parallel(self, parallel: Parallel, heat: Expr) -> Expr:
        heats, parts = zip(*map(self.state_chain, parallel.branches), strict=True)
        key = frozenset(Counter(parts).items())
        total = self.equivalents.get(key) or ex.Name(self.system.fresh("R_eq"))
        self.equivalents[key] = total
        nodes = parallel.branches[0].ends
        conductance = ex.add(*(ex.divide(ex.ONE, part) for part in parts))
        self.system.state(
            Equation(ex.divide(ex.ONE, total), conductance, Reason.PARALLEL, "path", nodes)
        )
        self.system.state(
            Equation(heat, ex.add(*heats), Reason.BRANCHES, "path", nodes, shortcut=True)
        )
        self.system.bounds.append(Bound(total, "a resistance", None, "path"))
        return total
