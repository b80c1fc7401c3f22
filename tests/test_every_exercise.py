"""What must hold of every exercise, found by discovery, over many seeds."""

import math
import re
from functools import cache
from pathlib import Path

import pytest
from balances import assert_balanced
from calculator import adds_up, latex_lines
from discovery import BANK, in_bank

from symheat.bank.exercise import load_exercise
from symheat.bank.variants import draw
from symheat.documents.document import Front, Page
from symheat.documents.languages import load_language
from symheat.documents.problems import notices, worked
from symheat.documents.wording import Wording
from symheat.documents.working import printed_steps
from symheat.notation.prose import Prose
from symheat.quantities.arithmetic import is_name
from symheat.solver.steps import Lambert, Root
from symheat.typesetting.templating import LATEX, shipped_templates

EVERY = BANK + sorted(Path(__file__).parent.glob("data/*/*.toml"))
EVERY = [path for path in EVERY if "format1" not in path.parts]
SEEDS = 120
MARCHED = 40

anywhere = pytest.mark.parametrize("path", EVERY, ids=lambda path: path.stem)


@cache
def variants(path):
    exercise = load_exercise(path)
    return [draw(exercise, seed, "001") for seed in range(SEEDS if path in BANK else 12)]


@anywhere
def test_energy_balances(path):
    for variant in variants(path)[:MARCHED]:
        exercise = variant.exercise
        file, aliases = exercise.file.data, exercise.derivation.aliases
        if variant.outcome == "none_enough":
            continue
        assert_balanced(file, variant.values, exercise.chosen)
        for name, case in file.get("case", {}).items():
            if case.keys() <= {"intro", "replace"}:
                prefix = f"{name}."
                own = {
                    a.removeprefix(prefix): b for a, b in aliases.items() if a.startswith(prefix)
                }
                if variant.outcome != "none_needed":
                    values = {alias: variant.values[actual] for alias, actual in own.items()}
                    assert_balanced({**file, "relations": {}}, values, exercise.chosen)


def tex_of(wording):
    page = Page("solution", wording.language, Front(Prose()), exercises=[worked(wording, "1")])
    return shipped_templates().render(page, LATEX)


def has_numbers(step):
    return step.substituted != step.printed


@anywhere
def test_every_printed_line_adds_up(path):
    for number, variant in enumerate(variants(path)):
        wording = Wording(variant, load_language(("en", "it")[number % 2]))
        steps = [step for step in printed_steps(wording) if step.substituted]
        for step in steps:
            assert adds_up(step.substituted, step.printed), step
        lines = list(latex_lines(tex_of(wording)))
        worked_out = [step for step in steps if not is_name(step.formula)]
        remaining = iter(printed for _, printed in lines)
        expected = [step.printed for step in worked_out if has_numbers(step)]
        assert all(printed in remaining for printed in expected)
        checks = sum(isinstance(step, Lambert) for step in variant.exercise.derivation.shown)
        assert len(lines) == len(expected) + checks
        for arithmetic, printed in lines:
            assert adds_up(arithmetic, printed), arithmetic


@anywhere
def test_every_step_is_needed_and_uses_only_what_came_before(path):
    exercise = load_exercise(path)
    known, steps = set(exercise.parameters), exercise.derivation.shown
    for index, step in enumerate(steps):
        assert known.issuperset(step.inputs)
        later = {name for other in steps[index + 1 :] for name in other.inputs}
        assert set(step.outputs) & {*later, *exercise.questions, *exercise.derivation.checked}
        known.update(step.outputs)
        if type(step) is Root:
            unknown = {name for equation in step.shown for name in equation.names} - {*step.inputs}
            assert len(unknown) == len(step.shown)


@in_bank
def test_variants_are_many_and_round(path):
    exercise = load_exercise(path)
    steps = (*exercise.derivation.shown, *exercise.derivation.hidden)
    # A draw that searches for a root is slow. From 2000 variants, 5 % of 200 would be repeats.
    count, least = (200, 190) if any(type(step) is Root for step in steps) else (2500, 2000)
    drawn = [tuple(draw(exercise, 1, str(student)).given.items()) for student in range(count)]
    assert len(set(drawn)) > least
    for name, datum in {entry for data in drawn for entry in data}:
        assert name in exercise.supplied or len(datum.number.normalize().as_tuple().digits) <= 3


@in_bank
@pytest.mark.parametrize("language", ["en", "it"])
def test_pages_are_complete_in_each_language(path, language):
    for variant in variants(path)[:60]:
        wording = Wording(variant, load_language(language))
        assert list(notices(wording)) == []
        assert set(wording.stated()) >= variant.given.keys() - variant.exercise.supplied
        assert worked(wording).comment
        assert all(math.isfinite(value) for value in variant.values.values())


@in_bank
def test_italian_pages_have_no_decimal_point(path):
    wording = Wording(variants(path)[0], load_language("it"))
    tex = tex_of(wording)
    mathematics = re.findall(r"\$.*?\$|&=.*", tex.partition(r"\begin{document}")[2])
    assert "{,}" in "".join(mathematics)
    assert not re.search(r"[0-9]\.[0-9]", "".join(mathematics))


def test_the_catalogues_have_the_same_phrases_with_the_same_holes():
    def holes(code):
        phrases = load_language(code).phrases
        return {key: set(re.findall(r"\{\w+\}", text)) for key, text in phrases.items()}

    assert holes("it") == holes("en")
