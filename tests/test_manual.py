"""The manual's examples run, and it names the whole public interface."""

import doctest
import io
import re
import shlex
import shutil
from pathlib import Path

import pytest

import symheat

ROOT = Path(__file__).parent.parent


def blocks(page, language):
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


@pytest.mark.parametrize("page", ["README", "commands", "marking", "students", "guida-rapida"])
def test_the_commands_run(run, monkeypatch, page):
    """What a page shows as output is among what its commands print."""
    page = "README.md" if page == "README" else f"docs/{page}.md"
    shutil.copytree(ROOT / "examples", "examples")
    shutil.copy(ROOT / "tests/data/rosters/esse3.xls", "iscritti.xls")
    Path("appello.toml").write_text("".join(blocks(page, "toml")), encoding="utf-8")
    monkeypatch.setattr("sys.stdin", io.StringIO())
    commands = re.findall(r"^symheat (.*)", "".join(blocks(page, "sh")), re.MULTILINE)
    results = [run(*shlex.split(command, comments=True)) for command in commands]
    assert {result.status for result in results} == {0}
    for shown in blocks(page, "text") if page != "README.md" else ():
        assert shown in [result.out for result in results]


def test_every_link_leads_somewhere():
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        prose = re.sub(r"(?s)```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"))
        for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose):
            target = page.parent / file if file else page
            assert target.exists(), (page.name, file)
            if anchor:
                headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
                slugs = [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
                assert anchor in slugs, (page.name, file, anchor)


def test_every_option_is_in_the_manual_and_every_command_has_an_example(run):
    manual = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    for command in re.findall(r"^  ([a-z]+)  ", run("--help").out, re.MULTILINE):
        said = run(command, "--help").out
        assert f"Example: symheat {command}" in said
        assert [
            o for o in re.findall(r"^  (--[a-z-]+)", said, re.MULTILINE) if o not in manual
        ] == []


def test_the_shell_completes_a_command(run, monkeypatch):
    monkeypatch.setenv("_SYMHEAT_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", "symheat gr")
    monkeypatch.setenv("COMP_CWORD", "1")
    assert run().out.split() == ["grade"]


def test_the_readmes_step_is_real():
    solution = symheat.solve(ROOT / "examples/lagged-pipe.toml").text()
    assert " ".join(blocks("README.md", "text")[0].split()) in " ".join(solution.split())


def test_the_loft_solves_with_its_cases(tmp_path):
    path = tmp_path / "loft.toml"
    loft, _, cases = blocks("docs/exercises.md", "toml")
    asked = '[ask]\nQ_bare = "W"\nlambda_new = "W/(m K)"'
    path.write_text(loft.replace("[ask]", asked) + cases, encoding="utf-8")
    bare = 2 / 10 + 0.0125 / 0.25
    thickness = 0.04 * (40 * 18 / 200 - bare)
    assert {name: q.value for name, q in symheat.solve(path).answers.items()} == pytest.approx(
        {
            "s_w": 100 * thickness,
            "Q_bare": 40 * 18 / bare,
            "lambda_new": thickness / (40 * 18 / 100 - bare),
        }
    )


def test_the_python_page(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    page = ROOT / "docs/python.md"
    failed, tried = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert tried > failed == 0
    for name in symheat.__all__:
        assert f"`{getattr(symheat, name).__name__}" in page.read_text(encoding="utf-8")
