"""Which variants a build draws, and what it does to its folder."""

import csv
import errno
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import symheat
from symheat.classroom import building, folder, swap
from symheat.classroom.stored import open_build


@pytest.fixture
def build(run):
    def command(*arguments):
        return run("build", *arguments, "--format", "tex")

    return command


def manifest(out="build"):
    return json.loads(Path(out, "manifest.json").read_text(encoding="utf-8"))


def contents(out="build"):
    files = (path for path in Path(out).rglob("*") if path.is_file())
    return {path.relative_to(out).as_posix(): path.read_bytes() for path in files}


def class_of(*ids):
    with Path("class.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("id", "name"), *((one, one) for one in ids)])
    return "class.csv"


def table(path, separator=","):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=separator))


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


@pytest.mark.parametrize("name", ["manifest.json", "sheets/001.tex", "key.csv", "solutions"])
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


def test_changing_the_class_changes_nobody_elses_variant(build):
    Path("exam.toml").write_text(
        'format = 1\nseed = 3\nshuffle = true\nspares = 1\nexercises = [["E.I", "E.II"], "E.III"]'
    )
    build("exam.toml", "--roster", class_of("a1", "b2", "c3"))
    before = contents()
    assert build("exam.toml", "--roster", class_of("d4", "c3", "a1")).status == 0
    after = contents()
    for name in ("sheets/a1.tex", "solutions/c3.tex", "sheets/extra-01.tex"):
        assert after[name] == before[name]
    assert [row[0] for row in table("build/answers.csv")] == ["id", "d4", "c3", "a1", "extra-01"]
    assert not [name for name in after if "b2" in name]


def test_a_script_with_no_main_guard_builds_the_same_with_two_jobs(build):
    Path("make.py").write_text(
        "import pathlib, sys, time, symheat\n"
        "from symheat.classroom import copies\n"
        "print('started')\n"
        "sys.path.append(pathlib.Path('lib'))\n"
        "make = copies.Press.make\n"
        "def second(press, seats, engine, new):\n"
        "    while not any((new / 'sheets').iterdir()):  # until the other process has begun\n"
        "        time.sleep(0.05)\n"
        "    return make(press, seats, engine, new)\n"
        "copies.Press.make = second\n"
        "symheat.build('E.I', copies=14, seed=1, format='tex', jobs=2, out='two')\n"
    )
    done = subprocess.run([sys.executable, "make.py"], capture_output=True, text=True, timeout=120)
    assert (done.stdout, done.stderr) == ("started\n", "")
    build("E.I", "--copies", 14, "--seed", 1, "--jobs", 1)
    assert contents("two") == contents()


def test_the_same_sheet_is_reported(build, wall):
    fixed = [(", min = 10, max = 30, step = 2", ""), ("min = 18, max = 26", "min = 25, max = 25")]
    assert "001 and 002 have the same sheet" in build(wall(*fixed), "--copies", 2).err


def test_many_students_with_the_same_sheet_take_a_few_lines(build, wall):
    narrow = wall(("min = 18, max = 26", "min = 25, max = 25"))
    lines = build(narrow, "--copies", 36, "--seed", 1, "--jobs", 1).err.splitlines()
    assert len(lines) == 6
    assert re.match(r"note: in all, \d+ copies share a sheet, in \d+ groups. Widen", lines[-1])


def test_many_names_that_the_fonts_lack_take_one_line(build):
    notes = build("E.I", "--seed", 1, "--roster", class_of(*(f"李{n}" for n in range(12)))).err
    assert re.fullmatch("note: the fonts lack .* 李0, .* and 2 more, .*\n", notes)


def test_no_id_steers_a_path_or_becomes_a_formula(build):
    ids = ["../x", "CON", "nul.txt", "a/b", "a:b", "x.", "é", "e", "=1+1", "@x", 'a;"b"', "W" * 100]
    assert build("E.I", "--roster", class_of(*ids)).status == 0
    stems = {path.stem.casefold() for path in Path("build/sheets").iterdir()}
    assert len(stems) == len(ids)
    assert all(re.fullmatch(r"[a-z0-9_]{1,30}~[0-9a-f]{10}", stem) for stem in stems - {"e"})
    assert sorted(path.name for path in Path().iterdir()) == ["build", "class.csv"]
    assert [student["id"] for student in manifest()["students"]] == ids
    guarded = [f"'{one}" if one[0] in "=@" else one for one in ids]
    for name in ("key.csv", "answers.csv"):
        assert [row[:2] for row in table(f"build/{name}")[1:]] == [[one, one] for one in guarded]
    assert build("E.I").status == 0
    assert [path.name for path in Path("build/sheets").iterdir()] == ["001.tex"]


