"""Starting an exercise, the schemas, and what ``verify`` finds."""

import json
import re
import shlex
import tomllib
from dataclasses import replace
from pathlib import Path

import pytest
from jsonschema import Draft7Validator

import symheat
from symheat.authoring.balances import variant_checks
from symheat.authoring.describing import FILES, described
from symheat.authoring.starting import new_exercise
from symheat.authoring.verifying import verify
from symheat.bank.catalogue import entries, locate
from symheat.bank.exercise import load_exercise
from symheat.bank.variants import nominal_data, variant_of
from symheat.physics.tables import FLOWS, air_gaps, surface_resistance
from symheat.schemas import schema_text
from symheat.solver import sites

ROOT = Path(__file__).parent.parent
STATED = ("{{ T_e }}.", "{{ T_e }}. Take {{ h }} and {{ lambda }}.")
MORE = ('A = "30 m²"', 'A = { value = "30 m²", min = 10, max = 50 }')
OUTSIDE = 'T_e = "10 °C"'
ASK_Q = 'Q = { unit = "W" }'
#: A thickness for this loss is negative where T_i is 18 °C.
DESIGN = (
    ('s = { value = "12 cm", min = 10, max = 30, step = 2 }', 'Q = "2500 W"'),
    ("{{ s }}", "{{ Q }}"),
    (ASK_Q, 's = "cm"'),
)


def report(path, **options):
    (found,) = verify([path], **{"draws": 200} | options)
    return found


def kinds(found):
    return [(finding.severity, finding.kind, finding.place) for finding in found.findings]


@pytest.mark.parametrize("language", ["en", "it"])
@pytest.mark.parametrize("geometry", ["plane", "cylinder", "sphere"])
def test_a_starter_has_nothing_amiss(tmp_path, geometry, language):
    path = new_exercise(tmp_path / "mine", geometry=geometry, language=language)
    found = report(path, language=language)
    assert (path.name, found.id, found.findings) == ("mine.toml", "mine", ())
    assert load_exercise(path).model.paths[0].geometry.name == geometry


