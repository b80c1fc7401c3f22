"""The command line's output and exit status."""

import json
import re
import subprocess
import sys

import pytest

NUMERALS = "I II III IV V VI VII VIII IX X XI XII XIII"


def test_list(run):
    listed = json.loads(run("list", "--json").out)
    assert [entry["id"] for entry in listed][:13] == [f"E.{n}" for n in NUMERALS.split()]
    assert all(entry["title"] in run("list").out for entry in listed)
    assert "calcestruzzo" in run("list", "--lang", "it").out


def test_list_filters_by_topic_and_difficulty(run):
    everything = json.loads(run("list", "--json").out)
    some = json.loads(run("list", "--topic", "Cylinder", "--difficulty", 3, "--json").out)
    assert some == [e for e in everything if "cylinder" in e["topics"] and e["difficulty"] == 3]
    assert 0 < len(some) < 30 <= len(everything)
    assert "Did you mean 'radiation'" in run("list", "--topic", "radiaton").err


def test_solve_prints_the_sections_in_order(run):
    result = run("solve", "e.iii")
    assert (result.status, result.err) == (0, "")
    headings = re.findall(r"^[A-Z][a-z]+$", result.out, re.MULTILINE)
    assert headings == ["Data", "Find", "Assumptions", "Solution", "Comment"]
    assert "s_p = 12 cm = 0.12 m" in result.out
    assert "Q̇ = (T_i − T_e)/R = (25 − 10)/0.01308" in result.out


def test_solve_json(run, wall):
    result = run("solve", wall(), "--set", "T_e=-5", "--set", "s=0,14 m", "--json")
    solved = json.loads(result.out)
    assert solved["id"] == "wall"
    assert solved["given"]["T_e"] == {"value": -5, "unit": "degC"}
    assert solved["answers"] == {"Q": {"value": pytest.approx(4500), "unit": "W"}}
    assert solved["steps"][-1] == {
        "name": "Q",
        "formula": "(T_i - T_e) / R",
        "substituted": "(25 - (-5)) / 0.006667",
        "printed": "4500",
        "unit": "W",
    }


def test_data_outside_the_requirements_are_solved_with_a_note_and_no_comment(run):
    result = run("solve", "E.XI", "--set", "Q=5 W")
    assert result.status == 0
    assert result.err.startswith("note: E.XI: these data do not meet")
    assert "overheats" in run("solve", "E.XI").out
    assert "overheats" not in result.out


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["solve", "EIII"], "Did you mean 'E.III'"),
        (["solve", "missing.toml"], "no file 'missing.toml'"),
        (["solve", "E.I", "--set", "s"], "not NAME=VALUE"),
        (["solve", "E.I", "--set", "lamda=1"], "Did you mean 'lambda'"),
        (["solve", "E.I", "--set", "s=3 kg"], "s is in m, not in kg"),
        (["solve", "E.I", "--set", "s=0"], "greater than zero"),
        (["solve", "E.I", "--student", "002"], "Give the seed"),
        (["solve", "E.I", "--lang", "xx"], "en and it"),
        (["build", "E.I", "--copies", "0"], "1 to 10000"),
        (["build", "E.I", "--engine", "word"], "typst"),
        (["build", "E.I", "e.i"], "two exercises have the id 'E.I'"),
    ],
)
def test_bad_input_exits_with_2_and_writes_nothing(run, tmp_path, arguments, complaint):
    result = run(*arguments)
    assert (result.status, result.out) == (2, "")
    assert complaint in result.err
    assert list(tmp_path.iterdir()) == []


def test_a_console_that_is_not_unicode_gets_utf_8(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    command = [sys.executable, "-m", "symheat", "solve", "E.I"]
    assert "λ" in subprocess.run(command, capture_output=True, check=True).stdout.decode()
