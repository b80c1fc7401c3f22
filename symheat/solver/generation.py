"""A layer that generates heat is no resistance: it feeds the network at each of its two faces."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import sympy

from symheat.physics.conduction import H
from symheat.physics.generation import generating
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver.equations import Bound, Equation, Reason, System
from symheat.solver.model import Element
from symheat.solver.resistances import heat_letter
from symheat.solver.sites import Site


@dataclass(frozen=True)
class Beyond:
    """The furthest node that a face's heat reaches whole, and the resistance on the way."""

    node: Expr
    resistance: Expr


def state_generation(
    layer: Element,
    site: Site,
    resistance: Expr | None,
    beyond: tuple[Beyond, Beyond],
    leaving: str | None,
    system: System,
) -> dict[str, Expr]:
    """State the layer's equations. Returns the heat that it gives to each face's node.

    ``leaving`` is the path's own name for the heat across the second face, if that is what it is.
    """
    path = site.path
    derived = generating(path.geometry, solid=path.solid and path.chain[1] is layer)
    first, second = path.faces(layer)
    t_1, t_2 = site.symbols["T_1"], site.symbols["T_2"]
    letter = heat_letter(path)

    def state(left: Expr, right: Expr, topic: str) -> None:
        nodes = (first.name, second.name)
        system.state(Equation(left, right, Reason.FLOW, layer.place, nodes, topic=topic))

    def shortcut(left: Expr, top: Expr, bottom: Expr, topic: str, *ends: Expr) -> None:
        """All the drops added up, as a teacher would, in place of a system of equations."""
        if isinstance(left, ex.Name) and any(side.resistance != ex.ZERO for side in beyond):
            equation = Equation(
                left, ex.divide(top, bottom), Reason.FLOW, layer.place, ex.names(*ends)
            )
            system.state(replace(equation, shortcut=True, one_way=True, topic=topic))

    def capacity(closed: Expr, rise: sympy.Expr, side: Beyond) -> None:
        volume, own = (site.law(part / H) for part in (derived.power, rise))
        per_unit = ex.add(own, ex.multiply(volume, side.resistance))
        shortcut(
            site.symbols["H"],
            ex.subtract(closed, side.node),
            per_unit,
            "capacity",
            closed,
            side.node,
        )

    def heat(closed: bool, wish: str, *authors: str | None) -> Expr:
        names = [ex.Name(name) for name in authors if name]
        own: Expr = ex.ZERO if closed else names[0] if names else ex.Name(system.fresh(wish))
        for name in names:
            state(name, own, "adiabatic" if closed else "same_heat")
        system.heats.update(ex.names(own, *names))
        return own

    spare = letter if first.adiabatic and letter not in system.taken else f"{letter}_2"
    q_1 = heat(first.adiabatic, f"{letter}_1", layer.outputs.get("heat_in"))
    q_2 = heat(second.adiabatic, spare, leaving, layer.outputs.get("heat_out"))
    power = site.law(derived.power)
    if first.adiabatic:
        state(q_2, power, "generated" if resistance else "generated_core")
        capacity(t_1, derived.first_closed, beyond[1])
        topic = "core" if resistance is None else "closed"
        state(t_1, ex.add(t_2, site.law(derived.first_closed)), topic)
    elif second.adiabatic:
        state(q_1, ex.minus(power), "generated_back")
        capacity(t_2, derived.second_closed, beyond[0])
        state(t_2, ex.add(t_1, site.law(derived.second_closed)), "closed")
    else:
        assert resistance
        state(q_2, ex.add(q_1, power), "generation")
        state(q_1, site.law(derived.entering, R=resistance), "open")
        before, after = beyond
        drop = [before.node, ex.minus(after.node)] if before.node != after.node else []
        drop.append(ex.minus(site.law(derived.first_closed)))
        drop += [ex.minus(ex.multiply(power, after.resistance))] * (after.resistance != ex.ZERO)
        total = ex.add(before.resistance, resistance, after.resistance)
        shortcut(q_1, ex.add(*drop), total, "through")
    system.temperatures.update(filter(None, [layer.outputs.get("peak")]))
    if layer.outputs.keys() & {"peak", "peak_at"}:
        _state_peak(layer, site, {"Q_1": q_1, "Q_2": q_2}, system)
    return {first.name: ex.minus(q_1), second.name: q_2}


def _state_peak(layer: Element, site: Site, heats: Mapping[str, Expr], system: System) -> None:
    """The peak is where the heat rate changes sign; where it never does, it is the warmer face."""
    curved, derived = site.path.geometry.curved, generating(site.path.geometry)
    end = "r_2" if curved else "s"
    where = ex.Name(layer.outputs.get("peak_at") or system.fresh("r_max" if curved else "x_max"))
    places = (site.symbols["r_1"] if curved else ex.ZERO, site.symbols[end])
    faces = (site.symbols["T_1"], site.symbols["T_2"])
    inside = (
        site.law(derived.turning, Q_1=heats["Q_1"]),
        ex.add(faces[0], site.law(derived.second_closed, **{end: where})),
    )
    peak = layer.outputs.get("peak")
    for name, at_faces, within, topic in zip(
        (where, peak and ex.Name(peak)), (places, faces), inside, ("peak_at", "peak"), strict=True
    ):
        value: Expr = ex.Choice((heats["Q_1"], ex.minus(heats["Q_2"])), (*at_faces, within))
        for face, heat in enumerate(heats.values()):
            if heat == ex.ZERO:
                value, topic = at_faces[face], "peak_closed"
        if name:
            system.state(Equation(name, value, Reason.PHYSICS, layer.place, topic=topic))
    system.bounds.append(Bound(where, "a position", "m", f"{layer.place}.peak_at", True))
