"""The Moodle file, read back by the rules that Moodle's importer has for a gap."""

import base64
import html
import re
from xml.etree import ElementTree

import pytest

import symheat

NUMBER = r"-?[0-9]+\.?[0-9]*(?:e[-+]?[0-9]+)?"


def gaps(text):
    """Each gap's weight, and its answers as credit, value, tolerance and feedback."""
    for weight, body in re.findall(r"\{([0-9]*):NUMERICAL:(.*?)\}", text, re.DOTALL):
        answers = [
            re.fullmatch(rf"(=|%0%)({NUMBER}):({NUMBER})#(.*[^\\])", a) for a in body.split("~")
        ]
        yield int(weight), [(a[1], float(a[2]), float(a[3]), html.unescape(a[4])) for a in answers]


def response(answers, typed):
    return next(
        ((credit, said) for credit, value, margin, said in answers if abs(typed - value) <= margin),
        None,
    )


def questions(made):
    return ElementTree.parse(made.folder / "moodle.xml").getroot().findall("question")


def test_every_variant_of_the_bank_is_a_cloze_that_accepts_its_key(tmp_path):
    bank = [listing.id for listing in symheat.list_exercises()]
    found = questions(
        symheat.build(bank, copies=1, seed=5, format="moodle", language="it", out=tmp_path)
    )
    key = symheat.build(bank, seed=5, format="tex", out=tmp_path).students[0].exercises
    assert [question.get("type") for question in found] == ["category", "cloze"] * len(bank)
    for category, cloze, own in zip(found[::2], found[1::2], key, strict=True):
        assert category.findtext("category/text").startswith(
            f"$course$/top/Trasmissione del calore/{own.id} "
        )
        text = cloze.findtext("questiontext/text")
        for (_, answers), answer in zip(gaps(text), own.answers.values(), strict=True):
            assert response(answers, float(f"{answer.value:.4g}"))[0] == "="
        for part in (cloze.find("questiontext"), cloze.find("generalfeedback")):
            files = {file.get("name"): base64.b64decode(file.text) for file in part.findall("file")}
            assert set(re.findall('@@PLUGINFILE@@/([^"]+)', part.findtext("text"))) == files.keys()
            assert {ElementTree.fromstring(content).tag[-3:] for content in files.values()} == {
                "svg"
            }


def test_a_slip_gets_its_feedback_and_an_authors_text_stays_text(wall, tmp_path):
    hostile = "{1:NUMERICAL:=1} ~ <b> @@PLUGINFILE@@/x"
    path = wall(
        ("A wall of", f"{hostile} A wall of"),
        ('film = "h"', f'film = "h", label = "{hostile}"'),
        ('"W" }', '"W", points = 1.5 }\nT_s = { points = 0.5 }'),
        top='title = "In/out"',
    )
    category, cloze = questions(
        symheat.build(path, copies=1, seed=1, format="moodle", out=tmp_path)
    )
    assert category.findtext("category/text").endswith("/wall In//out")
    text = cloze.findtext("questiontext/text")
    (first, answers), (second, _) = gaps(text)
    assert (first, second) == (3, 1)
    assert "<b>" not in text
    assert hostile in html.unescape(text)
    data = {name: q.value for name, q in symheat.solve(path, seed=1).given.items()}
    credit, said = response(answers, 30 * 1.4 * (data["T_i"] - 10) / (data["s"] / 100))
    assert (credit, "<b>" in said) == ("%0%", False)
    assert f"surface resistance seems to be missing ({hostile})" in html.unescape(said)


def test_a_file_of_someone_elses_is_not_overwritten(tmp_path):
    (tmp_path / "moodle.xml").write_text("mine")
    with pytest.raises(symheat.SymheatError, match="did not write"):
        symheat.build("E.I", format="moodle", out=tmp_path)
