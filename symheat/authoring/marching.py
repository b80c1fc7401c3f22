"""A path marched numerically from Fourier's law, with none of the derived resistances or fields."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from symheat.authoring.numerics import falling_root, integral
from symheat.physics.tables import air_gaps
from symheat.quantities import expression as ex
from symheat.solver.model import Element, Node, Path

#: The share of an absolute temperature that rounding, or a root search, may have changed.
_NOISE = 1e-9


class Face(NamedTuple):
    temperature: float
    #: Positive along the chain.
    heat: float


@dataclass(frozen=True)
class Stretch:
    """From one named node to the next, with the heat that their temperatures drive."""

    first: Node
    last: Node
    elements: Sequence[Element]
    #: One more than the elements, or none where these have no resistance at all.
    faces: Sequence[Face]
    #: The heat that the noise in the two temperatures would drive.
    noise: float


class March:
    def __init__(self, path: Path, values: Mapping[str, float]) -> None:
        self.path, self.values = path, values
        self.sizes = {key: ex.evaluate(size, values) for key, size in path.sizes.items()}
        #: Where each entry of the chain starts, by its place.
        self.radii: dict[str, float] = {}
        self.outermost = self.sizes.get("radius", 0.0)
        for item in path.chain:
            self.radii[item.place] = self.outermost
            if isinstance(item, Element):
                self.outermost += self.value(item, "layer")
        self._shapes: dict[tuple[float, float], float] = {}

    def value(self, element: Element, key: str) -> float:
        return ex.evaluate(element.properties.get(key, ex.ZERO), self.values)

    def conductivity(self, layer: Element, temperature: float) -> float:
        local = {name: self.values[name] for name in layer.inputs()}
        local[layer.variable or ""] = temperature
        return ex.evaluate(layer.properties["conductivity"], local)

    def area(self, r: float) -> float:
        if not self.path.geometry.curved:
            return self.sizes.get("area", 1.0)
        if self.path.geometry.name == "cylinder":
            return 2 * math.pi * r * self.sizes.get("length", 1.0)
        return 4 * math.pi * r**2

    def volume(self, start: float, end: float) -> float:
        """By Simpson's rule, which is exact for these areas."""
        middle = self.area((start + end) / 2)
        return (end - start) * (self.area(start) + 4 * middle + self.area(end)) / 6

    def shape(self, start: float, end: float) -> float:
        """The integral of dr/A."""
        if (start, end) not in self._shapes:
            self._shapes[start, end] = integral(lambda r: 1 / self.area(r), start, end)
        return self._shapes[start, end]

    def resistance(self, element: Element) -> float:
        """Of an element with constant properties."""
        r, own = self.radii[element.place], self.value(element, element.kind)
        match element.kind:
            case "layer":
                return self.shape(r, r + own) / self.value(element, "conductivity")
            case "resistance":
                return own
            case "film" | "conductance":
                return 1 / (own * self.area(r))
            case "contact" | "surface":
                return own / self.area(r)
            case "air_gap":
                return self._air_gap(own) / self.area(r)
        raise NotImplementedError(f"the march has no law for a {element.kind}")

    def _air_gap(self, thickness: float) -> float:
        rows = [(float(s) / 1000, float(r)) for s, r in air_gaps(self.path.flow or "")]
        (a, low), (b, high) = next((p for p in pairwise(rows) if thickness <= p[1][0]), rows[-2:])
        return low + (high - low) * (thickness - a) / (b - a)

    def radiated(self, element: Element, surface: float, surroundings: float) -> float:
        """Per unit area. A trial may pass below absolute zero, and must keep its order there."""
        powers = surface * abs(surface) ** 3 - surroundings * abs(surroundings) ** 3
        return self.value(element, "radiation") * self.value(element, "sigma") * powers

    def within(self, layer: Element, face: Face, r: float) -> Face:
        """At ``r`` in a layer of constant conductivity, from its first face."""
        start, source = self.radii[layer.place], self.value(layer, "generation")
        fall = face.heat * self.shape(start, r) if face.heat else 0.0
        if source:
            fall += source * integral(lambda x: self.volume(start, x) / self.area(x), start, r)
        temperature = face.temperature - fall / self.value(layer, "conductivity")
        return Face(temperature, face.heat + source * self.volume(start, r))

    def _across(self, element: Element, face: Face, coldest: float, hottest: float) -> Face:
        r, (t, q) = self.radii[element.place], face
        end = r + self.value(element, "layer")
        if "radiation" in element.properties:
            h, flux = self.value(element, "film"), q / self.area(r)
            after = falling_root(lambda x: h * (t - x) + self.radiated(element, t, x) - flux, t, 10)
            return Face(after, q)
        if element.variable:
            least = 1e-6 * self.conductivity(element, coldest)

            def k(at: float) -> float:
                return max(self.conductivity(element, at), least)

            def carried(to: float) -> float:
                """A trial may overshoot to where the law is void, so there it is held constant."""
                a, b = (min(max(x, coldest), hottest) for x in (to, t))
                return k(a) * (a - to) + integral(k, a, b) + k(b) * (t - b)

            return Face(falling_root(lambda to: carried(to) - q * self.shape(r, end), t, 10), q)
        if element.generates:
            return self.within(element, face, end)
        return Face(t - q * self.resistance(element), q)

    def stretches(self) -> Iterator[Stretch]:
        chain = self.path.chain
        nodes = [(index, item) for index, item in enumerate(chain) if isinstance(item, Node)]
        for (start, first), (end, last) in pairwise(nodes):
            yield self._shoot(first, last, [e for e in chain[start:end] if isinstance(e, Element)])

    def _shoot(self, first: Node, last: Node, elements: Sequence[Element]) -> Stretch:
        """Find the heat rate with which the march arrives at the last node's temperature."""
        start, target = self.values[first.name], self.values[last.name]
        coldest, hottest = sorted((start, target))
        ceiling = math.inf if any(element.generates for element in elements) else hottest

        def faces(heat: float) -> list[Face]:
            found = [Face(start, heat)]
            for element in elements:
                found.append(self._across(element, found[-1], coldest, ceiling))
            return found

        if self.path.solid and first is self.path.chain[0]:
            return Stretch(first, last, elements, faces(0.0), 0.0)
        if not any(self._resists(element) for element in elements):
            return Stretch(first, last, elements, (), 0.0)

        def heat_to(end: float, guess: float, step: float) -> float:
            return falling_root(lambda heat: faces(heat)[-1].temperature - end, guess, step)

        heat = heat_to(target, 0.0, 1e-3)
        noise = heat_to(target - _NOISE * hottest, heat, 1e-6 * abs(heat) or 1e-9) - heat
        return Stretch(first, last, elements, faces(heat), abs(noise))

    def _resists(self, element: Element) -> bool:
        return bool(self.value(element, element.kind)) or "radiation" in element.properties
