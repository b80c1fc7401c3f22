"""Answers as students type them, and slips worked out here by hand."""

import csv
import json
import math
import random
from decimal import Decimal
from functools import cache
from io import StringIO
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import symheat
from symheat.bank.catalogue import entries
from symheat.bank.exercise import load_exercise
from symheat.bank.variants import draw
from symheat.checking import Checker
from symheat.documents.languages import load_language
from symheat.documents.wording import Wording
from symheat.marking import hints
from symheat.marking.judging import Judge
from symheat.marking.rework import reworked
from symheat.marking.typed import read_typed
from symheat.quantities.units import read_unit
from symheat.solving import worded

DATA = Path(__file__).parent / "data"
with (DATA / "typed-answers.tsv").open(encoding="utf-8") as table:
    TYPED = list(csv.DictReader(table, delimiter="\t"))
NAMED = {
    "": None,
    "wrong dimension": "dimension",
    "both films left out": "films",
    "a layer left out": "layer",
    "flux given for heat rate": "flux",
}
SEEDS = 6
CABLE = DATA / "unusual/loaded-cable.toml"

in_bank = pytest.mark.parametrize("path", [e.path for e in entries()], ids=lambda path: path.stem)


def outcome(exercise, name=None, /, *, language="en", given=None, **answers):
    results = symheat.check(exercise, answers, language=language, given=given).results
    result = results[name or [*answers][-1]]
    return result.verdict, result.mistake


@pytest.mark.parametrize("row", TYPED, ids=lambda row: row["answers"])
def test_typed_answers(run, row):
    result = run(
        "check", row["exercise"], *row["answers"].split(";"), "--lang", row["lang"], "--json"
    )
    judged = json.loads(result.out)["results"][row["judged"]]
    assert (judged["verdict"], judged["mistake"]) == (row["verdict"], NAMED[row["slip"]])


@pytest.mark.parametrize(
    ("text", "watts"),
    [
        *(("12,5", 12.5), ("1.234,5", 1234.5), ("1,234.5", 1234.5), ("−12.5", -12.5), (",5", 0.5)),
        *(("1.2×10³", 1200), ("1.5e3W", 1500), ("1,5 x 10^-3 kW", 1.5), ("1 146,4 w", 1146.4)),
        *(
            ("Q = 1.1 KW", 1100),
            ("≈ 3 watt", 3),
            ("0,120", 0.12),
            ("1.146e3", 1146),
            ("10^3", 1000),
        ),
        *(("'-5", -5), ("2 [kW]", 2000), ("5 mW", 0.005), ("5 MW", 5e6), ("1.234.567", 1234567)),
    ],
)
@pytest.mark.parametrize("mark", ".,")
def test_a_number_with_one_reading_reads_alike_in_both_languages(text, watts, mark):
    (reading,) = read_typed(text, read_unit("W"), mark)
    assert reading.measure.si == pytest.approx(watts)


@pytest.mark.parametrize("text", ["9**9**9", "1 or 2", "1,2,3", "1e999", "3/4", "12 5", "10-12 W"])
def test_what_is_no_single_number_is_unclear(text):
    assert outcome("E.I", Q=text) == ("unclear", None)


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.text("0123456789.,eEx×^*-−+ '°CKWkm/()²³=", max_size=14))
def test_no_text_breaks_the_reader(text):
    for reading in read_typed(text, read_unit("°C"), ",", absolute=True):
        assert math.isfinite(reading.measure.si)


def test_a_temperature_is_judged_against_the_span_alike_in_any_scale():
    data = {"T_i": "3.8212 °C", "T_e": "-11.1788 °C"}  # The surface is at 0.0 °C.
    for typed, verdict in [
        ("0.1", "correct"),
        ("273.05 K", "correct"),
        ("32.2 °F", "correct"),
        ("0.2", "wrong"),
        ("273.4 K", "wrong"),
    ]:
        assert outcome("E.III", given=data, T_is=typed)[0] == verdict


def test_there_is_no_fixed_epsilon(wall):
    tiny = wall(('"30 m²"', '"1.5e-11 m²"'))
    assert outcome(tiny, Q="1.21e-9") == ("correct", None)
    assert outcome(tiny, Q="0") == ("wrong", None)


