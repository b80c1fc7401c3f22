"""What an exam file can ask for, and how its faults are reported."""

import re
from pathlib import Path

import pytest

import symheat

LEAST = [
    ('s = { value = "12 cm", min = 10, max = 30, step = 2 }', 'T_min = "20 °C"'),
    ("of {{ A }}, {{ s }} thick,", "of {{ A }}"),
    ('{ node = "T_e" }', '{ film = "h" },\n  { node = "T_e" }'),
    ("[ask]", '[ask]\ns = { unit = "cm", least = "T_s >= T_min" }'),
]


@pytest.fixture
def build(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def made(exercises, keys="", **options):
        text = f"format = 1\nseed = 1\n{keys}\nexercises = [{exercises}]"
        Path("exam.toml").write_text(text, encoding="utf-8")
        return symheat.build("exam.toml", format="tex", replace=True, jobs=1, **options)

    return made


def page(name):
    return Path("build", name).read_text(encoding="utf-8")


def orders(made):
    return [tuple(exercise.id for exercise in student.exercises) for student in made.students]


def test_an_exam_file_and_the_options_that_override_it(run, wall):
    Path("course").mkdir()
    wall(name="course/wall.toml")
    Path("course/exam.toml").write_text(
        'format = 1\ntitle = "Appello"\nlanguage = "it"\nseed = 5\nspares = 2\n'
        'exercises = ["wall.toml"]'
    )
    command = ("build", "course/exam.toml", "--format", "tex")
    assert run(*command).out == "Built 3 copies in build with seed 5.\n"
    assert re.search("Appello.*Matricola", page("sheets/extra-02.tex"), re.DOTALL)
    changed = run(*command, "--seed", 0, "--lang", "en", "--spares", 0, "--replace")
    assert changed.out == "Built 1 copy in build with seed 0.\n"
    assert "Matricola" not in page("sheets/001.tex")


def test_a_pool_gives_each_student_one_exercise_however_it_is_written(build):
    listed = build('["E.I", "E.II"]', copies=8)
    assert set(orders(listed)) == {("E.I",), ("E.II",)}
    assert re.match(r"in one pool, E.I is worth 3 and E.II is worth \d", listed.notices[0])
    tabled = build('{ exercise = ["E.II", "E.I"], points = 10 }', copies=8)
    assert [s.exercises for s in tabled.students] == [s.exercises for s in listed.students]
    assert {round(sum(e.points for e in s.key), 9) for s in tabled.students} == {10}
    assert tabled.notices == ()


def test_shuffling_changes_the_order_and_the_numbers_but_no_data(build):
    plain, mixed = (build('"E.I", "E.III"', keys, copies=6) for keys in ("", "shuffle = true"))
    assert set(orders(mixed)) == {("E.I", "E.III"), ("E.III", "E.I")}
    for before, after in zip(plain.students, mixed.students, strict=True):
        assert tuple(sorted(after.exercises, key=lambda e: e.id)) == before.exercises
        assert {e.exercise for e in after.key if e.question[0] == "1"} == {after.exercises[0].id}
    assert page("answers.csv").splitlines()[0] == "\ufeffid,name,1a,1b,2a,2b"


@pytest.mark.parametrize(
    ("changes", "points"),
    [
        ("points = 7", {"Q": 4.2, "T_is": 2.8}),
        ("points = { T_is = 0.5 }", {"Q": 3, "T_is": 0.5}),
        ('points = 4, questions = "T_is"', {"T_is": 4}),
        ('questions = ["T_is", "Q"]', {"Q": 3, "T_is": 2}),
    ],
)
def test_points_and_kept_questions(build, changes, points):
    (student,) = build(f'{{ exercise = "E.III", {changes} }}').students
    assert [(e.symbol, e.points) for e in student.key] == list(points.items())
    assert list(student.exercises[0].answers) == list(points)
    assert page("sheets/001.tex").count("\\question{1") == len(points)


@pytest.mark.parametrize(
    ("datum", "values"),
    [
        ("15", {(15, "cm")}),
        ('"0.2 m"', {(0.2, "m")}),
        ("[11, 13]", {(11, "cm"), (13, "cm")}),
        ("{ max = 12 }", {(10, "cm"), (12, "cm")}),
        ('{ value = "5 mm", min = 5, max = 6, step = 1 }', {(5, "mm"), (6, "mm")}),
    ],
)
def test_a_datum_is_fixed_or_given_another_range_and_no_other_changes(build, wall, datum, values):
    wall()
    usual = build('"wall.toml"', copies=6)
    made = build(f'{{ exercise = "wall.toml", given.s = {datum} }}', copies=6)
    before, after = ([s.exercises[0].given for s in one.students] for one in (usual, made))
    units = {"centimeter": "cm", "millimeter": "mm", "meter": "m"}
    assert {(g["s"].value, units.get(g["s"].unit, g["s"].unit)) for g in after} == values
    assert [given["T_i"] for given in after] == [given["T_i"] for given in before]


def test_a_choice_is_narrowed(build):
    made = build('{ exercise = "steam-pipe", choose.lagging = "cork" }', copies=3)
    assert [s.exercises[0].chosen for s in made.students] == [{"lagging": "cork"}] * 3


def test_the_nearest_tolerance_wins(build):
    general = 'tolerance = "10 %"\ntemperature_tolerance = "2 K"'
    for changes, share, kelvin in [
        ("", 0.1, 2),
        (', tolerance = "5 %"', 0.05, 2),
        (', tolerance.T_is = "0.5 K"', 0.1, 0.5),
    ]:
        heat, surface = build(f'{{ exercise = "E.III"{changes} }}', general).students[0].key
        assert (heat.tolerance, surface.tolerance) == pytest.approx((share * heat.value, kelvin))


@pytest.mark.parametrize(("kept", "speaks"), [("Q", False), ("lambda_new", True)])
def test_a_comment_on_a_dropped_case_goes_with_it(build, kept, speaks):
    build(f'{{ exercise = "E.IX", questions = "{kept}" }}')
    assert ("The better refractory also" in page("solutions/001.tex")) == speaks


@pytest.mark.parametrize("limit", [11, 22, 40], ids=["none needed", "some", "none is enough"])
def test_each_question_of_a_least_thickness_can_be_kept_alone(build, wall, limit):
    wall(*LEAST)
    entry = f'exercise = "wall.toml", given = {{ T_i = 25, T_min = {limit} }}'
    both = build(f"{{ {entry} }}").students[0].exercises[0].answers
    assert both["s"].value == {11: 0, 22: pytest.approx(42), 40: None}[limit]
    for name, answer in both.items():
        (student,) = build(f'{{ {entry}, questions = "{name}" }}').students
        assert student.exercises[0].answers == {name: answer}
        assert "1a" in page("solutions/001.tex")


@pytest.mark.parametrize(
    ("exercises", "message"),
    [
        ('"E.I", "E.XX"', "exercises[2]: 'E.XX' is neither"),
        ('"E.I", ["E.II", "e.i"]', "exercises[2][2]: two exercises have the id 'E.I'"),
        ('"exam.toml"', "exercises[1]: 'exam.toml' is an exam file"),
        ("3", "exercises[1]: expected text"),
        ('["E.I", { exercise = "E.II", points = "3" }]', "exercises[1][2].points: expected a"),
        ('{ exercise = "E.I", point = 3 }', "exercises[1].point: unknown key. Did you mean"),
        ('{ exercise = "E.I", shuffle = true }', "exercises[1].shuffle: 'shuffle' is a key of"),
        ('{ exercise = "E.I", questions = "" }', "exercises[1].questions: E.I has no question"),
        ('{ exercise = "E.I", points = -1 }', "exercises[1].points: it is worth -1"),
        (
            '{ exercise = "E.III", questions = "Q", points.T_is = 1 }',
            "exercises[1].points: 'T_is' is not among the questions that are kept",
        ),
        (
            '{ exercise = ["E.III", "E.I"], given.s_r = 1 }',
            "exercises[1].given: E.I has no datum 's_r'",
        ),
        ('{ exercise = "E.I", given.s = true }', "exercises[1].given.s: expected"),
        ('{ exercise = "E.I", given.s = {} }', "exercises[1].given.s: it is empty"),
        ('{ exercise = "E.I", given.s = "3 W" }', "exercises[1].given.s: s is in m, not in W"),
        ('{ exercise = "E.I", given.s = 0 }', "exercises[1].given: with this change to E.I, none"),
        (
            '{ exercise = "steam-pipe", choose.lagging = "flat roof" }',
            "exercises[1].choose: with this change to steam-pipe",
        ),
        ('{ exercise = "E.I", tolerance = 3 }', "exercises[1].tolerance: '3' is not a tolerance"),
    ],
)
def test_a_fault_in_an_entry_names_its_place_as_it_is_written(build, exercises, message):
    with pytest.raises(symheat.SymheatError) as raised:
        build(exercises)
    assert str(raised.value).startswith(f"exam.toml: {message}")
    assert raised.value.remedy
    assert not Path("build").exists()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("spares = -1", "cannot make -1"),
        ("duration = 1.5", "expected a whole number of minutes"),
        ("date = 10:00:00", "expected a date"),
        ('logo = "absent.png"', "cannot read the picture"),
        ('formula_sheet = "formulas.pdf"', "this is a file's name"),
        ("follow_through = 2", "it is a share"),
    ],
)
def test_a_fault_in_a_key_of_the_exam_names_it(build, line, cause):
    with pytest.raises(symheat.SymheatError, match=f"^exam.toml: {line.split()[0]}: {cause}"):
        build('"E.I"', line)


def test_a_fault_in_an_exercise_names_its_own_file(build, wall):
    wall(("30 m²", "30 W"))
    with pytest.raises(symheat.SymheatError, match=r"^wall\.toml: "):
        build('{ exercise = "wall.toml", given.s = 12 }')


def test_the_manuals_exam_files_build(run, wall):
    text = (Path(__file__).parent.parent / "docs/instructors.md").read_text(encoding="utf-8")
    Path("mine").mkdir()
    wall(name="mine/wall.toml")
    first, entries = re.findall(r"```toml\n(.*?)```", text, re.DOTALL)
    for exam in (f"format = 1\n{entries}", first):
        Path("exam.toml").write_text(exam, encoding="utf-8")
        assert run("build", "exam.toml", "--format", "tex", "--replace").err == ""
    Path("class.csv").write_text(re.search(r"```csv\n(.*?)```", text, re.DOTALL)[1], "utf-8")
    commands = re.findall(r"^symheat (.*)", "".join(re.findall(r"```sh\n.*?```", text, re.S)), re.M)
    assert {run(*command.split()).status for command in commands} == {0}
