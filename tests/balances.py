"""Energy balances of a solved exercise, from its raw TOML and the textbook's own formulas.

Each chain is marched from its first node, element by element, and must arrive at the temperature
that symheat found for every named node on the way.
"""

import json
import math
from collections import defaultdict
from pathlib import Path

import numpy as np
import pytest
from calculator import calculate
from scipy.integrate import quad
from scipy.optimize import brentq, newton

SIGMA = 5.670374e-8
DATA = Path(__file__).parent / "data"
CONSTRUCTIONS = json.loads((DATA / "constructions.json").read_text())["constructions"]
CONSTRUCTIONS = {entry["name"]: entry for entry in CONSTRUCTIONS}
INSIDE = {"upward": 0.10, "horizontal": 0.13, "downward": 0.17}
GAP_MM = [0, 5, 7, 10, 15, 25, 50, 100, 300]
GAPS = {
    "upward": [0, 0.11, 0.13, 0.15, 0.16, 0.16, 0.16, 0.16, 0.16],
    "horizontal": [0, 0.11, 0.13, 0.15, 0.17, 0.18, 0.18, 0.18, 0.18],
    "downward": [0, 0.11, 0.13, 0.15, 0.17, 0.19, 0.21, 0.22, 0.23],
}


def close(expected, scale=0.0):
    return pytest.approx(expected, rel=1e-6, abs=1e-6 * scale)


def tables(file, key):
    found = file.get(key, [])
    return found if isinstance(found, list) else [found]


