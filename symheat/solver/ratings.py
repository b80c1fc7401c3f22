"""Figures that rate a construction and need no temperature: U, and the radii that matter."""

from collections.abc import Sequence, Set

from symheat.errors import SymheatError
from symheat.physics import insulation
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver.equations import Bound, Equation, Reason, System
from symheat.solver.model import Element, Node, Path
from symheat.solver.sites import Site


def state_transmittances(path: Path, sites: Sequence[Site], total: Expr, system: System) -> None:
    for key, name in path.outputs.items():
        extent, topic = sites[-1 if key.endswith("outer") else 0].area, key
        if key == "transmittance" and path.geometry.curved:
            extent, topic = sites[0].symbols["L"], "transmittance_length"
        value = ex.divide(ex.ONE, ex.multiply(extent, total))
        system.state(Equation(ex.Name(name), value, Reason.PHYSICS, path.place, topic=topic))
        system.bounds.append(Bound(ex.Name(name), "a transmittance", None, f"{path.place}.{key}"))


def state_radii(path: Path, sites: Sequence[Site], cuts: Set[str], system: System) -> None:
    """The critical radius and the break-even thickness of each layer that names one."""
    elements = [(e, s) for e, s in zip(path.chain, sites, strict=True) if isinstance(e, Element)]
    for index, (layer, site) in enumerate(elements):
        wanted = [key for key in ("critical_radius", "break_even") if key in layer.outputs]
        if not wanted:
            continue
        film = elements[-1][0] if index == len(elements) - 2 else None
        if not path.geometry.curved or not film or film.kind != "film":
            raise SymheatError(
                "only a layer of a cylinder or a sphere with only a film outside it has one",
                "Put it on the outermost layer.",
                f"{layer.place}.{wanted[0]}",
            )
        surface = path.chain[path.chain.index(layer) + 1]
        if (
            film.needs_faces
            or layer.needs_faces
            or (isinstance(surface, Node) and surface.name in cuts)
        ):
            raise SymheatError(
                "it holds only for a passive layer of constant conductivity, whose surface "
                "exchanges heat through one constant coefficient",
                "Give the film a coefficient that includes any radiation.",
                f"{layer.place}.{wanted[0]}",
            )
        site = Site(path, {**site.symbols, "h": film.properties["film"]})
        critical = ex.Name(layer.outputs.get("critical_radius") or system.fresh("r_cr"))
        value = site.law(insulation.critical_radius(path.geometry))
        system.state(Equation(critical, value, Reason.PHYSICS, layer.place, topic="critical"))
        if "break_even" in layer.outputs:
            _state_break_even(layer, site, critical, system)


def _state_break_even(layer: Element, site: Site, critical: Expr, system: System) -> None:
    """The bare radius is always a root. The one that counts lies past the critical radius."""
    geometry, inner, place = site.path.geometry, site.symbols["r_1"], f"{layer.place}.break_even"
    radius = ex.Name(system.fresh("r_b"))
    if (closed := insulation.break_even_radius(geometry)) is None:
        lagged = site.law(insulation.lagged(geometry), r=radius)
        bare = site.law(insulation.bare(geometry))
        system.state(Equation(lagged, bare, Reason.PHYSICS, place, topic="break_even"))
    else:
        past = ex.subtract(inner, critical)
        value = ex.Choice((past,), (inner, site.law(closed)))
        system.state(Equation(radius, value, Reason.PHYSICS, place, topic="break_even_closed"))
    thickness = ex.subtract(radius, inner)
    name = ex.Name(layer.outputs["break_even"])
    system.state(Equation(name, thickness, Reason.PHYSICS, place, topic="break_even_thickness"))
    never = "On so small a body no thickness loses less than none."
    beyond = ex.subtract(radius, critical)
    system.bounds.append(Bound(radius, "a radius", "m", place, remedy=never))
    system.bounds.append(Bound(beyond, "its excess over the critical radius", "m", place, True))
