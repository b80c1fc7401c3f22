"""Answers against figures from outside: the course's, and textbooks'."""

import json
import re
from decimal import Decimal
from pathlib import Path

import pint
import pytest

import symheat

DATA = Path(__file__).parent / "data"
COURSE = json.loads((DATA / "bank.json").read_text(encoding="utf-8"))["exercises"]
UNITS = pint.UnitRegistry()


def converted(quantity, expected):
    """A quantity in the unit of ``expected``, by Pint itself; and the expected number."""
    number, unit = expected.split(" ", 1)
    return UNITS.Quantity(quantity.value, quantity.unit).m_as(unit), float(number)


def six_digits(value):
    return Decimal(f"{value:.6g}")


@pytest.mark.parametrize("exercise", COURSE)
def test_nominal_data_and_answers_are_the_courses(exercise):
    solution = symheat.solve(exercise)
    assert solution.notices == ()
    assert solution.given.keys() == COURSE[exercise]["given"].keys()
    for kind in ("given", "answers"):
        for name, expected in COURSE[exercise][kind].items():
            ours, theirs = converted(getattr(solution, kind)[name], expected)
            assert six_digits(ours) == six_digits(theirs), name


@pytest.mark.parametrize("file", sorted(DATA.glob("published/*.toml")), ids=lambda path: path.stem)
def test_textbook_problems(file):
    expected = dict(re.findall(r"# expect (\w+) = (.*)", file.read_text(encoding="utf-8")))
    answers = symheat.solve(file).answers
    assert answers.keys() == expected.keys()
    for name, figure in expected.items():
        ours, theirs = converted(answers[name], figure)
        assert ours == pytest.approx(theirs, rel=6e-6), name


@pytest.mark.parametrize(
    ("exercise", "figure"),
    [("E.II", "5250 W"), ("E.VII", "2535 W"), ("E.VIII", "252 W"), ("E.XI", "110 °C")],
)
def test_comments_reproduce_the_courses_figures(exercise, figure):
    assert figure in symheat.solve(exercise).text().partition("\nComment\n")[2]


@pytest.mark.parametrize("seed", range(5))
def test_a_design_answer_meets_its_target_when_given_back(seed):
    furnace = symheat.solve("E.IX", seed=seed)
    better = symheat.solve(
        "E.IX", seed=seed, given={"lambda_r": furnace.answers["lambda_new"].value}
    )
    left = 1 - furnace.given["cut"].value / 100
    assert better.answers["Q"].value == pytest.approx(left * furnace.answers["Q"].value)

    chip = symheat.solve("E.XII", seed=seed)
    cooled = symheat.solve("E.XII", seed=seed, given={"R_d": chip.answers["R_d_max"].value})
    assert cooled.answers["T_cpu"].value == pytest.approx(chip.given["T_max"].value)
