"""The practice page, in Chromium."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

import symheat
from symheat.checking import Checker
from symheat.solving import worded

EXERCISES = ["E.III", "E.VII", "frost-depth", "chilled-pipe"]
PHONE = {"width": 360, "height": 740}
ANSWER = """(variant, tries) => tries.map(([name, typed, unit]) => {
  const form = variant.querySelectorAll("form")[["Q", "T_is"].indexOf(name)];
  form.querySelector("select").value = unit;
  form.querySelector("input").value = typed;
  form.querySelector("button").click();
  return form.querySelector("[role=status]").textContent;
})"""


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program and os.environ.get("SYMHEAT_REQUIRE_CHROMIUM"):
        pytest.fail("Chromium is missing, and SYMHEAT_REQUIRE_CHROMIUM forbids skipping")
    if not program:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visit(browser, tmp_path):
    """Open a page on a phone with no network. It must load nothing and raise nothing."""
    troubles = []
    context = browser.new_context(viewport=PHONE, offline=True)

    def opened(exercises, language="en"):
        symheat.build(exercises, copies=2, seed=7, format="html", language=language, out=tmp_path)
        page, address = context.new_page(), (tmp_path / "practice.html").as_uri()
        page.on("pageerror", lambda error: troubles.append(error))
        page.on("request", lambda request: request.url == address or troubles.append(request.url))
        page.goto(address)
        return page

    yield opened
    context.close()
    assert troubles == []


@pytest.mark.parametrize("language", ["en", "it"])
def test_the_pages_verdicts_are_those_of_check(visit, language):
    page = visit("E.III", language)
    page.select_option(".variants", "2")
    variant = {"seed": 7, "student": "002", "language": language}
    solution = symheat.solve("E.III", **variant)
    heat, surface = (answer.value for answer in solution.answers.values())
    area = solution.given["A"].value
    tries = [
        *(
            ("Q", typed, "W")
            for typed in (f"{heat:.1f}", f"{heat:.1f}".replace(".", ","), f"{heat / 1000:.3f}×10³")
        ),
        *(("Q", f"{value:.4g}", "W") for value in (heat / area, -heat, 0.77 * heat, 1.03 * heat)),
        *(("Q", f"{heat / 1000:.3f}".replace(".", mark), "kW") for mark in ".,"),
        *(("Q", typed, "W") for typed in ("lots", "", "0")),
        *(("T_is", f"{surface + 273.15:.1f}", unit) for unit in ("K", "°C")),
    ]
    # A unit that is typed overrules the one that is chosen.
    tries += [("Q", f"{heat / 1000:.4f} kW", "W"), ("Q", "12 5", "W"), ("T_is", "300", "K")]
    checker = Checker(*worded("E.III", 7, "002", None, language, None))
    for slip in checker.judge.diagnoser.candidates("Q", checker.judge.unit("Q")):
        tries += [("Q", f"{slip.values['Q']:.{digits}e}", "W") for digits in (1, 2, 3)]
    said = page.locator(".variant:visible").evaluate(ANSWER, tries)
    verdicts = set()
    for (name, typed, unit), text in zip(tries, said, strict=True):
        bare = typed and not typed.endswith("W")
        result = checker.check({name: f"{typed} {unit}" if bare else typed}).results[name]
        assert text.startswith(result.message), typed
        assert text.removeprefix(result.message)[:2] in ("", " ("), typed
        verdicts.add(result.verdict)
    assert verdicts == {"correct", "wrong", "unclear", "blank"}


def test_the_keyboard_alone_answers_and_reveals_the_steps(visit):
    page, key = visit("E.I"), symheat.solve("E.I", seed=7).answers["Q"].value
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    page.keyboard.type(f"{key:.0f}\n")
    assert page.get_by_role("status").first.text_content().startswith("Correct.")
    page.keyboard.type("0")
    assert page.locator(".verdict").first.text_content() == ""
    assert page.locator(".step:visible").count() == 0
    page.get_by_role("button", name="first step").focus()
    for shown in (1, 2):
        page.keyboard.press("Enter")
        assert page.locator(".step:visible").count() == shown
        assert page.evaluate("document.activeElement.matches('.step')")
        page.keyboard.press("Tab")


def test_it_fits_a_phone_and_everything_has_a_name(visit):
    page = visit(EXERCISES, "it")
    page.get_by_role("button", name="Mostra tutto").evaluate_all("b => b.forEach(b => b.click())")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert page.evaluate("[...document.images].every((image) => image.naturalWidth && image.alt)")
    assert page.locator("mfrac:visible").first.bounding_box()["height"] > 25
    outline = page.locator("body").aria_snapshot()
    for role in ("textbox", "combobox", "button"):
        assert outline.count(f"- {role}") == outline.count(f'- {role} "') > 0


def test_an_authors_text_stays_text(visit, wall):
    hostile = "</script><script>alert(1)</script> ' & <b>"
    page = visit(wall(("A wall of", hostile), ('film = "h"', f'film = "h", label = "{hostile}"')))
    assert hostile in page.locator(".variant").first.text_content()
    assert (page.locator("script").count(), page.locator("b").count()) == (1, 0)
