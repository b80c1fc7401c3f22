"""Real PDFs from both engines, read back."""

import json
import os
import re
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pypdfium2
import pytest

import symheat
from symheat.documents.languages import load_language

BANK = [listing.id for listing in symheat.list_exercises()]
UNUSUAL = sorted(Path(__file__).parent.glob("data/unusual/*.toml"))
MARGIN = 20 / 25.4 * 72
#: Below this height there is only the footer.
FOOT = 58
NUMBER = r"(-?[0-9]+(?:\.[0-9]+)?)(?:×10(-?[0-9]+))?"
FOOTERS = {
    "en": ("HeattransferCopy", "seed", "page{}of{}"),
    "it": ("TrasmissionedelcaloreCopia", "seme", "pagina{}di{}"),
}

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="it needs a shell script")


def pages(path):
    """Each page's text and its footer, with no white space."""
    with pypdfium2.PdfDocument(path) as pdf:
        for page in pdf:
            text = page.get_textpage()
            parts = text.get_text_bounded(bottom=FOOT), text.get_text_bounded(top=FOOT)
            yield tuple("".join(part.split()) for part in parts)


def text_of(path):
    # A mark keeps a number that ends a page apart from one that starts the next.
    return "¶".join(text for text, _ in pages(path))


def assert_well_set(path, language):
    """Nothing is in the side margins, and no page ends with a heading."""
    phrases = load_language(language).phrases
    keys = ("data", "find", "assumptions", "solution", "comment")
    headings = {phrases[f"page.{key}"] for key in keys}
    with pypdfium2.PdfDocument(path) as pdf:
        for number, page in enumerate(pdf, 1):
            text = page.get_textpage()
            boxes = map(text.get_charbox, range(text.count_chars()))
            lefts, lows, rights, _ = zip(*(b for b in boxes if b[3] - b[1] > 0.1), strict=True)
            assert MARGIN - 1 < min(lefts) < max(rights) < page.get_width() - MARGIN + 1, number
            lowest = min(low for low in lows if low > FOOT)
            last = text.get_text_bounded(bottom=FOOT, top=lowest + 8).strip()
            assert last not in headings, number


def numbers(text, language, after=""):
    """The numbers in a text, with their printed digits. A wrong decimal mark splits a number."""
    text = text.replace("−", "-")
    if language == "it":
        text = text.translate(str.maketrans(",.", ".,"))
    return [Decimal(f"{digits}e{power or 0}") for digits, power in re.findall(after + NUMBER, text)]


def shows(printed, value):
    """Whether one of the printed numbers is the value, exactly or rounded to 3 digits or more."""
    return any(
        abs(float(number) - value) <= min(0.5001 * 10.0 ** number.as_tuple().exponent, limit)
        for number in printed
        for limit in [abs(value) / 200]
    )


@pytest.mark.parametrize("language", ["en", "it"])
def test_the_banks_pdfs_agree_with_the_key(engine, language, tmp_path):
    made = symheat.build(
        BANK, copies=2, seed=8675309, language=language, engine=engine, out=tmp_path
    )
    assert (made.engine, made.failures, made.notices) == (engine, (), ())
    for student in json.loads((tmp_path / "manifest.json").read_text())["students"]:
        titles = ["".join(e.title.split()) for e in symheat.list_exercises(language=language)]
        cuts = "|".join(f"{n}{title}" for n, title in enumerate(titles, 1)).replace("'", ".")
        sheet, solution = (text_of(tmp_path / student[kind]) for kind in ("sheet", "solution"))
        assert "8675309" not in sheet
        copy, seed, count = FOOTERS[language]
        for kind, middle in (("sheet", ""), ("solution", f"·{seed}8675309")):
            footers = [footer.replace("∙", "·") for _, footer in pages(tmp_path / student[kind])]
            assert footers == [
                f"{copy}{student['id']}{middle}{count.format(n, len(footers))}"
                for n in range(1, len(footers) + 1)
            ]
        parts = (re.split(cuts, text)[1:] for text in (sheet, solution))
        for exercise, posed, worked in zip(student["exercises"], *parts, strict=True):
            on_sheet = numbers(posed, language)
            for name, datum in exercise["given"].items():
                celsius_zero = (name, datum["value"]) == ("T_0", 0)
                assert celsius_zero or datum["value"] in map(float, on_sheet), (
                    exercise["id"],
                    name,
                )
            data = [datum["value"] for datum in exercise["given"].values()]
            on_sheet = [number for number in on_sheet if float(number) not in data]
            for answer in exercise["answers"].values():
                assert shows(numbers(worked, language, "="), answer["value"]), exercise["id"]
                assert not shows(on_sheet, answer["value"]) or answer["value"] % 1 == 0


