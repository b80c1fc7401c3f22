"""Answers as students type them: reading, tolerances and follow-through."""

import csv
import json
import math
from decimal import Decimal
from io import StringIO
from pathlib import Path

import pytest
from discovery import in_bank
from hypothesis import given, settings
from hypothesis import strategies as st
from verdicts import judges, outcome, typed

from symheat.bank.exercise import load_exercise
from symheat.bank.variants import draw
from symheat.checking import Checker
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
CABLE = DATA / "unusual/loaded-cable.toml"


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
    for text, verdict in [
        ("0.1", "correct"),
        ("273.05 K", "correct"),
        ("32.2 °F", "correct"),
        ("0.2", "wrong"),
        ("273.4 K", "wrong"),
    ]:
        assert outcome("E.III", given=data, T_is=text)[0] == verdict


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
