"""Random chains of every kind of element, forwards and backwards, against a numerical march."""

import random
import re

import pytest
from balances import assert_balanced
from calculator import adds_up

from symheat.bank.exercise import load_exercise
from symheat.bank.variants import nominal_data, variant_of
from symheat.documents.languages import load_language
from symheat.documents.problems import worked
from symheat.documents.wording import Wording
from symheat.documents.working import printed_steps

# The last three have a root of T⁴ below absolute zero, or a singular step on the way.
SEEDS = [*range(20), 56, 59, 78]


def chain(seed):
    """Its data, its physics, and its unknown temperatures."""
    rng, data = random.Random(seed), {}

    def datum(name, low, high, unit):
        data[name] = f"{round(rng.uniform(low, high), 3)} {unit}"
        return f'"{name}"'

    geometry = rng.choice(["plane", "cylinder", "sphere"])
    start = rng.choice(["temperature", "film", "flux", "adiabatic", "solid"])
    solid = start == "solid" and geometry != "plane"
    head = f'[[path]]\ngeometry = "{geometry}"\nheat = "Q"\n'
    head += f"area = {datum('A', 1, 5, 'm²')}\n" if geometry == "plane" else ""
    head += f"length = {datum('L', 1, 5, 'm')}\n" if geometry == "cylinder" else ""
    if geometry != "plane":
        head += f"radius = {0 if solid else datum('r', 2, 9, 'cm')}\n"
    closed = start in ("adiabatic", "solid")
    if start == "flux":
        links = [f'node = "T_a", flux = {datum("q", 200, 900, "W/m²")}']
    elif closed:
        links = ['node = "T_a"' + ("" if solid else ", adiabatic = true")]
    else:
        links = [f"node = {datum('T_a', 100, 400, '°C')}"]
        links += [f"film = {datum('h_i', 20, 90, 'W/(m² K)')}"] * (start == "film")
    unknown = [] if "T_a" in data else ["T_a"]
    for n in range(1, rng.randint(2, 4)):
        kind = "generating" if closed and n == 1 else rng.choice(["plain", "generating", "varying"])
        layer = f"layer = {datum(f's_{n}', 1, 6, 'cm')}, conductivity = "
        k = datum(f"k_{n}", 0.5, 4, "W/(m K)")
        if kind == "varying":
            datum(f"b_{n}", 0.001, 0.004, "1/K")
            layer += f'"k_{n} * (1 + b_{n} * T)", temperature = "T"'
        elif kind == "generating":
            layer += f'{k}, generation = {datum(f"H_{n}", 5, 60, "kW/m³")}, peak = "T_p{n}"'
            unknown.append(f"T_p{n}")
        else:
            layer += k
        links += [layer, f'node = "T_{n}"']
        unknown.append(f"T_{n}")
    film = f"film = {datum('h_e', 10, 50, 'W/(m² K)')}"
    radiation = f"radiation = {datum('e', 0.2, 0.95, '')}"
    links += [rng.choice([film, radiation, f"{film}, {radiation}"])]
    links += [f"node = {datum('T_e', 0, 30, '°C')}"]
    physics = head + "chain = [" + ", ".join(f"{{ {link} }}" for link in links) + "]\n"
    used = re.findall(r"\w+", physics)
    return {name: text for name, text in data.items() if name in used}, physics, unknown


def solve(folder, data, physics, asked):
    given = "".join(f'{name} = "{text}"\n' for name, text in data.items())
    path = folder / "chain.toml"
    ask = "".join(f"{name} = {{}}\n" for name in asked)
    path.write_text(f"format = 1\n[given]\n{given}{physics}[ask]\n{ask}", encoding="utf-8")
    exercise = load_exercise(path)
    variant = variant_of(exercise, nominal_data(exercise))
    assert_balanced(exercise.file.data, variant.values, {})
    wording = Wording(variant, load_language("it"))
    assert worked(wording).steps
    for step in printed_steps(wording):
        assert step.substituted is None or adds_up(step.substituted, step.printed), step
    return variant


@pytest.mark.parametrize("seed", SEEDS)
def test_forwards_then_backwards(seed, tmp_path):
    data, physics, unknown = chain(seed)
    forward = solve(tmp_path, data, physics, ["Q", *unknown])
    exercise, rng = forward.exercise, random.Random(seed)

    def moves(datum, result):
        measure = forward.given[datum]
        nudged = type(measure)(measure.number * 101 / 100, measure.unit)
        after = variant_of(exercise, {**forward.given, datum: nudged}).values[result]
        return abs(after - forward.values[result]) > 1e-5 * abs(forward.values[result])

    pairs = [(datum, result) for datum in data for result in ("Q", *unknown)]
    datum, result = next(pair for pair in rng.sample(pairs, len(pairs)) if moves(*pair))
    known = {name: text for name, text in data.items() if name != datum}
    known[result] = f"{forward.values[result]!r} {'W' if result == 'Q' else 'K'}"
    solve(tmp_path, known, physics, [datum])
