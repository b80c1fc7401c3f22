"""An author's markup: what it means, what it leaves alone, and that every output can set it."""

import random
import re
import shutil
import time
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import pypdfium2
import pytest
from PIL import Image

import symheat
from symheat.bank.pictures import Album
from symheat.bank.text import read_text
from symheat.documents.document import Front, Page
from symheat.documents.languages import load_language
from symheat.errors import SymheatError
from symheat.notation import tex_math
from symheat.notation.atoms import MINUS_SIGN, Digits, Symbol, UnitText
from symheat.notation.markup import read_markup
from symheat.notation.prose import Emphasis, Items, Math, prose
from symheat.notation.scene import Figure, Label
from symheat.typesetting import latex, svg, terminal
from symheat.typesetting.engines import Pdflatex, Typst
from symheat.typesetting.templating import shipped_templates

MANUAL = (Path(__file__).parent.parent / "docs/pages.md").read_text(encoding="utf-8")
COMMANDS = sorted(set(re.findall(r"\\([A-Za-z]+)", MANUAL.partition("### Mathematics")[2])))
CHARACTERS = [*"abT019 +-=<>/*()[]|,;:.!'\"#%&~@?`^_λΔ°²é′″µ−∞∑…\0\0", "1,5", "2.5"]
PLACEHOLDERS = [
    Math((Digits("1,5"), UnitText("W/(m·K)"))),
    Math((MINUS_SIGN, Digits("3", -4), UnitText("°C"))),
    Math((Symbol("Q", "1", True, 2, 1),)),
]


def read(text):
    return read_markup([text], Album(None))


def typeset(text, engine):
    with Pdflatex(shutil.which("pdflatex"), 60) if engine == "latex" else Typst(60) as typesetter:
        page = Page("sheet", load_language("en"), Front(prose("Markup"), instructions=text))
        return typesetter.pdf(shipped_templates().render(page, typesetter.markup))


def characters(pdf):
    """Each character of the first page that leaves ink, with its box."""
    with pypdfium2.PdfDocument(pdf) as document:
        text = document[0].get_textpage()
        found = [
            (text.get_text_range(n, 1), text.get_charbox(n)) for n in range(text.count_chars())
        ]
    return [(character, box) for character, box in found if box[3] - box[1] > 0.1]


def formula(rng, depth=0):
    def part():
        chance = rng.random()
        if chance < 0.5 or depth > 3:
            return rng.choice(CHARACTERS)
        if chance < 0.65:
            return f"\\{rng.choice(COMMANDS)} "
        inner, other = formula(rng, depth + 1), formula(rng, depth + 1)
        if chance < 0.7:
            return f"\\left{rng.choice('([|.')}{inner}\\right{rng.choice(')]|.')}"
        heads = ["", "^", "_", r"\dot", r"\bar", r"\vec", r"\sqrt", r"\text", r"\mathrm"]
        return rng.choice([*heads, f"\\frac{{{other}}}", f"\\sqrt[{other}]"]) + f"{{{inner}}}"

    return "".join(part() for _ in range(rng.randint(0, 4)))


def random_texts(count):
    """Those that parse. Any fault but a refusal escapes."""
    rng, found = random.Random(4), []
    loose = ["*", "**", " *a ", " b* ", "\n\n", "\n- ", "\n1. ", "$", "\\", "//", "= ", *CHARACTERS]
    while len(found) < count:
        forms = rng.choices(["${}$ ", "$${}$$", " *${}$* ", ""], k=rng.randint(1, 3))
        source = "".join(form.format(formula(rng)) + rng.choice(loose) for form in forms)
        parts = [part for text in source.split("\0") for part in (text, rng.choice(PLACEHOLDERS))]
        with suppress(SymheatError):
            found.append(read_markup(parts[:-1], rng.choice([Album(None), None])))
    return found


def test_whatever_parses_compiles(engine):
    texts = random_texts(700)
    pdf = typeset(prose(*texts, "Finis", between="\n"), engine)
    with pypdfium2.PdfDocument(pdf) as document:
        assert "Finis" in document[len(document) - 1].get_textpage().get_text_bounded()


def test_whatever_parses_has_a_plain_form_and_an_svg():
    for text in random_texts(700):
        figure = Figure("sketch", "", 9, 9, 0, (), (Label(text, (0, 0)),))
        drawn = "".join(ElementTree.fromstring(svg.svg(figure)).itertext())
        # Each leaves out or adds its own marks, but neither may lose a letter.
        assert sorted(re.findall("[Tλ]", drawn)) == sorted(re.findall("[Tλ]", terminal.plain(text)))


def test_the_manual_lists_every_command_and_each_has_its_glyph(engine):
    assert {*COMMANDS} >= {*tex_math.OPERATORS, *tex_math.SIGNS, *tex_math.LETTERS}
    sources = (f"$\\{name}{{a}}{{b}}$" for name in COMMANDS if name not in ("left", "right"))
    text = read(" ".join(sources))
    assert latex.placeholders(latex.prose(text)) == set()
    assert len(characters(typeset(text, engine))) > 2 * len(COMMANDS)


