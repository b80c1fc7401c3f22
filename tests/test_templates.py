"""What an exam file puts on a page, and a department's own templates and phrases."""

import re
from pathlib import Path

import pypdfium2
import pypdfium2.raw
import pytest
from PIL import Image

import symheat
from symheat.errors import SymheatError
from symheat.typesetting.overrides import FOLDERS

ROOT = Path(__file__).parent.parent
MANUAL = (ROOT / "docs/templates.md").read_text(encoding="utf-8")


def table(heading):
    """The names in the first column of the manual's table under this heading."""
    section = MANUAL.partition(f"## {heading}\n")[2].partition("\n## ")[0]
    cells = re.findall(r"^\| (`.*?) \|", section, re.MULTILINE)
    return [name for cell in cells for name in re.findall("`(.*?)`", cell)]


def printed(path):
    """The text, the number of pictures and the size of the paper."""
    with pypdfium2.PdfDocument(path) as pdf:
        text = " ".join(" ".join(page.get_textpage().get_text_bounded() for page in pdf).split())
        pictures = sum(1 for _ in pdf[0].get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]))
        return text, pictures, tuple(map(round, pdf[0].get_size()))


@pytest.fixture
def build(tmp_path, wall):
    """Build two copies with these files as the templates."""

    def built(files, **options):
        for name, text in files.items():
            (path := tmp_path / "ours" / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
        Image.new("RGB", (30, 30), "navy").save(tmp_path / "ours/crest.png")
        options |= {"templates": tmp_path / "ours", "out": tmp_path / "out"}
        return symheat.build(wall(), seed=1, copies=2, jobs=1, **options)

    return built


def last_sheet(made):
    assert made.failures == ()
    return printed(made.folder / made.students[-1].sheet)


def test_the_exams_keys_reach_the_pages(engine, tmp_path):
    Image.new("RGB", (30, 30), "navy").save(tmp_path / "logo.png")
    (exam := tmp_path / "exam.toml").write_text(
        'format = 1\ncourse = "R&D 100%"\ndate = 2027-01-18\nduration = 90\nlogo = "logo.png"\n'
        'instructions = "No *phones* here"\npaper = "Letter"\nformula_sheet = true\n'
        'derivations = true\nexercises = ["E.III"]'
    )
    made = symheat.build(exam, engine=engine, out=tmp_path / "out")
    sheet, logos, size = last_sheet(made)
    solution = printed(made.folder / made.students[0].solution)[0]
    assert (logos, size) == (1, (612, 792))
    for words in ("R&D 100%", "18 January 2027", "90 minutes"):
        assert words in sheet
        assert words in solution
    for words in ("No phones here", "Formula sheet", "Student ID"):
        assert words in sheet
        assert words not in solution
    assert "Plane layer: fixed temperatures" in solution
    assert "Biot" not in sheet


def test_the_manuals_letterhead_picks_its_engine(engine, build):
    (source,) = re.findall(rf"```{engine}\n(.*?)```", MANUAL, re.DOTALL)
    made = build({f"{engine}/base{FOLDERS[engine]}": source})
    text, pictures, _ = last_sheet(made)
    assert (made.engine, pictures) == (engine, 1)
    assert "Department of Energy" in text
    assert "A wall of" in text
    assert "only" in made.notices[0]


def test_the_manuals_commands_run(run):
    pages = MANUAL + (ROOT / "docs/pages.md").read_text(encoding="utf-8")
    commands = re.findall(r"^symheat ([^#\n]*)", pages, re.MULTILINE)
    assert [run(*command.split()).status for command in commands] == [0, 0, 0]
    assert Path("figures/profile.svg").is_file()


def test_templates_for_one_engine_are_never_ignored(build):
    with pytest.raises(SymheatError, match="for LaTeX only"):
        build({"latex/base.tex.j2": "<% block letterhead %>A<% endblock %>"}, engine="typst")


def test_every_documented_block_can_be_added_to(engine, build):
    silent = {"preamble"}
    blocks = (
        f"<% block {name} %>\n<< super() >>{f' In{name.title()[:6]}' * (name not in silent)}\n"
        "<% endblock %>\n"
        for name in table("Blocks")
    )
    text = last_sheet(build({f"{engine}/sheet{FOLDERS[engine]}": "".join(blocks)}))[0]
    assert {name for name in table("Blocks") if f"In{name.title()[:6]}" not in text} == silent
    assert "A wall of" in text
    assert not {*"\\#"} & {*text}


def test_every_documented_variable_prints(build):
    names = [name for name in table("Variables") if name != "words.KEY"]
    shown = "".join(f"<< {name} >>\n" for name in [*names, "words.name"])
    source = f"<% block exercise %>\n{shown}<% endblock %>"
    text = last_sheet(build({"typst/sheet.typ.j2": source}))[0]
    assert len(names) > 10
    assert all(words in text for words in ("Heat transfer", "002", "1 point", "A wall of"))


def test_a_macro_keeps_its_markup_and_escapes_its_text(pdflatex, build):
    source = r"""<% macro loud(words) %>\textbf{<< words >>}<% endmacro %>
<% block letterhead %><< loud("R&D 5%") >><% endblock %>"""
    assert last_sheet(build({"latex/base.tex.j2": source}))[0].startswith("R&D 5% Heat")


def test_a_whole_template_can_be_replaced(pdflatex, build):
    source = r"\documentclass{article}\begin{document}Only << student.id >>\end{document}"
    assert last_sheet(build({"latex/sheet.tex.j2": source}))[0] == "Only 002 1"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("<< exam.titel >>", "there is no 'titel'"),
        ("<% if %>", "Expected an expression"),
        ("<< exam.title | upper >>", "no plain text"),
        ("<< exam.__class__.__name__ >>", "unsafe"),
        ("<% include '../wall.toml' %>", "there is no template"),
        ("<% endblock %><% block instruction %>", "Did you mean 'instructions'"),
        ("#nonsense", "unknown variable: nonsense"),
        ('#image("lost.png")', r"not found \(lost.png\)"),
    ],
)
def test_an_error_names_its_file_and_line(line, message, build):
    with pytest.raises(SymheatError, match=rf"sheet\.typ\.j2: line 3: .*{message}"):
        build({"typst/sheet.typ.j2": f"<% block identity %>\nWords\n{line}\n<% endblock %>"})


