"""A class's PDFs: the pack to print, what a sheet gives away, reprints, and engines that fail."""

import base64
import csv
import os
import re
import shutil
import subprocess
import sys
import zlib
from dataclasses import replace
from pathlib import Path

import pytest
from pypdfium2 import PdfDocument

import symheat
from symheat.typesetting import pdfs
from symheat.typesetting.choosing import Choice
from symheat.typesetting.engines import EngineError, Pdflatex
from symheat.typesetting.templating import Templates

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs a shell and signals")

NAMES = ["Ann_Lee", "R&D 100%", r"\input{x}", "#panic()", "=1+1", "../x", r"\end{document}"]
PIXEL = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk"
    "YPhfDwAChwGA60e6kgAAAABJRU5ErkJggg=="
)
ENDLESS = {
    "latex": r"\documentclass{article}\begin{document}\def\x{\x}\x\end{document}",
    "typst": "#for i in range(99999) { for j in range(99999) { } }",
}
PLAIN = {"latex": r"\documentclass{article}\begin{document}x\end{document}", "typst": "x"}


def pages(path):
    return ["".join(text.split()) for text in pdfs.words(Path(path).read_bytes())]


def contents(out):
    return {path: path.read_bytes() for path in Path(out).rglob("*") if path.is_file()}


def program(engine):
    return shutil.which("pdflatex") if engine == "latex" else None


@pytest.fixture(scope="module", params=["latex", "typst"])
def made(request, tmp_path_factory):
    """A class whose sheets differ in length."""
    if request.param == "latex":
        request.getfixturevalue("pdflatex")
    course = tmp_path_factory.mktemp("course")
    text = (Path(__file__).parent.parent / "examples/lagged-pipe.toml").read_text(encoding="utf-8")
    filler = "A line to fill the page.\\n\\n" * 38
    long = f'statement = "{filler}"\n' + re.sub(
        r'(?ms)^statement\S* = (""".*?"""|".*?")$', "", text
    )
    (course / "long.toml").write_text(long, encoding="utf-8")
    (course / "exam.toml").write_text(
        'format = 1\nseed = 8675309\nexercises = [["E.I", "long.toml"]]'
    )
    with (course / "class.csv").open("w", encoding="utf-8", newline="") as file:
        rows = [(f"ZQ{90 - number}X", name) for number, name in enumerate(NAMES)]
        csv.writer(file).writerows([("id", "name"), *rows])
    return symheat.build(
        course / "exam.toml", roster=course / "class.csv", engine=request.param, out=course / "out"
    )


def test_the_pack_has_each_sheet_in_the_lists_order_on_a_right_hand_page(made):
    sheets = [pages(made.folder / student.sheet) for student in made.students]
    assert len(set(map(len, sheets))) > 1
    expected = [page for sheet in sheets for page in sheet + [""] * (len(sheet) % 2)]
    assert pages(made.folder / "print.pdf") == expected
    for name, sheet in zip(NAMES, sheets, strict=True):
        assert name.replace(" ", "") in sheet[0]


def test_only_a_copy_with_an_odd_number_of_pages_gets_a_blank_one():
    run = PdfDocument.new()
    for width in range(101, 107):
        run.new_page(width, 100).close()
    with PdfDocument(pdfs.two_sided([(pdfs.saved(run), [1, 2, 3])])) as pack:
        assert [page.get_width() - 100 for page in pack] == [1, 1, 2, 3, 4, 5, 6, 6]


