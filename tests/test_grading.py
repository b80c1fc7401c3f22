"""A class marked from its build's folder."""

import csv
import zipfile
from pathlib import Path

import pytest

import symheat

ROSTER = Path(__file__).parent / "data/rosters/plain.csv"
FIRST, SECOND, THIRD, FOURTH = "000123", "204817", "VR456789", "204820"


def table(path, separator=","):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=separator))


def save(rows, separator=",", encoding="utf-8", path="filled.csv"):
    with Path(path).open("w", encoding=encoding, newline="") as file:
        writer = csv.DictWriter(file, rows[0].keys(), delimiter=separator)
        writer.writeheader()
        writer.writerows(rows)
    return path


def perfect(separator=","):
    """The key, copied into the blank file."""
    rows = {row["id"]: row for row in table("build/answers.csv", separator)}
    for entry in table("build/key.csv", separator):
        rows[entry["id"]][entry["question"]] = f"{entry['value']} {entry['unit']}"
    return rows


def marks(separator=","):
    return {row["id"]: row for row in table("build/marks.csv", separator)}


@pytest.fixture
def exam(run):
    def build(exercises='["E.III"]', more=""):
        Path("exam.toml").write_text(
            f"format = 1\nseed = 3\nexercises = {exercises}\n{more}", encoding="utf-8"
        )
        assert run("build", "exam.toml", "--roster", ROSTER, "--format", "tex").status == 0

    return build


def test_the_key_earns_full_marks_after_the_exercise_files_have_gone(exam, run, wall):
    own = wall()
    exam(
        '["wall.toml", ["E.VII", "house-loss"], { exercise = "E.IX", points = 10 }]',
        'shuffle = true\nlanguage = "it"',
    )
    own.unlink()
    Path("exam.toml").unlink()
    worth = dict.fromkeys(perfect(";"), 0)
    for entry in table("build/key.csv", ";"):
        worth[entry["id"]] += float(entry["points"].replace(",", "."))
    result = run("grade", "build", save([*perfect(";").values()][::-1], ";", "utf-16"))
    assert (result.status, result.err) == (0, "")
    assert {id_: float(row["total"]) for id_, row in marks(";").items()} == pytest.approx(worth)
    assert "4 corrette su 4" in result.out


@pytest.mark.parametrize(
    ("more", "option", "credit"),
    [
        ("", [], 2),
        ("follow_through = 0.5", [], 1),
        ("follow_through = 0.5", ["--follow-through", 0], 0),
    ],
)
def test_follow_through_has_the_credit_that_is_set(exam, run, more, option, credit):
    exam(more=more)
    rows = perfect()
    data = {
        name: q.value for name, q in symheat.solve("E.III", seed=3, student=FIRST).given.items()
    }
    bare = (
        data["A"]
        * (data["T_i"] - data["T_e"])
        / (data["s_r"] / 1000 / data["lambda_r"] + data["s_p"] / 100 / data["lambda_p"])
    )
    rows[FIRST] |= {
        "1a": f"{bare:.4g}",
        "1b": f"{data['T_i'] - bare / data['h_i'] / data['A']:.2f}",
    }
    result = run("grade", "build", save([*rows.values()]), *option)
    assert [float(marks()[FIRST][column]) for column in ("1a", "1b", "total")] == [
        0,
        credit,
        credit,
    ]
    assert "films left out (1)" in result.out
    assert table("build/summary.csv")[0]["success"] == "0.75"
    assert "surface resistances seem to be missing" in Path(
        f"build/feedback/{FIRST}.txt"
    ).read_text(encoding="utf-8")


def test_nothing_doubtful_is_scored_zero_in_silence(exam, run):
    exam()
    rows = perfect()
    rows[FIRST] |= {"id": "123", "1a": "about a kilowatt"}
    rows[SECOND]["id"] = "204871"
    del rows[THIRD]
    rows[FOURTH]["1b"] = ""
    result = run("grade", "build", save([*rows.values()]))
    got = {id_: (row["1a"], row["1b"], row["total"], row["review"]) for id_, row in marks().items()}
    assert got == {
        FIRST: ("", "2", "2", "1a"),
        SECOND: ("",) * 4,
        THIRD: ("",) * 4,
        FOURTH: ("3", "0", "3", ""),
    }
    assert [row["id"] for row in table("build/review.csv")] == ["204871", FIRST, SECOND, THIRD]
    assert f"Did you mean '{SECOND}'?" in result.err
    assert "about a kilowatt" in result.err