@pytest.mark.parametrize(
    "text",
    [
        "5% of R&D_x is #1",
        "It costs $5, or $6 with tax.",
        "0.2 $/kWh and 3 $ a day",
        "a*b*c, 2 * 3 * 4 and T*",
        r"\input{x} ![not a picture] [a](b)",
    ],
)
def test_ordinary_text_is_left_alone(text):
    assert read(text) == prose(text)


def test_emphasis_lists_and_escapes():
    hot, x = Emphasis(prose("hot"), strong=False), Math((Symbol("x"),))
    assert read(r"*hot* \*cold\* \$x\$ **$x$**") == prose(
        hot, " *cold* $x$ ", Emphasis(prose(x), strong=True)
    )
    assert read("Given:\n- *hot*\n  air\n- $x$\n\n1. a\n2. b\n\nIt is\n20. So.") == prose(
        "Given:",
        Items((prose(hot, " air"), prose(x)), numbered=False),
        Items((prose("a"), prose("b")), numbered=True),
        "It is 20. So.",
    )


def test_a_typed_unit_stays_with_its_number():
    assert read("20 K, 3 kW and 2 men") == prose("20\u00a0K, 3\u00a0kW and 2 men")


def test_a_placeholder_works_inside_a_formula(wall):
    path = wall(
        ("A wall of", r"With $\\frac{{{ s }}}{2} < {{ s | symbol }}^2 = {{ s }}^2$, a wall of")
    )
    assert "With (12 cm)/2 < s² = (12 cm)², a wall" in " ".join(symheat.solve(path).text().split())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (r"$\input{notes}$", r"\input is not a known command"),
        (r"$\lamda$", r"Did you mean '\lambda'"),
        (r"$\frac{a}{}$", "empty part"),
        (r"$\frac{a}{b$", "missing at the end"),
        ("$" + "{" * 30 + "a" + "}" * 30 + "$", "deeper than"),
        (r"$\hat\bar\vec x$", "accents"),
        ("$\beta$", "single quotes"),
        ("a" * 20_001, "longer than"),
    ],
    ids=lambda text: text[:20],
)
def test_bad_markup_is_refused_with_its_place(text, message):
    with pytest.raises(SymheatError, match=f"statement.en.*{re.escape(message)}"):
        read_text({"en": text}, None, "statement", Album(None))


@pytest.mark.parametrize("unit", ["*a ", "*$a$ ", "**a *b ", "$a+", "![", "$$a\n- b\n", "a$a*$ *"])
def test_text_that_never_closes_is_read_quickly(unit):
    start = time.process_time()
    assert read(unit * (20_000 // len(unit)))
    assert time.process_time() - start < 3


def test_long_words_and_formulas_stay_inside_the_margin(engine):
    text = f"See https://example.org/{'long/' * 30} or {'m' * 90} and ${'a + b_1 = ' * 30}c$."
    assert max(box[2] for _, box in characters(typeset(read(text), engine))) < 190.5 / 25.4 * 72


def test_upright_words_sit_tight_in_a_formula(engine):
    found = characters(typeset(read(r"$z\mathrm{W/V}z$"), engine))
    start = [character for character, _ in found].index("W") - 1
    boxes = [box for _, box in found[start : start + 5]]
    assert max(after[0] - before[2] for before, after in pairwise(boxes)) < 2


def test_a_picture_is_printed_at_its_width(engine, wall, tmp_path):
    Image.new("RGBA", (40, 20), "red").save(tmp_path / "my pic%.png")
    path = wall(("A wall of", "![A wall](my pic%.png){width=60mm} A wall of"))
    made = symheat.build(path, engine=engine, out=tmp_path / "out")
    with pypdfium2.PdfDocument(made.folder / made.students[0].sheet) as document:
        (image,) = document[0].get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
        matrix = image.get_matrix()
    assert (matrix.a, matrix.d) == pytest.approx((60 / 25.4 * 72, 30 / 25.4 * 72), rel=0.01)
    assert "[A wall]" in symheat.solve(path).text()


def test_a_picture_must_be_one_and_lie_in_the_files_folder(tmp_path):
    Image.new("RGB", (4, 4)).save(outside := tmp_path / "outside.png")
    (folder := tmp_path / "exam").mkdir()
    (folder / "notes.png").write_text("words")
    faults = {"../outside.png": "outside", str(outside): "outside", "no.png": "cannot read"}
    with suppress(OSError):  # Windows may allow no links
        (folder / "link.png").symlink_to(outside)
        faults["link.png"] = "outside"
    for name, message in (faults | {"notes.png": "not a PNG"}).items():
        with pytest.raises(SymheatError, match=f"' (is )?{message}|{message} the"):
            read_markup([f"![]({name})"], Album(folder))