def test_a_copy_has_its_own_id_and_the_same_answers(run):
    assert run("new", "ours/cold.toml", "--from", "e.vii").status == 0
    copy, original = symheat.solve("ours/cold.toml"), symheat.solve("E.VII")
    assert (copy.id, copy.answers) == ("cold", original.answers)
    directive = Path("ours/cold.toml").read_text(encoding="utf-8").splitlines()[0]
    beside = Path("ours", directive.removeprefix("#:schema "))
    assert beside.read_text(encoding="utf-8") == run("schema", "exercise").out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["new", "old.toml"], "exists already"),
        (["new", "old.toml/inside.toml"], "cannot write"),
        (["new", "a.toml", "--geometry", "cilinder"], "Did you mean 'cylinder'"),
        (["new", "a.toml", "--from", "steam-pip"], "Did you mean 'steam-pipe'"),
        (["new", "a.toml", "--from", "E.I", "--geometry", "plane"], "not both"),
        (["new", "steam-pipe.toml", "--from", "steam-pipe"], "draw alike"),
        (["verify", "old.toml"], "not valid TOML"),
        (["verify", "E.I", "--draws", "0"], "--draws"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(run, arguments, words):
    Path("old.toml").write_text("my notes")
    result = run(*arguments)
    assert (result.status, words in result.err) == (2, True)
    assert [(p.name, p.read_text()) for p in Path().iterdir()] == [("old.toml", "my notes")]


def faults(kind, text):
    data = json.loads(json.dumps(tomllib.loads(text), default=str))
    validator = Draft7Validator(json.loads(schema_text(kind)))
    return [error.message for error in validator.iter_errors(data)]


@pytest.mark.parametrize("kind", FILES)
def test_the_shipped_schemas_are_current(kind):
    Draft7Validator.check_schema(json.loads(schema_text(kind)))
    assert schema_text(kind) == described(kind), "Run: python -m symheat.authoring.describing"


def test_every_shipped_file_meets_its_schema():
    folders = ("examples", "templates/starters", "tests/data")
    paths = [path for folder in folders for path in (ROOT / folder).rglob("*.toml")]
    for path in [*paths, *(entry.path for entry in entries())]:
        text = path.read_text(encoding="utf-8")
        assert faults("exam" if "exercises" in tomllib.loads(text) else "exercise", text) == [], (
            path
        )


def test_the_schemas_take_the_short_forms_and_no_strange_key(wall):
    short = wall(("[[path]]", "[path]"), top='require = "s > 0"\ncomment = "So."')
    text = short.read_text(encoding="utf-8")
    assert faults("exercise", text) == []
    assert faults("exercise", text.replace("area =", "aera ="))
    exam = 'format = 1\nexercises = ["a", ["b", { exercise = "c", points = 3, given.s = "2 m" }]]'
    assert faults("exam", exam) == []
    assert faults("exam", exam.replace("points", "pionts"))


def test_a_sound_exercise_is_measured(wall):
    found = report(wall(STATED, MORE, top='require = "T_i > 20 °C"'), draws=900)
    assert (found.findings, found.corners, found.all_corners, found.draws) == ((), 8, 8, 900)
    assert found.combinations == 21 * 11 * 9
    assert 450 < found.distinct < 550
    assert list(found.rejected) == ["misses 'T_i > 20 °C'"]
    assert found.rejected_share == pytest.approx(1 / 3, abs=0.05)
    low, high, unit = found.ranges["Q"]
    assert (high, unit) == (pytest.approx(50 * 16 / (0.1 + 0.1 / 1.4)), "W")
    assert 1 <= low / (10 * 11 / (0.1 + 0.3 / 1.4)) < 1.2


CASES = {
    "unstated": ([MORE], "", "", ("warning", "unstated", "statement"), "lambda and h"),
    "few variants": ([STATED], "", "", ("warning", "few-variants", "given"), "about 99"),
    "sign": (
        [STATED, MORE, (OUTSIDE, 'T_e = "20.5 °C"')],
        *("", "", ("warning", "sign", "ask.Q"), "changes sign"),
    ),
    "hardly varies": (
        [STATED, MORE, ("min = 18, max = 26, step = 1", "min = 24.9, max = 25.1, step = 0.1")],
        'temperature_tolerance = "2 K"',
        *('T_s = "°C"', ("warning", "hardly-varies", "ask.T_s"), "°C would pass"),
    ),
    "translation": (
        [STATED, MORE, (ASK_Q, 'Q = { text = { en = "Find it." } }'), ("ment =", "ment.it =")],
        *("", "", ("warning", "translation", "statement"), "no 'en' text"),
    ),
    "unphysical": (
        [STATED, MORE, *DESIGN],
        *("", "", ("fault", "unphysical", "path[1].chain[4]"), "of 4 corners"),
    ),
    "nothing usable": (
        [STATED, MORE],
        *('require = "Q > 1 MW"', "", ("fault", "rejected", "given"), "none of 2000"),
    ),
    "placeholder": (
        [STATED, MORE, (OUTSIDE, 'T_e = "18 °C"'), ("A wall", "{{ s / (T_i - T_e) }} A wall")],
        *("", "", ("fault", "placeholder", "statement"), "has no value"),
    ),
    "comment": (
        [STATED, MORE, (OUTSIDE, 'T_e = "18 °C"')],
        *(
            "",
            '[[comment]]\ntext = "{{ A / Q }}"',
            ("warning", "placeholder", "comment"),
            "left out",
        ),
    ),
    "choice": (
        [STATED, MORE, ('"1.4 W/(m K)"', '{ material = "m", property = "conductivity" }')],
        *("", '[choose]\nm = ["brick", "gold"]', ("fault", "choice", "given.lambda"), "gold"),
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_what_is_amiss_is_found(wall, case):
    edits, top, end, (severity, kind, place), words = CASES[case]
    found = report(wall(*edits, top=top, end=end))
    finding = next(finding for finding in found.findings if finding.kind == kind)
    assert (finding.severity, found.ok) == (severity, severity == "warning")
    assert finding.place.startswith(place)
    assert words in finding.cause


def test_a_requirement_accounts_for_unphysical_corners(wall):
    found = report(wall(STATED, MORE, *DESIGN, top='require = "s > 1 cm"'))
    assert found.ok
    assert list(found.rejected) == ["misses 's > 1 cm'"]


def test_one_bad_corner_in_a_million_is_found_and_can_be_seen(run):
    data = "".join(f"a{n} = {{ value = 2, min = 1, max = 3, step = 1 }}\n" for n in range(20))
    total = " + ".join(f"a{n}" if n % 2 else f"4 - a{n}" for n in range(20))
    relation = f'[relations]\ny = "sqrt({total} - 20.5)"'
    Path("sum.toml").write_text(f"format = 1\n[given]\n{data}{relation}\n[ask]\ny = {{}}")
    result = run("verify", "sum.toml", "--draws", 50)
    assert (result.status, "in 1 of 256 corners" in result.out) == (1, True)
    command = re.search("See it with: symheat (.*)", result.out)[1]
    assert "has no value" in run(*shlex.split(command)).err


def test_a_wrong_law_in_the_solver_is_caught(wall, monkeypatch):
    path, law = wall(STATED, MORE), sites.Site.law
    assert report(path).ok

    def slightly_off(site, general, **more):
        off = sites.ex.Number(symheat.quantities.numbers.to_decimal(1.0001))
        return sites.ex.multiply(off, law(site, general, **more))

    monkeypatch.setattr(sites.Site, "law", slightly_off)
    assert kinds(report(path)) == [("fault", "balance", "path[1]")]


@pytest.mark.parametrize("entry", entries(), ids=lambda entry: entry.id)
def test_an_error_planted_in_any_answer_is_caught(entry):
    exercise = load_exercise(entry.path)
    variant = variant_of(exercise, nominal_data(exercise))
    assert all(check.holds for check in variant_checks(variant))
    for name in exercise.questions:
        wrong = replace(variant, values={**variant.values, name: variant.values[name] * 1.001})
        assert not all(check.holds for check in variant_checks(wrong)), name


def test_the_tables_that_the_march_shares_with_the_solver_are_those_of_iso_6946():
    def hundredths(values):
        return [int(100 * value) for value in values]

    assert hundredths(surface_resistance("inside", flow) for flow in FLOWS) == [10, 13, 17]
    assert hundredths(surface_resistance("outside", flow) for flow in FLOWS) == [4, 4, 4]
    assert [s for s, _ in air_gaps("upward")] == [0, 5, 7, 10, 15, 25, 50, 100, 300]
    assert [hundredths(r for _, r in air_gaps(flow)) for flow in FLOWS] == [
        [0, 11, 13, 15, 16, 16, 16, 16, 16],
        [0, 11, 13, 15, 17, 18, 18, 18, 18],
        [0, 11, 13, 15, 17, 19, 21, 22, 23],
    ]


def test_a_page_that_cannot_be_set_is_a_fault(wall, monkeypatch):
    monkeypatch.setattr("symheat.documents.problems.worked", lambda *_: 1 / 0)
    assert kinds(report(wall(STATED, MORE))) == [("fault", "page", "given")]


def test_slow_draws_are_cut_short_and_counted():
    found = report(locate("oven-wall"), draws=2000, seconds=1e-6)
    assert (found.ok, found.draws < 10, found.balanced) == (True, True, 1)


def test_an_exam_is_verified_as_it_adjusts_its_exercises(run):
    entry = '{ exercise = "E.I", questions = "Q", given.s = { min = -2, max = 20, step = 2 } }'
    Path("exam.toml").write_text(f'format = 1\nexercises = [{entry}, "E.II"]')
    result = run("verify", "exam.toml", "--draws", 50, "--json")
    first, second = json.loads(result.out)
    assert (result.status, first["ok"], second["ok"]) == (1, False, True)
    assert list(first["ranges"]) == ["Q"]
    assert first["findings"][0]["given"]["s"] == "-2 cm"


def test_a_warning_fails_only_a_strict_run(run, wall):
    statuses = [run("verify", wall(), "--draws", 20, *more).status for more in ([], ["--strict"])]
    assert statuses == [0, 1]


def test_other_processes_give_the_same_reports():
    alone, shared = (verify(["E.I", "E.IV", "E.X"], draws=50, seconds=60, jobs=n) for n in (1, 2))
    assert alone == shared


def test_the_tutorial(run):
    """Its commands are run and its edits made, and what it shows is what they print."""
    page = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
    path, result = Path("tank.toml"), None
    for language, block in re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL):
        if language == "sh":
            for line in block.splitlines():
                arguments = shlex.split(line.replace("30", "2"), comments=True)[1:]
                result = run(*arguments, *["--format", "tex"] * (arguments[0] == "build"))
                assert result.status == ("a fault" in line), result
        elif language == "diff":
            lines = block.splitlines(keepends=True)
            old, new = ("".join(x[1:] for x in lines if x[0] != sign) for sign in "+-")
            text = path.read_text(encoding="utf-8")
            assert old in text
            path.write_text(text.replace(old, new), encoding="utf-8")
        else:
            for part in block.split("…"):
                assert " ".join(part.split()) in " ".join(result.out.split())
    assert Path("tanks/key.csv").is_file()
