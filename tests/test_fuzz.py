"""Whatever is typed is read, or refused with a remedy. Each run tries the same inputs.

``SYMHEAT_FUZZ=20`` tries twenty times as many.
"""

import os
import random
import re
from decimal import Decimal

import pytest

import symheat
from symheat.bank.catalogue import entries
from symheat.quantities import expression as ex
from symheat.quantities.arithmetic import read_arithmetic, write_arithmetic
from symheat.quantities.units import read_measure

ROUNDS = int(os.environ.get("SYMHEAT_FUZZ", "1"))

NUMBERS = ["0", "1", "2", "-1", "0.5", "0,12", "1e30", "1e-30", "9e999", "1.", ".5", "٣", "1×10³"]
UNITS = [
    *("m", "cm", "mm", "W", "kW", "K", "°C", "°F", "C", "%", "h", "kcal", "Btu", "in", "€", "mq"),
    *("dB", "rad", "pi", "nan", "inf", "e", "mol", "cd", "Ym", "ym", "delta_", "degR", "_", "Ω"),
    *("/", "/", "·", " ", " ", "(", ")", "²", "⁻¹", "^", "**", "2", "9", "-", "0", ".5", "\0"),
]
SIGNS = [
    *("+", "-", "*", "/", "**", "^", "(", ")", "(", ")", " ", "²", "[", "]", "[mm]", "[°C]", "."),
    *("a", "b", "a", "b", "pi", "ln(", "exp(", "sqrt(", "erf(", "λ", "a.b", "½", "__", "\n"),
]
VALUES = [
    *("0", "-1", "1", "0.5", "1e30", "1e-30", "1e999", "nan", "-inf", "true", "2027-01-18"),
    *("[]", "{}", "[[]]", "[{}]", '""', '" "', '"0"', '"-1"', '"1e30"', '"pi"', '"1/0"', '"a.b"'),
    *('"0 K"', '"0 m"', '"1e30 m"', '"1e-30 m"', '"2[mm]"', '"{{"', '"$"', '"\\u0000"', '"李"'),
]


def outcome(read, *arguments, **options):
    """None if it is refused, which must be with a cause and a remedy."""
    try:
        return read(*arguments, **options)
    except symheat.SymheatError as error:
        refusal = error
    assert refusal.cause, arguments
    assert refusal.remedy, refusal
    return None


def test_a_quantity_that_is_read_is_printed_as_the_same_quantity():
    chance, read = random.Random(1), 0
    for _ in range(4000 * ROUNDS):
        text = chance.choice(NUMBERS) + " " + "".join(chance.choices(UNITS, k=chance.randrange(6)))
        if measure := outcome(read_measure, text):
            assert abs(measure.si) < float("inf"), text
            if again := outcome(read_measure, f"{measure.number:f} {measure.unit.text}"):
                assert again.unit.dimension == measure.unit.dimension, text
                assert again.unit.size == pytest.approx(measure.unit.size), text
                read += 1
    assert read > 400


def test_arithmetic_that_is_read_is_written_with_the_same_value():
    chance, values, read = random.Random(2), {"a": 1.5, "b": 0.3, "λ": 2.0, "a.b": 7.0}, 0
    for _ in range(10000 * ROUNDS):
        text = "".join(chance.choices(SIGNS * 2 + NUMBERS, k=chance.randrange(1, 8)))
        if expr := outcome(read_arithmetic, text):
            try:
                value = ex.evaluate(expr, values)
            except (KeyError, *ex.UNDEFINED):
                continue
            if all(abs(getattr(leaf, "value", 0)) < Decimal("1e29") for leaf in ex.leaves(expr)):
                again = outcome(read_arithmetic, write_arithmetic(expr))
                assert not again or ex.evaluate(again, values) == pytest.approx(value), text
                read += bool(again)
    assert read > 400


def mutated(text, chance):
    """With a line, a value, a name, a key or a character changed."""

    def swap(pattern, new):
        spot = chance.choice(list(re.finditer(pattern, text)))
        return text[: spot.start()] + new(spot[0]) + text[spot.end() :]

    def another(pattern):
        return chance.choice(re.findall(pattern, text))

    value, name = r'(?<== )(?:"[^"\n]*"(?!")|-?[0-9.]+)', r'(?<=")[A-Za-z]\w*(?=")'
    key, link = r"\w+(?= = )", r"(?m)^  \{ .*\n|^\w+ = .*\n"
    number = r"(?<== )-?[0-9.]+|(?<== \")-?[0-9.]+"
    ways = [
        (link, lambda _: ""),
        (link, lambda line: line + another(link)),
        (value, lambda _: chance.choice(VALUES)),
        (value, lambda _: another(value)),
        (number, lambda _: chance.choice(["0", "-1", "1e-30", "1e30", "1e9", "1e-9"])),
        (name, lambda _: another(name)),
        (name, lambda old: chance.choice(["{0}-{0}", "0*{0}", "-{0}", "{0}**9", "0"]).format(old)),
        (key, lambda _: another(key)),
        (r"(?s).", lambda _: chance.choice("\"'[]{}=,.#\\\n\0é")),
    ]
    return swap(*chance.choice(ways))


@pytest.mark.parametrize("entry", entries(), ids=lambda entry: entry.id)
def test_a_damaged_exercise_is_solved_or_refused(entry, tmp_path):
    path, original = tmp_path / "damaged.toml", entry.path.read_text(encoding="utf-8")
    for turn in range(8 * ROUNDS):
        chance = random.Random(f"{entry.id} {turn}")
        text = mutated(original, chance)
        path.write_text(mutated(text, chance) if turn % 4 == 3 else text, encoding="utf-8")
        if solution := outcome(symheat.solve, path):
            assert solution.text()
            assert all(abs(q.value or 0) < float("inf") for q in solution.answers.values())
