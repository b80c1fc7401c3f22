"""The marking figures of docs/performance.md: ``python benchmarks/marking.py``."""

import csv
import random
import tempfile
import time
from pathlib import Path

from speed import EXERCISES

import symheat
from symheat.bank.catalogue import entries
from symheat.bank.exercise import load_exercise
from symheat.bank.variants import draw
from symheat.marking.judging import Judge

STUDENTS, SEEDS, GUESSES = 200, 30, 40


def false_diagnoses(path, chance):
    """For each wrong guess, whether a slip was named."""
    exercise = load_exercise(path)
    for seed in range(SEEDS):
        judge = Judge(draw(exercise, seed, "001"), ".", frozenset())
        for name, answer in judge.variant.answers().items():
            for _ in range(GUESSES):
                guess = float(answer.number) * 10 ** chance.uniform(-1, 1)
                (one,) = judge.judge({name: f"{guess:.3e}"}).values()
                if one.verdict == "wrong":
                    yield bool(one.slip)


def class_time(folder, chance):
    """Seconds to mark a class whose every answer is a guess, and so needs every slip tried."""
    symheat.build(EXERCISES, copies=STUDENTS, seed=7, format="tex", out=folder)
    answers = folder / "answers.csv"
    header, *rows = csv.reader(answers.read_text(encoding="utf-8-sig").splitlines())
    with answers.open("w", encoding="utf-8", newline="") as file:
        guesses = ([*row[:2], *(chance.randint(1, 999) for _ in row[2:])] for row in rows)
        csv.writer(file).writerows([header, *guesses])
    start = time.perf_counter()
    symheat.grade(folder, answers)
    return time.perf_counter() - start


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        print(
            f"{STUDENTS} students marked in {class_time(Path(temporary), random.Random(1)):.1f} s"
        )
    found = {e.path.stem: list(false_diagnoses(e.path, random.Random(1))) for e in entries()}
    rates = {name: sum(named) / len(named) for name, named in found.items()}
    total, worst = sum(map(len, found.values())), max(rates, key=rates.get)
    print(f"a slip named for {sum(map(sum, found.values())) / total:.1%} of {total} wrong guesses")
    print(f"most often in {worst}: {rates[worst]:.1%}")
