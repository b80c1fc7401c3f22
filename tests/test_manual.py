"""The manual's examples run, and it names the whole public interface."""

import doctest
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


@pytest.mark.parametrize("page", ["README.md", "docs/commands.md"])
def test_the_commands_run(run, page):
    shutil.copytree(ROOT / "examples", "examples")
    commands = re.findall(r"^symheat (.*)", "".join(blocks(page, "sh")), re.MULTILINE)
    results = [run(*shlex.split(command.replace("30", "2"), comments=True)) for command in commands]
    assert {result.status for result in results} == {0}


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


def test_the_exam_files_build(run):
    Path("exam.toml").write_text(blocks("docs/commands.md", "toml")[0], encoding="utf-8")
    for exam in ("exam.toml", ROOT / "examples/exam.toml"):
        assert run("build", exam, "--format", "tex", "--replace").status == 0


def test_the_python_page(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    page = ROOT / "docs/python.md"
    failed, tried = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert tried > failed == 0
    for name in symheat.__all__:
        assert f"`{getattr(symheat, name).__name__}" in page.read_text(encoding="utf-8")
