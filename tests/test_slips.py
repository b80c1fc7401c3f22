"""Named slips: each planted one is found, and a guess seldom gets one."""

import math
import random
from pathlib import Path

import pytest
from discovery import in_bank
from verdicts import judges, outcome, typed

import symheat
from symheat.documents.languages import load_language
from symheat.documents.wording import Wording
from symheat.marking import hints


def pipe(r=0.025, s=0.03, ln=math.log):
    """The loss of examples/lagged-pipe.toml."""
    films = 1 / (500 * r) + 1 / (10 * (r + s))
    return 165 * 2 * math.pi * 10 / (films + ln((r + s) / r) / 0.04)


def furnace(a=0.85, b=0.65, c=0.75, s=0.12):
    return 370 * 2 * (a * b + a * c + b * c) / (1 / 20 + s / 0.5 + 0.005 / 16 + 1 / 10)


PIPE = Path(__file__).parent.parent / "examples/lagged-pipe.toml"
PANELS = (1 / 15 + 0.01 / 0.8 + 0.1 / 0.03 + 1 / 10) / (18 - 0.5625)
WINDOW = (1 / 15 + 0.005 + 1 / 10) / 0.5625
RADIATED = 0.9 * 5.67e-8 * math.pi * 0.06 * 24 * (348.15**4 - 289.15**4)


@pytest.mark.parametrize(
    ("exercise", "name", "value", "slip"),
    [
        (PIPE, "Q", pipe(r=0.05), "diameter"),
        (PIPE, "Q", pipe(ln=math.log10), "log10"),
        (PIPE, "Q", pipe(s=30), "length-unit"),
        (PIPE, "Q", pipe() / 10, "flux"),
        (PIPE, "Q", 165 * 2 * math.pi * 0.025 * 10 / (1 / 500 + 0.03 / 0.04 + 1 / 10), "flat"),
        (PIPE, "Q", 165 * 2 * math.pi * 0.055 * 10 / (1 / 500 + 0.03 / 0.04 + 1 / 10), "flat"),
        (PIPE, "Q", pipe() / 1000, "prefix"),
        (PIPE, "Q", -pipe(), "sign"),
        ("E.III", "Q", 450 / (0.01 / 0.055 + 0.12 / 1.4 + 1 / 40), "film"),
        ("E.III", "Q", 450 / (0.1 + 0.01 / 0.055 + 12 / 1.4 + 1 / 40), "length-unit"),
        ("E.III", "T_is", 294.33, "kelvin"),
        ("E.VII", "Q", 45 / (PANELS + WINDOW), "parallel"),
        ("E.IX", "Q", furnace(0.6, 0.4, 0.5), "sizes"),
        ("E.IX", "Q", furnace(s=120), "length-unit"),
        ("E.XII", "T_cpu", 35 + 80 * 0.5, "contact"),
        ("E.XII", "R_d_max", 40 / 80, "contact"),
        ("E.XIII", "Q", 28 * 2 * (0.09 + 2 * 0.3 * 0.15) / (1 / 8 + 0.05 / 0.045), "sizes"),
        ("E.XIII", "t", 2.544e5, "unit"),
        (PIPE, "Q", pipe(s=0.015), "diameter"),
        ("bare-heating-pipe", "Q", RADIATED / 1.163, "convection"),
        ("cooling-ball", "Bi", 60 * 30 / 6 / 40, "length-unit"),
        ("stud-wall", "U_m", 1 / (1 / 1.5 + 5 + 3.5 / 0.07 + 1 / 0.7 + 1 / 6), "length-unit"),
    ],
)
def test_a_planted_slip_is_named(exercise, name, value, slip):
    assert outcome(exercise, **{name: f"{value:.4g}"}) == ("wrong", slip)


def test_the_outer_radius_is_not_the_thickness():
    thickness = symheat.solve("boiler-flue").answers["s"].value
    assert outcome("boiler-flue", s=thickness + 75) == ("wrong", "radius")


@pytest.mark.parametrize("cold", [20, -10])
def test_celsius_in_a_fourth_power_is_named(tmp_path, cold):
    path = tmp_path / "plate.toml"
    path.write_text(
        f'format = 1\n[given]\nT_s = "300 °C"\nT_w = "{cold} °C"\nepsilon = "0.8"\n'
        '[ask]\nq = "W/m2"\n[[path]]\nheat = "q"\n'
        'chain = [{ node = "T_s" }, { radiation = "epsilon" }, { node = "T_w" }]',
        encoding="utf-8",
    )
    assert outcome(path, q=0.8 * 5.67e-8 * (300**4 - cold**4)) == ("wrong", "celsius")


@in_bank
def test_every_slip_is_named_and_no_hint_gives_the_answer(path):
    for judge in judges(path):
        wording = Wording(judge.variant, load_language("it"))
        for name in judge.exercise.questions:
            for slip in judge.diagnoser.candidates(name, judge.unit(name)):
                if 1e-25 < abs(value := slip.values[name]) < 1e25:
                    (one,) = judge.judge({name: typed(judge, name, value)}).values()
                    assert one.verdict == "wrong"
                    # Two slips can come to the same value.
                    margin = judge.diagnoser.margin(name, value)
                    assert (
                        one.slip.id == slip.id or abs(one.slip.values[name] - value) <= margin / 50
                    )
                    assert not any(
                        c.isdecimal() and c != "0"
                        for c in hints.result(one, wording).message.partition("(")[0]
                    )


@in_bank
def test_a_random_answer_is_seldom_diagnosed(path):
    chance, diagnosed = random.Random(1), []
    for judge in judges(path):
        for name, answer in judge.variant.answers().items():
            for _ in range(40):
                guess = float(answer.number) * 10 ** chance.uniform(-1, 1)
                (one,) = judge.judge({name: f"{guess:.3e}"}).values()
                diagnosed += [bool(one.slip)] * (one.verdict == "wrong")
    assert sum(diagnosed) < 0.1 * len(diagnosed)


def test_no_slip_is_claimed_on_thin_evidence():
    assert outcome("E.III", T_is="300 K") == outcome("damp-wall", s="0") == ("wrong", None)
    bare = 25 - 15 * 0.1 / (0.1 + 0.12 / 1.4 + 1 / 40)
    assert outcome("E.III", T_is=bare) == ("wrong", "layer")
    assert outcome("E.III", Q="1146", T_is=bare) == ("wrong", None)


def test_slips_that_give_one_number_are_all_named():
    message = symheat.check("E.XI", {"T_cpu": "75.0"}).results["T_cpu"].message
    assert "contact resistance" in message
    assert "A length" in message
