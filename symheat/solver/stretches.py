"""The equations along a chain: resistances in series and in parallel, and ΔT = R·Q̇."""

from collections import Counter
from collections.abc import Mapping, Sequence, Set
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from symheat.physics import radiation
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver.equations import Bound, Equation, Reason, System, subscript, subscripted
from symheat.solver.generation import Beyond
from symheat.solver.model import Element, Model, Node, Path
from symheat.solver.network import Chain, Parallel, Radiating
from symheat.solver.ratings import state_transmittances
from symheat.solver.resistances import heat_letter
from symheat.solver.sites import Site, path_tag

#: A stretch with more terms than this gets a resistance, and a step, of its own.
MOST_INLINE = 3


def _series(parts: Sequence[Expr]) -> Expr:
    counted = Counter(parts).items()
    return ex.add(*(ex.multiply(ex.Number(Decimal(times)), part) for part, times in counted))


class Stretches:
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

    def state_totals(
        self, path: Path, sites: Sequence[Site], resistances: Mapping[str, Expr]
    ) -> None:
        """The whole path's resistance and transmittances, where the author names them."""
        if path.resistance or path.outputs:
            parts = [resistances[element.place] for element in path.elements]
            if path.resistance:
                self.name_total(ex.Name(path.resistance), parts, path.place)
            tag = path_tag(self.model, path)
            total = self.total(parts, path.place, subscripted("R", tag), subscripted("R_tot", tag))
            state_transmittances(path, sites, total, self.system)

    def total(self, parts: Sequence[Expr], place: str, *wishes: str) -> Expr:
        """The parts in series: under the name that they have, or a new one if any is wished."""
        key = frozenset(Counter(parts).items())
        if len(parts) < 2:
            return _series(parts)
        if key not in self.totals and wishes:
            self.name_total(ex.Name(self.system.fresh(*wishes)), parts, place)
        return self.totals.get(key) or _series(parts)

    def beyond(
        self,
        onwards: Sequence[Node | Element],
        cuts: Set[str],
        resistances: Mapping[str, Expr],
        place: str,
    ) -> Beyond:
        """From a generating layer to the first known temperature, or as far as its heat goes."""
        parts: list[Expr] = []
        reached, passed = "", list(parts)
        for item in onwards:
            if isinstance(item, Node):
                reached, passed = item.name, list(parts)
                if reached in cuts or reached in self.fixed:
                    break
            elif item.needs_faces:
                break
            else:
                parts.append(resistances[item.place])
        return Beyond(
            ex.Name(reached),
            self.total(passed, place, "R", subscripted("R", subscript(ex.Name(reached)))),
        )

    def state_chain(self, chain: Chain, *, whole: bool = False) -> tuple[Expr, Expr | None]:
        """State a chain's equations. Returns its heat, from first to last, and its resistance.

        Radiation is worked in fourth powers, so a chain that holds some has no resistance.
        """
        if chain.heats and isinstance(chain.heats[0], ex.Negative):
            heat, resistance = self.state_chain(chain.reversed(), whole=whole)
            return ex.minus(heat), resistance
        place = chain.path.place if chain.path else "path"
        heat = self.name_heat(chain, place, whole=whole)
        parts = [self.state_link(chain, index, heat) for index in range(len(chain.links))]
        linear = [part for part in parts if part]
        total = None
        if len(linear) == len(parts):
            tag = "" if whole else subscript(heat)
            total = self.total(linear, place, subscripted("R", tag), subscripted("R_tot", tag))

        named = {index: name for index, name in enumerate(chain.nodes) if name}
        breaks = [-1, *(index for index, part in enumerate(parts) if not part), len(parts)]
        for before, after in pairwise(breaks):
            run = {index: name for index, name in named.items() if before < index <= after}
            for (start, end), independent in self.stretches(run).items():
                stretch = [part for part in parts[start:end] if part]
                span = subscripted("R", subscript(stretch[0]), "to", subscript(stretch[-1]))
                wishes = [span] if len(set(stretch)) > MOST_INLINE else []
                drop = ex.subtract(ex.Name(named[start]), ex.Name(named[end]))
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

    def state_link(self, chain: Chain, index: int, heat: Expr) -> Expr | None:
        """Its resistance, if it has one; and otherwise its own equation for ``heat``."""
        link = chain.links[index]
        if isinstance(link, Parallel):
            return self.state_parallel(link, heat)
        if isinstance(link, Radiating):
            first, second = (name or "" for name in chain.nodes[index : index + 2])
            general = radiation.FLUX * link.site.path.geometry.area
            rate = link.site.law(general, T_1=ex.Name(first), T_2=ex.Name(second))
            nodes = (first, second)
            self.system.state(
                Equation(heat, rate, Reason.FLOW, link.place, nodes, topic="radiation")
            )
            return None
        return link

    def stretches(self, named: dict[int, str]) -> dict[tuple[int, int], bool]:
        """The stretches worth an equation, and whether each is one of an independent set."""
        anchors = [i for i in named if i in (min(named), max(named)) or named[i] in self.fixed]
        independent = set(pairwise(anchors))
        independent |= {(max(a for a in anchors if a < i), i) for i in named if i not in anchors}
        others = {(min(a, i), max(a, i)) for a in anchors for i in named if a != i}
        return {pair: pair in independent for pair in sorted(others | set(pairwise(named)))}

    def name_heat(self, chain: Chain, place: str, *, whole: bool) -> Expr:
        if chain.heats:
            heat = chain.heats[0]
        else:
            letter = heat_letter(chain.path or self.model.paths[0])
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

    def state_parallel(self, parallel: Parallel, heat: Expr) -> Expr | None:
        heats, parts = zip(*map(self.state_chain, parallel.branches), strict=True)
        nodes = parallel.branches[0].ends
        shared = Equation(heat, ex.add(*heats), Reason.BRANCHES, "path", nodes)
        if not all(parts):
            self.system.state(shared)
            return None
        key = frozenset(Counter(parts).items())
        total = self.equivalents.get(key) or ex.Name(self.system.fresh("R_eq"))
        self.equivalents[key] = total
        conductance = ex.add(*(ex.divide(ex.ONE, part) for part in parts))
        self.system.state(
            Equation(ex.divide(ex.ONE, total), conductance, Reason.PARALLEL, "path", nodes)
        )
        self.system.state(replace(shared, shortcut=True))
        self.system.bounds.append(Bound(total, "a resistance", None, "path"))
        return total