def test_packs_are_joined_with_every_object_where_the_table_says(made, tmp_path):
    sheets = [made.folder / student.sheet for student in made.students[:3]]
    parts = [tmp_path / sheet.name for sheet in sheets]
    for sheet, part in zip(sheets, parts, strict=True):
        part.write_bytes(pdfs.two_sided([(sheet.read_bytes(), None)]))
    pdfs.join(parts, whole := tmp_path / "whole.pdf")
    assert pages(whole) == [page for part in parts for page in pages(part)]
    pdf = whole.read_bytes()
    table = pdf[int(pdf.split()[-2]) :]
    offsets = re.findall(rb"([0-9]{10}) 00000 n \n", table)
    assert table.startswith(b"xref\n0 %d\n" % (len(offsets) + 1))
    for number, offset in enumerate(offsets, 1):
        assert pdf.startswith(b"%d 0 obj" % number, int(offset))


def test_a_sheet_holds_no_answer_no_seed_and_nobody_else(made):
    for student in made.students:
        path = made.folder / student.sheet
        pdf, shown = path.read_bytes(), "".join(pages(path))
        tex = path.with_suffix(".tex").read_text(encoding="utf-8")
        streams = re.findall(rb">>\s*stream\r?\n(x.*?)endstream", pdf, re.DOTALL)
        inside = b"".join([pdf, *(zlib.decompressobj().decompress(s) for s in streams)])
        # pdfTeX writes text as it reads, but for the kerns.
        hidden = re.sub(r"\)-?[0-9.]+\(", "", inside.decode("latin-1"))
        for text in (shown, tex, hidden):
            assert set(re.findall("ZQ[0-9]{2}X", text)) <= {student.id}
        assert student.id in shown
        assert student.id in hidden or made.engine == "typst"
        solution = "".join(pages(made.folder / student.solution))
        value = student.key[0].value
        for secret in (str(made.seed), f"{value:.4g}" if value < 9999 else f"{value:.0f}"):
            assert secret in solution
            assert secret not in shown + tex[tex.index("\\begin{document}") :]


def test_the_engine_changes_no_variant(made, tmp_path):
    course = made.folder.parent
    plain = symheat.build(
        course / "exam.toml", roster=course / "class.csv", format="tex", out=tmp_path
    )
    assert [s.exercises for s in plain.students] == [s.exercises for s in made.students]


@pytest.mark.parametrize("made", ["latex"], indirect=True)
def test_a_copy_from_one_run_of_tex_is_its_tex_file_compiled_alone(made, pdflatex):
    last = made.students[-1]
    with Pdflatex(pdflatex, 60) as tex:
        for path in (made.folder / last.sheet, made.folder / last.solution):
            alone = tex.pdf(path.with_suffix(".tex").read_text(encoding="utf-8"))
            assert pdfs.words(alone) == pdfs.words(path.read_bytes())


def test_a_reprint_needs_only_the_manifest(run, wall):
    Path("dot.png").write_bytes(PIXEL)
    wall(("A wall of", "![](dot.png) A wall of"))
    Path("exam.toml").write_text(
        'format = 1\nlanguage = "it"\nlogo = "dot.png"\n'
        'exercises = [{ exercise = "wall.toml", points = 9, given.s = [11, 13] }]'
    )
    run("build", "exam.toml", "--copies", 2, "--format", "tex")
    Path("kept").mkdir()
    shutil.copy("build/manifest.json", "kept")
    for name in ("dot.png", "wall.toml", "exam.toml"):
        Path(name).unlink()
    assert run("reprint", "kept", "002", "--engine", "typst").status == 0
    for name in ("sheets/002.tex", "solutions/002.tex"):
        assert Path("kept/reprint", name).read_bytes() == Path("build", name).read_bytes()
    assert pages("kept/reprint/print.pdf") == [*pages("kept/reprint/sheets/002.pdf"), ""]
    assert run("reprint", "kept", "2", "--engine", "typst", "--out", "short").status == 0
    assert Path("short/sheets/002.pdf").exists()
    assert "no student has the id '003'" in run("reprint", "kept", "003").err

    Path("kept/reprint").rename("build/reprint")
    assert run("build", "E.I", "--format", "tex", "--replace").status == 0
    assert not Path("build/reprint").exists()