class March:
    def __init__(self, path, values, chosen):
        self.path, self.values, self.chosen = path, values, chosen
        self.geometry = path.get("geometry", "plane")
        built = [self.construction(link) for link in path["chain"] if "construction" in link]
        self.flow = path.get("flow") or (built and built[0]["flow"])

    def construction(self, link):
        return CONSTRUCTIONS[self.chosen.get(link["construction"], link["construction"])]

    def value(self, table, key, default=1, **more):
        return calculate(str(table.get(key, default)), self.values | more)

    def area(self, r):
        if self.geometry == "plane":
            return self.value(self.path, "area")
        cylinder = 2 * math.pi * r * self.value(self.path, "length")
        return cylinder if self.geometry == "cylinder" else 4 * math.pi * r**2

    def volume(self, start, end):
        return (end - start) * sum(map(self.area, [start, end, *[(start + end) / 2] * 4])) / 6

    def per_square_metre(self, link):
        if "film" in link or "conductance" in link:
            return 1 / self.value(link, "film" if "film" in link else "conductance")
        if "surface" in link:
            return INSIDE[self.flow] if link["surface"] == "inside" else 0.04
        if "air_gap" in link:
            return np.interp(1000 * self.value(link, "air_gap"), GAP_MM, GAPS[self.flow])
        if "construction" in link:
            layers = self.construction(link)["layers"]
            return sum(layer[1] / (layer[2] if layer[2:] else 1) for layer in layers)
        return self.value(link, "contact")

    def across(self, link, r, t, q):
        """The radius, the temperature and the heat rate after an element."""
        if "resistance" in link:
            return r, t - q * self.value(link, "resistance"), q
        if "radiation" in link:
            h, e = self.value(link, "film", 0), self.value(link, "radiation")

            def excess(to):
                return h * (t - to) + e * SIGMA * (t**4 - to * abs(to) ** 3) - q / self.area(r)

            return r, brentq(excess, -1e5, 1e5, xtol=1e-11), q
        if "layer" not in link:
            return r, t - q * self.per_square_metre(link) / self.area(r), q
        end, source = r + self.value(link, "layer"), self.value(link, "generation", 0)
        fall = quad(lambda x: (q + source * self.volume(r, x)) / self.area(x), r, end)[0]
        if local := link.get("temperature"):

            def k(at):
                return self.value(link, "conductivity", **{local: at})

            def integral(to):
                """A trial may overshoot to where the law is negative, so it is cut off."""
                ends = [max(end, self.coldest) for end in (to, t)]
                return quad(k, *ends)[0] + k(self.coldest) * (t - to - ends[1] + ends[0])

            after = newton(lambda to: integral(to) - fall, t, x1=t - 1, tol=1e-10)
        else:
            after = t - fall / self.value(link, "conductivity")
        return end, after, q + source * self.volume(r, end)

    def stretches(self):
        """The first node, the links and the last node of each stretch, with its inner radius."""
        r, start, links, inner = self.value(self.path, "radius", 0), None, [], 0
        for link in self.path["chain"]:
            if "node" in link:
                if start:
                    yield start, links, link, inner
                start, links, inner = link, [], r
            else:
                links.append(link)
                r += self.value(link, "layer", 0)

    def run(self, links, r, t, q):
        for link in links:
            if link.keys() & {"peak", "peak_at"}:
                self.last_peak = link, r, t, q
            r, t, q = self.across(link, r, t, q)
        return r, t, q

    def check_peak(self):
        link, r, t, q = self.last_peak
        depths = np.linspace(0, self.value(link, "layer"), 201)[1:]
        field = [t, *(self.across(link | {"layer": depth}, r, t, q)[1] for depth in depths)]
        if "peak" in link:
            assert self.values[link["peak"]] == pytest.approx(max(field), abs=1e-4 * np.ptp(field))
        if "peak_at" in link:
            place = np.argmax(field) * depths[0] + (r if self.geometry != "plane" else 0)
            assert self.values[link["peak_at"]] == pytest.approx(place, abs=depths[0])

    def flows(self):
        """Each stretch's nodes, and the heat rates that leave the first and reach the last."""
        for first, links, last, r in self.stretches():
            t, target = self.values[first["node"]], self.values[last["node"]]
            self.coldest = min(t, target) - 1

            def miss(q, links=links, r=r, t=t, target=target):
                return self.run(links, r, t, q)[1] - target

            solid = self.geometry != "plane" and r == 0
            if not solid and miss(0) == miss(1):
                yield first, last, None, None, (self.area(r),) * 2  # a layer of no thickness
                continue
            q = 0.0 if solid else newton(miss, 0.0, x1=1e-3, tol=1e-12, rtol=1e-11, disp=False)
            self.last_peak = None
            end, arrived, out = self.run(links, r, t, q)
            assert arrived == close(target)
            if self.last_peak:
                self.check_peak()
            yield first, last, q, out, (self.area(r), self.area(end))

    def check_ratings(self):
        links = [link for link in self.path["chain"] if "node" not in link]
        r = self.value(self.path, "radius", 0)
        extents = {
            "transmittance": self.value(
                self.path, "area" if self.geometry == "plane" else "length"
            ),
            "transmittance_inner": self.area(r),
        }
        if self.path.keys() & {*extents, "transmittance_outer", "resistance"} and not any(
            link.keys() & {"radiation", "temperature"} for link in links
        ):
            end, t, _ = self.run(links, r, 0, -1)
            for key, extent in (extents | {"transmittance_outer": self.area(end)}).items():
                assert key not in self.path or self.values[self.path[key]] == close(
                    1 / (t * extent)
                )
            assert "resistance" not in self.path or self.values[self.path["resistance"]] == close(t)
        for index, link in enumerate(links):

            def total(s, index=index, r=r):
                return self.run([links[index] | {"layer": s}, links[index + 1]], r, 0, -1)[1]

            if name := link.get("critical_radius"):
                s = self.values[name] - r
                assert total(s) < min(total(s + 0.01 * (r + s)), total(s - 0.01 * (r + s)))
            if name := link.get("break_even"):
                s = self.values[name]
                assert total(s) == close(total(0))
                assert total(s + 0.01 * r) > total(s)
            r += self.value(link, "layer", 0)


