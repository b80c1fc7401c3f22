"""What the tests of marking share."""

from functools import cache

import symheat
from symheat.bank.exercise import load_exercise
from symheat.bank.variants import draw
from symheat.marking.judging import Judge

SEEDS = 6


def outcome(exercise, name=None, /, *, language="en", given=None, **answers):
    results = symheat.check(exercise, answers, language=language, given=given).results
    result = results[name or [*answers][-1]]
    return result.verdict, result.mistake


@cache
def judges(path):
    exercise = load_exercise(path)
    return [Judge(draw(exercise, seed, "001"), ".", frozenset()) for seed in range(SEEDS)]


def typed(judge, name, value, digits=6):
    unit = judge.unit(name)
    return f"{float(unit.from_si(value)):.{digits}e}" + " %" * (unit.text == "%")