def test_an_annotated_pdf_is_not_discarded_in_silence(made, tmp_path):
    course, out = made.folder.parent, shutil.copytree(made.folder, tmp_path / "out")
    (out / "print.pdf").write_bytes(b"mine")
    again = {"roster": course / "class.csv", "format": "tex", "out": out}
    with pytest.raises(symheat.SymheatError, match=r"print\.pdf: this file was edited"):
        symheat.build(course / "exam.toml", **again)
    symheat.build(course / "exam.toml", replace=True, **again)
    assert not list(out.rglob("*.pdf"))


def test_one_failing_sheet_is_named_and_the_rest_are_packed(run, engine, monkeypatch):
    render, old = Templates.render, "\\end{document}"
    fault, message = {
        "latex": (lambda text: text.replace(old, f"\\oops{old}"), r"sequence \oops"),
        "typst": (lambda text: f"{text}\n#oops", "unknown variable: oops"),
    }[engine]

    def spoiled(templates, page, markup):
        text = render(templates, page, markup)
        return fault(text) if (page.kind, page.student.id) == ("sheet", "002") else text

    monkeypatch.setattr(Templates, "render", spoiled)
    result = run("build", "E.I", "--copies", 3, "--engine", engine, "--seed", 1)
    (error,) = result.err.splitlines()
    assert result.status == 1
    assert re.search(f"002.pdf: .*{re.escape(message)}.*print.pdf lacks it", error)
    assert len(list(Path("build").glob("*/*.pdf"))) == 5
    assert re.findall("Copy(00.)", "".join(pages("build/print.pdf"))) == ["001"] * 2 + ["003"] * 2


def test_an_engine_that_hangs_is_stopped_and_works_again(engine):
    with Choice(program(engine), 0.3).start() as started:
        with pytest.raises(EngineError, match=r"stopped after 0\.3 s"):
            started.pdf(ENDLESS[engine])
        started.timeout = 60
        assert pdfs.words(started.pdf(PLAIN[engine]))[0].startswith("x")


@posix_only
def test_an_engine_does_not_outlive_a_killed_build(engine, tmp_path):
    """Each process holds a pipe, which closes when the last of them ends."""
    os.mkfifo(alive := tmp_path / "alive")
    (tex := tmp_path / "pdflatex").write_text(f"#!/bin/sh\nexec 3>'{alive}'\nsleep 600\n")
    tex.chmod(0o755)
    start = f"Pdflatex({str(tex)!r}, 600, here)" if engine == "latex" else "Typst(600, here)"
    script = (
        "import pathlib; from symheat.typesetting.engines import *\n"
        f"here = pathlib.Path(); engine = {start}\n"
        "if engine.name == 'typst':\n"
        "    import threading; engine.pdf('x')\n"
        "    threading.Timer(0.2, print, ['busy'], {'flush': True}).start()\n"
        f"engine.pdf({ENDLESS[engine]!r})"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], cwd=tmp_path, **pipes) as parent:
        if engine == "latex":
            with alive.open("rb") as held:
                parent.kill()
                assert held.read() == b""
        else:
            assert parent.stdout.readline() == b"busy\n"
            parent.kill()
        assert parent.communicate(timeout=60) == (b"", b"")


@posix_only
def test_a_disk_that_fills_under_tex_leaves_the_earlier_build_whole(run, monkeypatch):
    run("build", "E.I", "--seed", 1, "--format", "tex")
    before = contents("build")
    (tex := Path("pdflatex").resolve()).write_text(
        "#!/bin/sh\necho '!pdfTeX error: pdflatex: fwrite() failed'; exit 1\n"
    )
    tex.chmod(0o755)
    start = Choice.start
    monkeypatch.setattr(Choice, "start", lambda c, at: start(replace(c, program=str(tex)), at))
    result = run("build", "E.I", "--seed", 2, "--replace", "--engine", "typst")
    assert (result.status, "No space left" in result.err) == (2, True)
    assert contents("build") == before