def test_coarse_rounding_is_named_but_a_slip_inside_the_tolerance_is_not():
    assert outcome("E.III", Q="1.1 kW") == outcome("E.III", T_is="21") == ("wrong", "rounding")
    area = 2 * (0.85 * 0.65 + 0.85 * 0.75 + 0.65 * 0.75)
    assert outcome("E.IX", Q=area * 370 / (1 / 20 + 0.12 / 0.5 + 1 / 10)) == ("correct", None)


def test_follow_through():
    assert outcome("E.III", Q="", T_is="21.2") == ("correct", None)
    assert outcome("E.III", Q="900", T_is=25 - 900 / 300)[0] == "follow-through"
    from_outside = 10 + 900 * (0.01 / 0.055 + 0.12 / 1.4 + 1 / 40) / 30
    assert outcome("E.III", Q="900", T_is=from_outside)[0] == "follow-through"
    assert outcome("E.III", Q="20", T_is=25 - 20 / 300)[0] == "wrong"
    assert outcome("E.III", Q="900 J", T_is=25 - 900 / 300)[0] == "wrong"
    ice = 920 * 0.3 * 0.3 * 0.15 * 334e3
    assert outcome("E.XIII", Q="25", t=f"{ice / 25} s")[0] == "follow-through"


def test_follow_through_passes_by_values_that_are_not_asked():
    assert outcome("cavity-wall", U="0.5", q=0.5 * 22)[0] == "follow-through"
    assert outcome("steam-pipe", Q="900", U_L=900 / 20 / 105)[0] == "follow-through"
    heat = 50 * 240 * (0.15 * 0.2 + 0.85 * 0.09)
    assert outcome("stud-wall", U_m="0.2", U_f="0.09", Q=heat)[0] == "follow-through"
    long, short = (
        2 * math.pi * length * 58 / (math.log10(1 + s / 0.024) / k + 0.1 / (0.024 + s))
        for length, s, k in ((10, 0.04, 0.036), (4, 0.009, 0.042))
    )
    share = 100 * short / (long + short)
    assert outcome("pipe-sleeves", Q=long + short, f_B=share)[0] == "follow-through"


def test_of_unknowns_found_together_the_first_on_the_sheet_is_the_source():
    heat = (70 - 58) * 2 * math.pi * 0.17 / math.log(6 / 4)
    answers = {"T_s": 58, "q": heat, "H": heat / (math.pi * 0.004**2) / 1000}
    verdicts = [outcome(CABLE, name, **answers)[0] for name in answers]
    assert verdicts == ["wrong", "follow-through", "follow-through"]


@pytest.mark.parametrize("path", sorted(DATA.glob("unusual/*.toml")), ids=lambda path: path.stem)
def test_a_wrong_answer_is_judged_in_any_kind_of_model(path):
    judge = Judge(draw(load_exercise(path), 1, "001"), ".", frozenset())
    for name in judge.variant.answers():
        wrong = judge.variant.values[name] + 30 * judge.variant.tolerance(name) + 1
        assert judge.judge({name: typed(judge, name, wrong)})[name].verdict == "wrong"


@pytest.mark.parametrize("heat", ["1682", "1.146e-3"])
def test_a_temperature_beside_a_datum_follows_from_nothing(heat):
    assert outcome("E.III", Q=heat, T_is="24.9")[0] == "wrong"


def test_no_slip_is_claimed_on_thin_evidence():
    assert outcome("E.III", T_is="300 K") == outcome("damp-wall", s="0") == ("wrong", None)
    bare = 25 - 15 * 0.1 / (0.1 + 0.12 / 1.4 + 1 / 40)
    assert outcome("E.III", T_is=bare) == ("wrong", "layer")
    assert outcome("E.III", Q="1146", T_is=bare) == ("wrong", None)


def test_slips_that_give_one_number_are_all_named():
    message = symheat.check("E.XI", {"T_cpu": "75.0"}).results["T_cpu"].message
    assert "contact resistance" in message
    assert "A length" in message


