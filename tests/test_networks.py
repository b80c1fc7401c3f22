"""Random networks against a plain nodal solve, forwards and backwards."""

import random
from itertools import combinations

import numpy as np
import pytest
from calculator import adds_up

import symheat

# The last three draw networks that are unusually hard to solve backwards.
SEEDS = [*range(60), 182, 205, 392]


def network(seed):
    """Connected paths of one or two elements, two or three reservoirs, and perhaps a source."""
    rng = random.Random(seed)
    count = rng.randint(3, 7)
    order = rng.sample(range(count), count)
    edges = [(order[i], rng.choice(order[:i])) for i in range(1, count)]
    edges += rng.choices(list(combinations(range(count), 2)), k=rng.randint(1, 4))
    held = {
        node: 300 + 37 * node + rng.randint(0, 20)
        for node in range(min(rng.randint(2, 3), count - 1))
    }
    fed = {count - 1: rng.randint(5, 90)} if rng.random() < 0.5 else {}
    data = {f"T_{node}": (value, "K") for node, value in held.items()}
    data |= {f"P_{node}": (value, "W") for node, value in fed.items()}
    paths = []
    for number, (first, last) in enumerate(edges):
        data[f"A_{number}"] = (rng.randint(1, 9), "m²")
        data[f"s_{number}"] = (rng.randint(1, 30) / 100, "m")
        data[f"k_{number}"] = (rng.randint(1, 40) / 20, "W/(m K)")
        links = f'{{ layer = "s_{number}", conductivity = "k_{number}" }}'
        if rng.random() < 0.5:
            data[f"h_{number}"] = (rng.randint(5, 50), "W/(m² K)")
            links += f', {{ film = "h_{number}" }}'
        paths.append(
            f'[[path]]\narea = "A_{number}"\nheat = "Q_{number}"\n'
            f'chain = [{{ node = "T_{first}" }}, {links}, {{ node = "T_{last}" }}]\n'
        )
    # A dead end is at rest only if it is said to be no reservoir.
    physics = "".join(paths)
    for node in set(range(count)) - set(held):
        physics = physics.replace(f'"T_{node}" }}', f'"T_{node}", reservoir = false }}')
    physics += "[source]\n" + "".join(f'T_{node} = "P_{node}"\n' for node in fed)
    return count, edges, data, physics


def nodal_solve(count, edges, values, held):
    matrix, loads, conductances = np.zeros((count, count)), np.zeros(count), []
    for n, (a, b) in enumerate(edges):
        film = 1 / values[f"h_{n}"] if f"h_{n}" in values else 0
        conductances.append(g := values[f"A_{n}"] / (values[f"s_{n}"] / values[f"k_{n}"] + film))
        matrix[[a, b, a, b], [a, b, b, a]] += g, g, -g, -g
    for node in range(count):
        loads[node] = values.get(f"P_{node}", 0)
        if f"T_{node}" in held:
            matrix[node], loads[node] = np.eye(count)[node], values[f"T_{node}"]
    t = np.linalg.solve(matrix, loads)
    heats = {f"Q_{n}": conductances[n] * (t[a] - t[b]) for n, (a, b) in enumerate(edges)}
    return {f"T_{node}": t[node] for node in range(count) if f"T_{node}" not in held} | heats


def solve(folder, data, physics, asked):
    given = "".join(f'{name} = "{float(value)!r} {unit}"\n' for name, (value, unit) in data.items())
    ask = "".join(f'{name} = "{unit}"\n' for name, unit in asked.items())
    path = folder / "network.toml"
    path.write_text(f"format = 1\n[given]\n{given}{physics}[ask]\n{ask}", encoding="utf-8")
    solution = symheat.solve(path)
    for step in solution.steps:
        assert step.substituted is None or adds_up(step.substituted, step.printed), step
    assert "Solution" in solution.text()
    return {name: answer.value for name, answer in solution.answers.items()}


@pytest.mark.parametrize("seed", SEEDS)
def test_forwards(seed, tmp_path):
    count, edges, data, physics = network(seed)
    expected = nodal_solve(count, edges, {name: value for name, (value, _) in data.items()}, data)
    asked = {name: "K" if name[0] == "T" else "W" for name in expected}
    assert solve(tmp_path, data, physics, asked) == pytest.approx(expected, rel=1e-7, abs=1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_backwards_from_a_heat_rate_to_one_datum(seed, tmp_path):
    count, edges, data, physics = network(seed)
    values = {name: value for name, (value, _) in data.items()}
    before = nodal_solve(count, edges, values, data)

    def effect(pair):
        datum, heat = pair
        after = nodal_solve(count, edges, values | {datum: values[datum] * 1.01}, data)
        return abs(after[heat] - before[heat]) / (abs(before[heat]) + 1)

    pairs = [(datum, heat) for datum in data for heat in before if heat[0] == "Q"]
    datum, heat = random.Random(seed).choice([pair for pair in pairs if effect(pair) > 1e-4])
    if datum[0] == "T":
        physics = physics.replace(f'"{datum}" }}', f'"{datum}", reservoir = true }}')
    known = {name: entry for name, entry in data.items() if name != datum}
    found = solve(tmp_path, known | {heat: (before[heat], "W")}, physics, {datum: data[datum][1]})
    after = nodal_solve(count, edges, values | found, data)
    assert after[heat] == pytest.approx(before[heat], rel=1e-6)
