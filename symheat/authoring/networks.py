"""A network's values against the march: the heat at each node, and all that a path names."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise, zip_longest

from symheat.authoring.checks import Check, as_far_as_defined, named
from symheat.authoring.marching import Face, March, Stretch
from symheat.authoring.numerics import falling_root, integral
from symheat.quantities import expression as ex
from symheat.solver.model import Element, Model, Path
from symheat.solver.network import inner_nodes


def network_checks(model: Model, values: Mapping[str, float]) -> Iterator[Check]:
    for path in model.paths:
        yield from as_far_as_defined(_ratings(path, values))
    yield from as_far_as_defined(_flows(model, values))


def _flows(model: Model, values: Mapping[str, float]) -> Iterator[Check]:
    leaving, fed = defaultdict[str, list[float]](list), defaultdict[str, float](float)
    noise, shorted, largest = defaultdict[str, float](float), set[str](), 0.0
    for path in (path for path in model.paths if path.nodes):
        march = March(path, values)
        stretches = list(march.stretches())
        for node in path.nodes:
            if node.flux:
                area = march.area(march.radii[node.place])
                fed[node.name] += area * ex.evaluate(node.flux, values)
        for stretch in stretches:
            first, last, faces = stretch.first, stretch.last, stretch.faces
            arrived = faces[-1].temperature if faces else values[first.name]
            hottest = max((abs(face.temperature) for face in faces), default=0.0)
            yield Check(last.place, last.name, values[last.name], arrived, 1e-9 * hottest)
            if not faces:
                shorted |= {first.name, last.name}
                continue
            for node, heat in ((first, faces[0].heat), (last, -faces[-1].heat)):
                leaving[node.name].append(heat)
                noise[node.name] += stretch.noise
                largest = max(largest, abs(heat))
            yield from as_far_as_defined(_elements(march, stretch))
        if carrying := [stretch for stretch in stretches if stretch.faces]:
            own = carrying[-1 if path.generates else 0]
            yield from named(values, path.place, path.heat, own.faces[-1].heat, _slack(own))
    for source in model.sources:
        fed[source.key or ""] += ex.evaluate(source.right, values)
    places = {node.name: node.place for path in model.paths for node in path.nodes}
    # Which nodes are reservoirs is what the file means, and not something that was solved for.
    for name in dict.fromkeys(inner_nodes(model)):
        if name not in shorted:
            what, slack = f"the heat that leaves {name}", noise[name] + 1e-6 * largest
            yield Check(places[name], what, fed[name], sum(leaving[name]), slack)


def _slack(stretch: Stretch) -> float:
    return stretch.noise + 1e-6 * max(abs(face.heat) for face in stretch.faces)


def _elements(march: March, stretch: Stretch) -> Iterator[Check]:
    for element, (before, after) in zip(stretch.elements, pairwise(stretch.faces), strict=True):
        values, place, names = march.values, element.place, element.outputs
        drop = before.temperature - after.temperature
        if element.generates:
            yield from named(values, place, names.get("heat_in"), before.heat, _slack(stretch))
            yield from named(values, place, names.get("heat_out"), after.heat, _slack(stretch))
            yield from _peak(march, element, before, after)
        elif element.needs_faces and abs(drop) > 1e-3:
            yield from named(values, place, element.name, drop / before.heat)
            if element.variable:
                mean = _mean_conductivity(march, element, before, after)
                yield from named(values, place, names.get("mean"), mean)
            else:
                flux = march.radiated(element, before.temperature, after.temperature)
                yield from named(values, place, names.get("coefficient"), flux / drop)


def _mean_conductivity(march: March, layer: Element, before: Face, after: Face) -> float:
    low, high = after.temperature, before.temperature
    return integral(lambda at: march.conductivity(layer, at), low, high) / (high - low)


def _peak(march: March, layer: Element, before: Face, after: Face) -> Iterator[Check]:
    """It lies where the heat changes direction, or else on the warmer face."""
    start, thickness = march.radii[layer.place], march.value(layer, "layer")
    source = march.value(layer, "generation")
    at = start if before.heat >= 0 else start + thickness
    if before.heat < 0 < after.heat:
        at = falling_root(
            lambda r: -before.heat - source * march.volume(start, r), start, thickness
        )
    peak = march.within(layer, before, at).temperature
    yield from named(march.values, layer.place, layer.outputs.get("peak"), peak)
    if source:
        at -= 0 if march.path.geometry.curved else start
        name = layer.outputs.get("peak_at")
        yield from named(march.values, layer.place, name, at, 1e-4 * thickness)


def _ratings(path: Path, values: Mapping[str, float]) -> Iterator[Check]:
    march, elements = March(path, values), path.elements
    for element, following in zip_longest(elements, elements[1:]):
        if element.name and not element.variable and "radiation" not in element.properties:
            yield from named(values, element.place, element.name, march.resistance(element))
        if element.outputs.keys() & {"critical_radius", "break_even"}:
            yield from _insulation(march, element, following)
    if (path.resistance or path.outputs) and not any(e.needs_faces for e in elements):
        total = sum(map(march.resistance, elements))
        yield from named(values, path.place, path.resistance, total)
        extents = {
            "transmittance": march.sizes.get("length" if path.geometry.curved else "area", 1.0),
            "transmittance_inner": march.area(march.sizes.get("radius", 0.0)),
            "transmittance_outer": march.area(march.outermost),
        }
        for key, name in path.outputs.items():
            yield from named(values, path.place, name, 1 / (total * extents[key]))


def _insulation(march: March, layer: Element, film: Element) -> Iterator[Check]:
    start, k = march.radii[layer.place], march.value(layer, "conductivity")
    surface = march.resistance(film) * march.area(march.radii[film.place])

    def total(r: float) -> float:
        return march.shape(start, r) / k + surface / march.area(r)

    def falling(r: float) -> float:
        """How the resistance falls as the layer grows past ``r``."""
        a, b = r * (1 - 1e-4), r * (1 + 1e-4)
        return surface * (1 / march.area(a) - 1 / march.area(b)) - march.shape(a, b) / k

    critical = 1 / falling_root(lambda curvature: -falling(1 / curvature), 1e-6, 1.0)
    yield from named(march.values, layer.place, layer.outputs.get("critical_radius"), critical)
    if (name := layer.outputs.get("break_even")) in march.values:
        even = start
        if critical > start:
            even = falling_root(lambda r: total(start) - total(r), critical, critical)
        yield from named(march.values, layer.place, name, even - start, 1e-4 * start)