def test_an_error_of_texs_names_them_too(pdflatex, build):
    with pytest.raises(SymheatError, match=r"base\.tex\.j2: line 2: Undefined .*nonsense"):
        build({"latex/base.tex.j2": "<% block letterhead %>\nA \\nonsense\n<% endblock %>"})


@pytest.mark.parametrize(
    ("name", "message"), [("shet.tex.j2", "Did you mean 'sheet"), ("sheet.tex", "must end in")]
)
def test_a_misnamed_template_is_refused(name, message, build):
    with pytest.raises(SymheatError, match=message):
        build({f"latex/{name}": "Words"})


def test_unedited_copies_change_nothing_and_edited_ones_are_kept(run):
    assert run("templates", "ours").status == 0
    Path("ours/latex/sheet.tex.j2~").write_text("an editor's backup")
    for out, options in (("a", ()), ("b", ("--templates", "ours"))):
        result = run("build", "E.I", "--seed", 1, "--format", "tex", "--out", out, *options)
        assert (result.status, result.err) == (0, "")
    assert Path("a/sheets/001.tex").read_bytes() == Path("b/sheets/001.tex").read_bytes()

    Path("ours/latex/base.tex.j2").write_text("mine")
    run("templates", "ours")
    assert Path("ours/latex/base.tex.j2").read_text() == "mine"


def test_a_third_language_is_only_a_catalogue(engine, build):
    (source,) = re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)
    made = build({"languages/de.toml": source}, language="de", engine=engine)
    text = last_sheet(made)[0]
    assert all(words in text for words in ("Aufgabenblatt", "Seite 1 von 1", "1,4"))
    assert "English stands in" in made.notices[0]
