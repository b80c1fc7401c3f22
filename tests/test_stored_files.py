"""What users stored in format 1 still opens, and its seed still draws the same variants.

The files in ``data/format1`` are only added to: a failure here is a fault in the change.
"""

import json
import shutil
from dataclasses import asdict
from pathlib import Path

import pytest

import symheat

STORED = Path(__file__).parent / "data/format1"
FULL = STORED / "full"
DRAWS = json.loads((STORED / "draws.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("folder", "who"), [(STORED, {"copies": 2}), (FULL, {"roster": FULL / "class.csv"})]
)
def test_a_stored_exam_rebuilds_over_its_stored_manifest_with_the_same_key(tmp_path, folder, who):
    shutil.copy(folder / "manifest.json", tmp_path)
    stored = json.loads((folder / "manifest.json").read_text(encoding="utf-8"))
    made = symheat.build(folder / "exam.toml", **who, format="tex", out=tmp_path)
    for before, student in zip(stored["students"], made.students, strict=True):
        for old, new in zip(before["exercises"], map(asdict, student.exercises), strict=True):
            assert (new["id"], new["given"]) == (old["id"], old["given"])
            for name, answer in old["answers"].items():
                assert new["answers"][name] == answer | {"value": pytest.approx(answer["value"])}
        for old, new in zip(before.get("key", ()), student.key, strict="key" in before):
            assert asdict(new) == pytest.approx(old)


def test_a_stored_build_is_marked_and_reprinted_from_its_manifest_alone(tmp_path):
    shutil.copy(FULL / "manifest.json", tmp_path)
    assert symheat.grade(tmp_path, FULL / "filled.csv").notices == ()
    assert (tmp_path / "marks.csv").read_bytes() == (FULL / "marks.csv").read_bytes()
    again = symheat.reprint(tmp_path, "000123", engine="typst")
    assert (again.failures, again.students[0].sheet) == ((), "sheets/000123.pdf")


@pytest.mark.parametrize("exercise", DRAWS)
def test_a_seed_draws_the_same_variant_of_each_bank_exercise(exercise):
    for student, stored in DRAWS[exercise].items():
        solution = symheat.solve(exercise, seed=2027, student=student)
        assert {name: q.value for name, q in solution.given.items()} | solution.chosen == stored


def test_every_bank_exercise_is_pinned():
    assert {listing.id for listing in symheat.list_exercises()} == DRAWS.keys()
