"""Energy balances of a solved exercise, from its raw TOML and the textbook's own formulas."""

import math
from collections import defaultdict

import pytest
from calculator import calculate


def segments(path, values):
    """(node, node, resistance) for each stretch between two named nodes."""

    def value(key, table=path):
        return calculate(str(table.get(key, 1)), values)

    geometry = path.get("geometry", "plane")
    radius, start, total = value("radius"), None, 0.0
    for link in path["chain"]:
        area = {
            "plane": value("area"),
            "cylinder": 2 * math.pi * radius * value("length"),
            "sphere": 4 * math.pi * radius**2,
        }[geometry]
        if "node" in link:
            if start:
                yield start, link["node"], total
            start, total = link["node"], 0.0
        elif "film" in link:
            total += 1 / (value("film", link) * area)
        elif "contact" in link:
            total += value("contact", link) / area
        elif "resistance" in link:
            total += value("resistance", link)
        else:
            s, k = value("layer", link), value("conductivity", link)
            total += {
                "plane": s / (k * area),
                "cylinder": math.log((radius + s) / radius) / (2 * math.pi * k * value("length")),
                "sphere": (1 / radius - 1 / (radius + s)) / (4 * math.pi * k),
            }[geometry]
            radius += s


def assert_balanced(file, values):
    """Each path carries one heat rate, each fed node passes on its power, each relation holds."""
    leaving = defaultdict(list)
    for path in file.get("path", []):
        flows = [(a, b, (values[a] - values[b]) / r) for a, b, r in segments(path, values)]
        heat = values[path["heat"]] if "heat" in path else flows[0][2]
        for first, second, flow in flows:
            assert flow == pytest.approx(heat, rel=1e-6), (first, second)
            leaving[first].append(flow)
            leaving[second].append(-flow)
    sources = file.get("source", {})
    for node, flows in leaving.items():
        free = node not in file["given"] and node not in file.get("relations", {})
        if node in sources or (free and len(flows) > 1):
            power = calculate(sources.get(node, "0"), values)
            assert sum(flows) == pytest.approx(power, abs=1e-6 * max(map(abs, flows))), node
    for left, relation in file.get("relations", {}).items():
        right = relation["equals"] if isinstance(relation, dict) else relation
        assert calculate(left, values) == pytest.approx(calculate(right, values), rel=1e-6), left