@pytest.mark.parametrize("language", ["en", "it"])
def test_typsts_pages_are_well_set(language, tmp_path):
    made = symheat.build([*BANK, *UNUSUAL], seed=3, language=language, engine="typst", out=tmp_path)
    assert not [notice for notice in made.notices if "fonts" in notice]
    (student,) = made.students
    for path in (student.sheet, student.solution):
        assert_well_set(tmp_path / path, language)


@pytest.mark.parametrize("language", ["en", "it"])
def test_a_tex_file_compiles_alone_and_cleanly(pdflatex, language, tmp_path):
    symheat.build(
        [*BANK, *UNUSUAL], copies=2, seed=4, language=language, format="tex", out=tmp_path
    )
    alone = tmp_path / "alone"
    alone.mkdir()
    for name in ("sheets/001", "solutions/001", "solutions/002"):
        tex = (tmp_path / f"{name}.tex").replace(alone / "page.tex")
        assert tex.read_text(encoding="utf-8").count("\\noglyph") == 1  # its definition
        command = [pdflatex, "-no-shell-escape", "-interaction=nonstopmode", "page.tex"]
        subprocess.run(command, cwd=alone, capture_output=True, check=True)
        log = (alone / "page.log").read_text(encoding="latin-1")
        assert re.findall(r".*(?:Overfull|Missing character|Warning).*", log) == []
        assert_well_set(alone / "page.pdf", language)


@pytest.mark.parametrize(
    "text",
    [
        r"R&D 100% Ann_Lee #1 $5 {a} ~b ^c \input{x} \end{document}",
        '#panic("x") a*b*c _c_ <d> @e [f] `g` // h /* i',
        "<< 7 * 7 >> <% if %> {% raw %} a--b",
    ],
)
def test_an_authors_text_stays_text(engine, text, wall, tmp_path):
    path = wall(
        ("A wall of", f"{json.dumps(text)[1:-1]} A wall of"),
        ('"W" }', f'"W", text = {json.dumps(text)} }}'),
        top=f"title = {json.dumps(text)}",
    )
    made = symheat.build(path, engine=engine, out=tmp_path / "out")
    for name in (made.students[0].sheet, made.students[0].solution):
        assert text_of(made.folder / name).count("".join(text.split())) == 3


def test_a_character_with_no_glyph_is_reported_and_sinks_nothing(engine, wall, tmp_path):
    made = symheat.build(wall(top='title = "李 Nguyễn λ ≤ è"'), engine=engine, out=tmp_path / "out")
    assert made.failures == ()
    (notice,) = made.notices
    assert notice.startswith("the fonts have no 李, so the pages show a placeholder.")


@pytest.fixture
def fake_tex(tmp_path, monkeypatch):
    """Leave on the PATH only a pdflatex that runs this shell script, or none."""
    folder = tmp_path / "bin"
    folder.mkdir()
    usual = os.environ["PATH"]
    monkeypatch.setenv("PATH", str(folder))

    def install(script):
        (folder / "pdflatex").write_text(f"#!/bin/sh\nPATH='{usual}'\n{script}\n")
        (folder / "pdflatex").chmod(0o755)

    return install


@posix_only
@pytest.mark.parametrize(
    ("script", "trouble"),
    [(None, "was not found"), ("echo '! File lmodern.sty not found.'; exit 1", "lmodern.sty")],
)
def test_without_a_usable_tex_typst_steps_in(run, fake_tex, script, trouble):
    if script:
        fake_tex(script)
    result = run("build", "E.I", "--seed", 1)
    (notice,) = result.err.splitlines()
    assert result.status == 0
    assert re.search(f"{trouble}.*Typst", notice)
    assert "Solution" in text_of("build/solutions/001.pdf")

    result = run("build", "E.I", "--seed", 1, "--engine", "latex")
    assert result.status == 2
    assert trouble in result.err


@posix_only
@pytest.mark.parametrize(
    ("failure", "message"),
    [("echo '! Out of ink.'; exit 1", "Out of ink"), ("exec sleep 60", "pdflatex was stopped")],
)
def test_a_failing_document_is_named_and_the_rest_are_made(
    run, pdflatex, fake_tex, failure, message
):
    told = Path("options").resolve()
    fake_tex(
        f"echo \"$@\" >> {told}; if grep -q '002.between seed' page.tex; then {failure}; fi\n"
        f'exec {pdflatex} "$@"'
    )
    result = run("build", "E.I", "--copies", 2, "--timeout", 4)
    assert result.status == 1
    assert f"solutions/002.pdf: {message}" in result.err
    made = list(Path("build").glob("*/*.pdf"))
    assert len(made) == 3
    assert all("-no-shell-escape" in line for line in told.read_text().splitlines())


def test_a_long_first_exercise_starts_under_the_header(engine, wall, tmp_path):
    path = wall(("A wall of", "Words to fill more than a page. " * 250))
    made = symheat.build(path, engine=engine, out=tmp_path / "out")
    with pypdfium2.PdfDocument(made.folder / made.students[0].sheet) as pdf:
        assert "Words to fill" in pdf[0].get_textpage().get_text_bounded()