def test_an_empty_row_is_an_absence_and_a_dash_a_blank_script(exam, run):
    exam()
    Path("filled.csv").write_text(f"id,1a,1b\n{FIRST},,\n{SECOND},-,\n")
    assert f"1 with an empty row, such as {FIRST}," in run("grade", "build", "filled.csv").err
    assert [marks()[id_]["total"] for id_ in (FIRST, SECOND)] == ["", "0"]


def test_a_comma_that_splits_an_answer_shifts_no_mark(exam, run):
    exam()
    Path("filled.csv").write_text(f"id,name,1a,1b\n{FIRST},x,1146,4,21\n")
    assert "more cells than the header" in run("grade", "build", "filled.csv").err
    assert marks()[FIRST]["review"] == "1a 1b"


def test_a_number_in_a_workbook_has_only_one_reading(exam, run):
    exam('[{ exercise = "E.VII", questions = ["Q", "f"] }]', 'language = "it"')
    key = symheat.solve("E.VII", seed=3, student=SECOND).answers
    text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    number = '<table:table-cell office:value-type="float" office:value="{}"/>'
    rows = (
        "".join(map(text.format, ("id", "1a", "1b"))),
        "".join(map(number.format, (SECOND, round(key["Q"].value, 3), key["f"].value / 100))),
    )
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    with zipfile.ZipFile("filled.ods", "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        book.writestr(
            "content.xml",
            f'<office:document-content><table:table table:name="A">{body}</table:table>'
            "</office:document-content>",
        )
    run("grade", "build", "filled.ods")
    assert [marks(";")[SECOND][column] for column in ("1a", "1b", "review")] == ["3", "", "1b"]


def test_thirds_add_up_exactly(exam, run):
    third = "{ Q = 0.333333, f = 0.333333, T_ist = 0.333333 }"
    exam(f'[{{ exercise = "E.VII", questions = ["Q", "f", "T_ist"], points = {third} }}]')
    assert set(symheat.grade("build", save([*perfect().values()])).totals.values()) == {1}


def test_edited_marks_are_kept_and_old_feedback_goes(exam, run):
    exam()
    rows = [*perfect().values()]
    run("grade", "build", save(rows))
    Path("build/marks.csv").write_text("mine")
    assert "marks-edited-1.csv" in run("grade", "build", save(rows[:1])).err
    assert Path("build/marks-edited-1.csv").read_text() == "mine"
    assert [path.name for path in Path("build/feedback").iterdir()] == [f"{FIRST}.txt"]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (f"id,1a,1b\n{FIRST},1,2\n123,1,2", "rows 2 and 3 are both 000123"),
        (f"id,1a\n{FIRST},1", "no column is headed 1b"),
        ("id,name\n1,Ann", "no row has the headers id and 1a"),
    ],
)
def test_a_faulty_file_marks_nobody(exam, run, text, complaint):
    exam()
    Path("filled.csv").write_text(text)
    result = run("grade", "build", "filled.csv")
    assert (result.status, complaint in result.err) == (2, True)
    assert not Path("build/marks.csv").exists()


def test_answers_to_a_replaced_build_are_pointed_to_its_manifest(run, exam):
    exam()
    save(list(perfect().values()), path="build/answers.csv")
    run("build", "exam.toml", "--roster", ROSTER, "--format", "tex", "--seed", 4, "--replace")
    assert "replaced-1" in run("grade", "build", "build/answers.csv").err
    kept = symheat.grade("build/replaced-1", "build/answers.csv")
    assert (set(kept.totals.values()), kept.notices) == ({5.0}, ())


def test_an_id_that_was_guarded_against_formulas_is_still_known(run):
    Path("class.csv").write_text("id,name\n-12,Ada\n@bo,Bo\n")
    run("build", "E.III", "--roster", "class.csv", "--format", "tex")
    assert list(perfect()) == ["'-12", "'@bo"]
    assert symheat.grade("build", save(list(perfect().values()))).totals == {"-12": 5, "@bo": 5}