def assert_network_balanced(file, values, chosen):
    leaving, supplied, closed = defaultdict(list), defaultdict(float), set()
    shorted = set()
    for path in tables(file, "path"):
        march = March(path, values, chosen)
        march.check_ratings()
        flows = list(march.flows())
        for first, last, entering, reaching, areas in flows:
            if entering is None:
                assert values[first["node"]] == close(values[last["node"]])
                shorted |= {first["node"], last["node"]}
                continue
            leaving[first["node"]].append(entering)
            leaving[last["node"]].append(-reaching)
            for node, area in zip((first, last), areas, strict=True):
                if "flux" in node:
                    supplied[node["node"]] = area * march.value(node, "flux")
                if node.get("adiabatic"):
                    closed.add(node["node"])
        generates = any("generation" in link for link in path["chain"])
        heats = [flow[3] for flow in flows if flow[3] is not None]
        if path.get("heat") in values and heats:
            assert values[path["heat"]] == close(heats[-1 if generates else 0])
    for node, power in file.get("source", {}).items():
        supplied[node] += calculate(power, values)
    scale = max((abs(flow) for flows in leaving.values() for flow in flows), default=0)
    ends = {p["chain"][i].get("node") for p in tables(file, "path") for i in (0, -1)}
    for node, flows in leaving.items():
        free = node not in file.get("given", {}) and node not in file.get("relations", {})
        balances = node in supplied or node in closed or node not in ends or (free and flows[1:])
        if balances and node not in shorted:
            assert sum(flows) == close(supplied[node], scale), node


def assert_processes_hold(file, values):
    def read(table):
        skipped = ("at", "geometry")
        return {k: calculate(str(text), values) for k, text in table.items() if k not in skipped}

    for table in tables(file, "body"):
        b = read(table)
        ways = {"sphere": ("radius", 3), "cylinder": ("radius", 2), "plane": ("thickness", 2)}
        size, share = ways.get(table.get("geometry"), ("volume", b.get("area")))
        length = b[size] / share
        assert b["film"] * length / b["conductivity"] < 0.1
        tau = b["density"] * b["specific_heat"] * length / b["film"]
        for seen in map(read, tables(table, "at")):
            left = (b["initial"] - b["ambient"]) * math.exp(-seen["time"] / tau)
            assert seen["temperature"] - b["ambient"] == close(left)
    for table in tables(file, "semi_infinite"):
        s = read(table)
        for seen in map(read, tables(table, "at")):
            x, reach = seen.get("depth", 0), math.sqrt(s["diffusivity"] * seen["time"])
            bell, tail = math.exp(-(x**2) / (4 * reach**2)), math.erfc(x / (2 * reach))
            if "surface" in s:
                step = s["surface"] - s["initial"]
                rise = step * tail
                flux = s.get("conductivity", 0) * step * bell / (math.sqrt(math.pi) * reach)
            else:
                rise = s["flux"] / s["conductivity"] * (2 * reach * bell / math.pi**0.5 - x * tail)
                flux = s["flux"] * tail
            assert seen.get("temperature", s["initial"] + rise) == close(s["initial"] + rise)
            assert seen.get("flux", flux) == close(flux)
    for s in map(read, tables(file, "stream")):
        start, end = s["inlet"] - s["ambient"], s["outlet"] - s["ambient"]
        mean = (start - end) / math.log(start / end)
        assert s.get("log_mean", mean) == close(mean)
        assert s.get("heat", mean / s["resistance"]) == close(mean / s["resistance"])
        if "mass_flow" in s:
            assert s["mass_flow"] * s["specific_heat"] * (start - end) == close(
                mean / s["resistance"]
            )
    for air in map(read, tables(file, "air")):
        pressures = [
            math.exp(17.62 * (t - 273.15) / (t - 30.03))
            for t in (air["dew_point"], air["temperature"])
        ]
        assert pressures[0] == close(air["humidity"] * pressures[1])


def assert_balanced(file, values, chosen):
    """Heat balances along each path and at each node, and every other equation holds."""
    assert_network_balanced(file, values, chosen)
    assert_processes_hold(file, values)
    for left, relation in file.get("relations", {}).items():
        right = relation["equals"] if isinstance(relation, dict) else relation
        if "." not in right.replace("0.", ""):
            assert calculate(left, values) == close(calculate(right, values)), left
