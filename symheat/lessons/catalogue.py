"""The derivations by name."""

from collections.abc import Callable

from symheat.errors import SymheatError, listing, suggest
from symheat.lessons import insulation, laws, transients
from symheat.lessons.layers import layer
from symheat.lessons.stages import Lesson
from symheat.physics.boundaries import CONDITIONS
from symheat.physics.geometry import GEOMETRIES

HANDBOOK = "handbook"
TOPICS: dict[str, Callable[[], Lesson]] = {
    "general": laws.general,
    "variable-conductivity": laws.variable_conductivity,
    "radiation": laws.grey_surface,
    "log-mean": laws.log_mean,
    "critical-radius": insulation.critical_radius,
    "dew-point": laws.dew_point,
    "limit-plane": insulation.plane_limit,
    "limit-pipe-outer": insulation.outer_limit,
    "limit-pipe-inner": insulation.inner_limit,
    "thin-body": transients.thin_body,
    "semi-infinite-step": transients.surface_step,
    "semi-infinite-flux": transients.constant_flux,
}


def lessons(
    topic: str, inner: str | None, outer: str | None, *, generation: bool, solid: bool
) -> list[Lesson]:
    name, known = topic.casefold().replace("_", "-"), [*GEOMETRIES, *TOPICS, HANDBOOK]
    if name not in known:
        raise SymheatError(
            f"unknown topic '{topic}'", f"{suggest(topic, known)}The topics are {listing(known)}."
        )
    if name in GEOMETRIES:
        return [_layer(name, inner, outer, generation=generation, solid=solid)]
    if inner or outer or generation or solid:
        raise SymheatError(
            f"'{name}' takes no conditions", f"They are for {listing(GEOMETRIES)}; leave them out."
        )
    return _handbook() if name == HANDBOOK else [TOPICS[name]()]


def _layer(
    name: str, inner: str | None, outer: str | None, *, generation: bool, solid: bool
) -> Lesson:
    for condition in filter(None, (inner, outer)):
        if condition not in CONDITIONS:
            raise SymheatError(
                f"unknown condition '{condition}'",
                f"{suggest(condition, CONDITIONS)}The conditions are {listing(CONDITIONS)}.",
            )
    if solid and not GEOMETRIES[name].curved:
        raise SymheatError(
            "only a cylinder or a sphere can be solid",
            "For half a slab, make the inner face adiabatic.",
        )
    if solid and inner not in (None, "adiabatic"):
        raise SymheatError("a solid body has no inner face", "Give only the outer condition.")
    inner = "adiabatic" if solid else inner or "temperature"
    return layer(
        GEOMETRIES[name], inner, outer or "temperature", generation=generation, solid=solid
    )


def _handbook() -> list[Lesson]:
    first, *rest = TOPICS.values()
    found = [first()]
    for geometry in GEOMETRIES.values():
        for both in ("temperature", "convection"):
            found.append(layer(geometry, both, both, generation=False, solid=False))
        if not geometry.curved:
            found.append(layer(geometry, "flux", "convection", generation=False, solid=False))
            found.append(
                layer(geometry, "temperature", "temperature", generation=True, solid=False)
            )
        found.append(
            layer(geometry, "adiabatic", "convection", generation=True, solid=geometry.curved)
        )
    return found + [topic() for topic in rest]
