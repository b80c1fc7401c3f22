"""Which variants a build draws, and what it does to its folder."""

import json
import re
from pathlib import Path

import pytest

import symheat
from symheat.classroom import building


@pytest.fixture
def build(run):
    def command(*arguments):
        return run("build", *arguments, "--format", "tex")

    return command


def manifest(folder="build"):
    return json.loads(Path(folder, "manifest.json").read_text(encoding="utf-8"))


def contents(folder="build"):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_the_manifest_names_the_files_and_holds_what_solve_gives(build, run):
    assert build("E.I", "E.IX", "--copies", 2, "--seed", 7).status == 0
    students = manifest()["students"]
    named = [student[kind] for student in students for kind in ("sheet", "solution")]
    assert sorted(contents()) == sorted([*named, "manifest.json", "key.csv", "answers.csv"])
    for student in students:
        assert [exercise["id"] for exercise in student["exercises"]] == ["E.I", "E.IX"]
        for exercise in student["exercises"]:
            solve = run("solve", exercise["id"], "--seed", 7, "--student", student["id"], "--json")
            assert exercise.items() < json.loads(solve.out).items()
    assert students[0]["exercises"] != students[1]["exercises"]


def test_a_picked_seed_is_reported_and_gives_the_same_build_again(build):
    seed = re.search(r"seed (\d+)", build("E.III", "--copies", 2).out)[1]
    build("E.III", "--copies", 2, "--seed", seed, "--out", "again")
    assert contents("again") == contents()


def test_a_variant_ignores_the_other_copies_the_other_exercises_and_the_language(build):
    build("E.III", "--copies", 2, "--seed", 7)
    build("E.V", "E.III", "--copies", 5, "--seed", 7, "--lang", "it", "--out", "more")
    for before, after in zip(manifest()["students"], manifest("more")["students"], strict=False):
        assert before["exercises"][0] == after["exercises"][1]


def test_a_draw_ignores_the_other_data(wall):
    plain = wall(top='id = "w"')
    spare = '[given]\nx = { value = "1 m", min = 1, max = 9 }'
    longer = wall(("[given]", spare), top='id = "w"', name="longer.toml")
    for seed in range(5):
        before, after = (symheat.solve(path, seed=seed).given for path in (plain, longer))
        assert before.items() < after.items()


def test_an_exam_file(build, wall, tmp_path):
    (tmp_path / "course").mkdir()
    wall(name="course/wall.toml")
    Path("course/exam.toml").write_text(
        'format = 1\ntitle = "Appello"\nlanguage = "it"\nseed = 5\n'
        'exercises = [["E.I", "E.II"], "wall.toml"]'
    )
    assert "seed 5." in build("course/exam.toml", "--copies", 12).out
    sets = {tuple(e["id"] for e in student["exercises"]) for student in manifest()["students"]}
    assert sets == {("E.I", "wall"), ("E.II", "wall")}
    assert re.search(b"Appello.*Matricola", contents()["sheets/012.tex"], re.DOTALL)

    build("course/exam.toml", "--seed", 0, "--lang", "en", "--out", "other")
    assert (manifest("other")["seed"], manifest("other")["language"]) == (0, "en")


def test_a_fault_in_an_exam_file_names_its_place(build):
    Path("exam.toml").write_text('format = 1\nexercises = ["E.I", "E.XX"]')
    assert build("exam.toml").err.startswith("error: exam.toml: exercises[2]: 'E.XX' is neither")


def test_a_rebuild_removes_its_own_leftovers_and_nothing_else(build):
    build("E.I", "--copies", 3, "--seed", 1)
    Path("build/sheets/notes.tex").write_text("mine")
    assert build("E.I", "--seed", 1).status == 0
    assert sorted(path.name for path in Path("build/sheets").iterdir()) == ["001.tex", "notes.tex"]


@pytest.mark.parametrize(
    ("edited", "seed", "complaint"), [(False, 2, "other variants"), (True, 1, "was edited")]
)
def test_only_replace_discards_printed_variants_or_edits(build, edited, seed, complaint):
    build("E.I", "--seed", 1)
    if edited:
        Path("build/sheets/001.tex").write_text("mine")
    before = contents()
    assert complaint in build("E.I", "--seed", seed).err
    assert contents() == before
    assert build("E.I", "--seed", seed, "--replace").status == 0
    assert contents()["sheets/001.tex"] != before["sheets/001.tex"]


@pytest.mark.parametrize("name", ["manifest.json", "sheets/001.tex"])
def test_not_even_replace_overwrites_a_strangers_file(build, name):
    Path("build/sheets").mkdir(parents=True)
    Path("build", name).write_text("{}")
    assert build("E.I", "--replace").status == 2
    assert contents() == {name: b"{}"}


def test_a_manifest_cannot_have_a_file_outside_the_build_removed(build):
    build("E.I", "--seed", 1)
    Path("thesis.tex").write_text("mine")
    record = manifest()
    record["files"]["sheets/../../thesis.tex"] = ""
    Path("build/manifest.json").write_text(json.dumps(record))
    assert build("E.I", "--replace").status == 0
    assert Path("thesis.tex").read_text() == "mine"


def test_a_full_disk_leaves_the_earlier_build_whole(build, monkeypatch):
    build("E.I", "--seed", 1)
    before = contents()

    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(building, "_write_manifest", full)
    assert "No space left" in build("E.II", "--replace").err
    assert contents() == before


def test_an_unknown_engine_is_refused_even_where_none_is_needed(tmp_path):
    with pytest.raises(symheat.SymheatError, match="unknown engine 'word'"):
        symheat.build("E.I", engine="word", format="tex", out=tmp_path)