@pytest.mark.parametrize(
    ("exercise", "name", "verdict", "texts"),
    [
        ("E.III", "Q", "correct", ("circa 1146 W", "1146 W ca.", "1146,")),
        ("E.III", "T_is", "correct", ("21.2 ˚C", "21.2 C°", "21.2 gradi centigradi")),
        ("E.XIII", "t", "correct", ("70 h 40 min", "2 giorni e 23 ore", "2.94 gg")),
        ("nitrogen-tank", "m", "correct", ("147 kg al giorno", "147 kg per day")),
        (CABLE, "I", "correct", ("232 amps", "232 Amps", "232 a", "232 ampère", "2.32e5 ma")),
        ("E.III", "T_is", "unclear", ("21°2", "21.2-", "21-feb", "2-mag", "21:18:00")),
        ("E.III", "Q", "unclear", ("1146 W in",)),
        ("E.VII", "f", "unclear", ("0.3976",)),
        ("E.VII", "f", "wrong", ("0.3976 %",)),
        ("E.X", "q", "unclear", ("1.25 mw/m2",)),
    ],
)
def test_a_right_number_is_never_wrong_for_its_spelling(exercise, name, verdict, texts):
    checker = Checker(*worded(exercise, None, None, None, "en", None))
    assert {checker.check({name: text}).results[name].verdict for text in texts} == {verdict}


def test_an_intermediate_value_finds_the_first_step_astray(run):
    result = run("check", "E.III", "Q=1000", "R=0.015", "K/W", "R_i=0.00333")
    assert [line.split(":")[0] for line in result.out.splitlines()[:3]] == [
        "R_i = 0.00333 K/W",
        "R = 0.015 K/W",
        "Q = 1000 W",
    ]
    assert "follows from your own R" in result.out
    assert result.out.endswith("The first value to go astray is R.\n")
    assert "R_r [K/W]  balsa lining" in run("check", "E.III", "--steps").out


def test_with_no_answers_it_asks_in_turn(run, monkeypatch):
    monkeypatch.setattr("sys.stdin", StringIO("1682\n19,4\n"))
    out = run("check", "E.III", "--lang", "it").out
    assert (
        out.index("balsa") < out.index("1682 W: Non è corretto. Sembrano") < out.index("coerente")
    )
    assert "1146" not in out


def test_tolerances_can_be_changed(wall):
    key = 15 * 30 / (0.1 + 0.12 / 1.4)
    assert outcome(wall(), Q=1.04 * key)[0] == "wrong"
    assert outcome(wall(top='tolerance = "5 %"'), Q=1.04 * key)[0] == "correct"
    own = wall(('"W" }', '"W", tolerance = "0.01 kW" }'), top='tolerance = "5 %"')
    assert [outcome(own, Q=key + off)[0] for off in (9, 11)] == ["correct", "wrong"]


def test_none_is_an_answer_where_no_thickness_is_enough():
    saturated = {"phi": "100 %"}
    assert outcome("damp-wall", given=saturated, s="none")[0] == "correct"
    assert (
        outcome("damp-wall", given=saturated, s="50 mm")[0]
        == outcome("damp-wall", s="none")[0]
        == "wrong"
    )


def pipe(r=0.025, s=0.03, ln=math.log, inner=True):
    """The loss of examples/lagged-pipe.toml."""
    films = inner / (500 * r) + 1 / (10 * (r + s))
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
def test_a_slip_worked_by_hand_is_named(exercise, name, value, slip):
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


@cache
def judges(path):
    exercise = load_exercise(path)
    return [Judge(draw(exercise, seed, "001"), ".", frozenset()) for seed in range(SEEDS)]


def typed(judge, name, value, digits=6):
    unit = judge.unit(name)
    return f"{float(unit.from_si(value)):.{digits}e}" + " %" * (unit.text == "%")


@in_bank
def test_the_key_and_four_digits_at_every_step_earn_full_marks(path):
    for judge in judges(path):
        variant, own = judge.variant, {}
        for step in variant.exercise.derivation.shown:
            found = {**variant.values, **reworked(variant, own)}
            for name in step.outputs:
                unit = judge.unit(name)
                own[name] = unit.to_si(Decimal(typed(judge, name, found[name], 3).split()[0]))
        for values in (variant.values, own):
            answers = {
                name: typed(judge, name, values[name], 3) for name in variant.exercise.questions
            }
            assert {one.verdict for one in judge.judge(answers).values()} == {"correct"}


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
