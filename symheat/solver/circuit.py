"""The equations of the thermal circuit: those of each chain, and the node balances.

Those not marked as shortcuts are independent, so counting them tells too few data from too many.
"""

from collections import Counter, defaultdict
from collections.abc import Set
from dataclasses import replace

from symheat.errors import SymheatError
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver import network
from symheat.solver.equations import Bound, Equation, Reason, System
from symheat.solver.generation import state_generation
from symheat.solver.model import Element, Model, Node, Path
from symheat.solver.network import Chain, Radiating
from symheat.solver.ratings import state_radii
from symheat.solver.resistances import name_resistances
from symheat.solver.sites import Member, members_of, sites_along
from symheat.solver.stretches import Stretches


def state_circuit(model: Model, system: System, known: Set[str] = frozenset()) -> list[Member]:
    """Add the circuit's equations. ``known`` are names that are set from outside the model."""
    sites = {path.place: sites_along(model, path, system) for path in model.paths}
    resistances = name_resistances(model, sites, system)
    stretches = Stretches(model, system, network.fixed_names(model) | known)
    cuts, balanced = network.junctions(model), set(network.inner_nodes(model))
    powers: dict[str, list[Expr]] = defaultdict(list)
    for source in model.sources:
        powers[source.names[0]] += ex.terms_of(source.right)
    chains: list[Chain] = []
    for path in model.paths:
        stretches.state_totals(path, sites[path.place], resistances)
        state_radii(path, sites[path.place], cuts, system)
        links: dict[str, Expr | Radiating] = dict(resistances)
        for item, site in zip(path.chain, sites[path.place], strict=True):
            if isinstance(item, Node):
                system.nodes.add(item.name)
                system.bounds.append(
                    Bound(ex.Name(item.name), "a temperature", "K", item.place, True)
                )
                if item.flux:
                    powers[item.name].append(ex.multiply(item.flux, site.area))
                    place = f"{item.place}.flux"
                    system.bounds.append(Bound(item.flux, "a flux", "W/m²", place, signed=True))
            elif item.generates:
                leaving = path.heat if _feeds_the_end(path, item, cuts) else None
                resistance = resistances.get(item.place)
                at = path.chain.index(item)
                before, after = (
                    stretches.beyond(side, cuts, resistances, path.place)
                    for side in (path.chain[:at][::-1], path.chain[at + 1 :])
                )
                heats = state_generation(item, site, resistance, (before, after), leaving, system)
                for node, heat in heats.items():
                    powers[node] += ex.terms_of(heat)
            elif item.kind == "radiation":
                links[item.place] = Radiating(site, item.place)
        chains += network.pieces(path, cuts | powers.keys(), links)
    for chain in chains:
        if chain.path and len(set(chain.ends)) == 1:
            raise SymheatError(
                f"the chain comes back to {chain.ends[0]}",
                "Give each end its own name, unless heat is generated or fed in between.",
                chain.path.place,
            )

    chains = network.reduce(chains, balanced - set(powers))
    arriving = {end: list(powers.get(end, ())) for chain in chains for end in chain.ends}
    degree = Counter(end for chain in chains for end in chain.ends)
    for chain in chains:
        for end in chain.ends:
            match powers.get(end):
                case [ex.Name() | ex.Negative(ex.Name()) as power] if end in balanced:
                    if degree[end] == 1 and not chain.heats:
                        # All the power goes one way, so it is that chain's heat and needs no step.
                        chain = replace(chain.starting_at(end), heats=(power,))
        heat, _ = stretches.state_chain(chain, whole=len(chains) == 1)
        arriving[chain.ends[0]].append(ex.minus(heat))
        arriving[chain.ends[1]].append(heat)
    places = {source.key: source.place for source in model.sources}
    for name, terms in (arriving | {n: p for n, p in powers.items() if n not in arriving}).items():
        if name in balanced:
            into = ex.add(*(term for term in terms if not isinstance(term, ex.Negative)))
            out = ex.add(*(term.operand for term in terms if isinstance(term, ex.Negative)))
            place = places.get(name, f"node {name}")
            system.state(Equation(into, out, Reason.BALANCE, place, (name,)))
    return [m for path in model.paths for m in members_of(path, sites[path.place], resistances)]


def _feeds_the_end(path: Path, layer: Element, cuts: Set[str]) -> bool:
    """Whether all the heat that leaves a layer's second face reaches the path's last node."""
    after = path.chain[path.chain.index(layer) + 1 : -1]
    return not any(i.name in cuts if isinstance(i, Node) else i.generates for i in after)


def check_named_heats(model: Model) -> None:
    """A path that another one joins half-way has no single heat rate to ask for or to give."""
    used = {*model.given, *model.asked}
    used.update(name for relation in (*model.relations, *model.sources) for name in relation.names)
    cuts = network.junctions(model)
    for path in model.paths:
        for node in path.nodes[1:-1]:
            if node.name in cuts and path.heat in used and not path.generates:
                raise SymheatError(
                    f"{path.heat} is not the same on both sides of {node.name}, "
                    "where heat enters or leaves the path",
                    f"End this path at {node.name} and start another one there.",
                    f"{path.place}.heat",
                )