@pytest.mark.parametrize(
    ("keys", "separator", "value"),
    [
        ('language = "en"', ",", "1312.5"),
        ('language = "it"', ";", "1312,5"),
        ('language = "it"\ncsv = "comma"', ",", "1312.5"),
        ('csv = "semicolon"', ";", "1312,5"),
    ],
)
def test_the_csv_files_suit_the_excel_of_the_language(build, wall, keys, separator, value):
    wall()
    Path("exam.toml").write_text(
        f"format = 1\n{keys}\n"
        'exercises = [{ exercise = "wall.toml", given = { s = 14, T_i = 18.75 } }]'
    )
    build("exam.toml", "--roster", class_of("Niccolò"))
    header, row = table("build/key.csv", separator)
    assert " ".join(header) == "id name question exercise symbol value unit tolerance points"
    assert row[:7] == ["Niccolò", "Niccolò", "1a", "wall", "Q", value, "W"]
    blank = "\ufeffid,name,1a\r\nNiccolò,Niccolò,\r\n".replace(",", separator)
    assert contents()["answers.csv"] == blank.encode()


def test_not_even_replace_loses_answers_marks_or_what_they_belong_to(build):
    build("E.I", "--seed", 1)
    mine = dict.fromkeys(("answers.csv", "marks.csv", "sheets/scans/1.png", "a.txt"), b"mine")
    for name, content in mine.items():
        Path("build", name).parent.mkdir(exist_ok=True)
        Path("build", name).write_bytes(content)
    assert "a blank one is answers-blank.csv" in build("E.I", "--copies", 2).err
    mine["replaced-1/manifest.json"] = contents()["manifest.json"]
    Path("build/answers-blank.csv").write_bytes(mine.setdefault("answers-blank.csv", b"more"))
    assert "replaced-1" in build("E.I", "--seed", 2, "--replace").err
    assert mine.items() < contents().items()


def test_a_file_saved_while_the_build_runs_is_not_overwritten(tmp_path):
    def save(done, total):
        (tmp_path / "key.csv").write_text("mine")

    with pytest.raises(symheat.SymheatError, match="symheat did not write"):
        symheat.build("E.I", format="tex", out=tmp_path, progress=save)
    assert contents(tmp_path) == {"key.csv": b"mine"}


def test_a_file_is_the_builds_own_in_any_letter_case_that_the_system_ignores(tmp_path):
    (tmp_path / "ab.tex").touch()
    if not (tmp_path / "AB.tex").exists():
        (tmp_path / "AB.tex").touch()
        with pytest.raises(symheat.SymheatError, match="did not write"):
            folder.check_room(tmp_path, ["AB.tex"], {"ab.tex"})
        (tmp_path / "AB.tex").unlink()
        (tmp_path / "AB.tex").hardlink_to(tmp_path / "ab.tex")
    folder.check_room(tmp_path, ["AB.tex"], {"ab.tex"})


def test_a_file_is_no_folder_to_build_in(build):
    Path("build").write_text("mine")
    assert build("E.I").err.startswith("error: build: this is a file")


def test_a_second_build_does_not_enter_a_folder_in_use(build):
    with swap.staging(Path("build")):
        assert "another build is writing here" in build("E.I").err


@pytest.fixture
def renamings(monkeypatch):
    """Call a function before each renaming of a file or a folder."""

    def watch(before):
        for name in ("rename", "replace"):

            def watched(path, target, usual=getattr(Path, name)):  # noqa: B008
                before(path, target)
                return usual(path, target)

            monkeypatch.setattr(Path, name, watched)

    return watch


def test_a_build_killed_at_any_step_of_the_swap_is_undone(build, renamings):
    build("E.I", "--copies", 2, "--seed", 1)
    Path("build/sheets/notes.txt").write_text("mine")
    before, wrecks, building_now = contents(), [], True
    renamings(
        lambda *_: building_now and wrecks.append(shutil.copytree("build", f"wreck-{len(wrecks)}"))
    )
    build("E.I", "--seed", 2, "--replace")
    building_now = False
    assert len(wrecks) == 9

    typed_in = Path(shutil.copytree(wrecks[-1], "typed-in"))
    (typed_in / "answers.csv").write_bytes(b"mine")
    open_build(typed_in)
    assert contents(typed_in) == before | {"answers.csv": b"mine"}
    for wreck in wrecks:
        assert open_build(Path(wreck))[0].seed == 1
        assert contents(wreck) == before


def test_a_file_that_windows_holds_open_is_named_and_nothing_changes(build, renamings):
    build("E.I", "--seed", 1)
    before = contents()

    def refuse(path, target):
        if path == Path("build/solutions"):
            raise OSError(errno.EACCES, "Access is denied", str(path), None, str(target))

    renamings(refuse)
    assert "solutions: cannot write there (Access is denied)" in build("E.I", "--replace").err
    assert contents() == before
