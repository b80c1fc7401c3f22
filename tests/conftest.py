import os
import shutil
import sys
from dataclasses import dataclass

import pytest

from symheat import cli

WALL = """\
format = 1
statement = "A wall of {{ A }}, {{ s }} thick, lies between {{ T_i }} and {{ T_e }}."

[given]
A = "30 m²"
s = { value = "12 cm", min = 10, max = 30, step = 2 }
lambda = "1.4 W/(m K)"
h = "10 W/(m² K)"
T_i = { value = "25 °C", min = 18, max = 26, step = 1 }
T_e = "10 °C"

[[path]]
area = "A"
heat = "Q"
chain = [
  { node = "T_i" },
  { film = "h" },
  { node = "T_s" },
  { layer = "s", conductivity = "lambda" },
  { node = "T_e" },
]

[ask]
Q = { unit = "W" }
"""


@pytest.fixture
def wall(tmp_path):
    """Write a small exercise: ``wall(("old", "new"), …, top="keys", end="tables")``."""

    def write(*edits, top="", end="", name="wall.toml"):
        text = WALL.replace("format = 1\n", f"format = 1\n{top}\n") + end
        for old, new in edits:
            assert old in text
            text = text.replace(old, new)
        path = tmp_path / name
        path.write_text(text, encoding="utf-8")
        return path

    return write


@dataclass
class Run:
    status: int
    out: str
    err: str


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Run the command line in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        monkeypatch.setattr(sys, "argv", ["symheat", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            cli.main()
        return Run(stop.value.code, *capsys.readouterr())

    return command


@pytest.fixture(scope="session")
def pdflatex():
    if program := shutil.which("pdflatex"):
        return program
    if os.environ.get("SYMHEAT_REQUIRE_TEX"):
        pytest.fail("pdflatex is missing, and SYMHEAT_REQUIRE_TEX forbids skipping")
    pytest.skip("pdflatex is not installed")


@pytest.fixture(params=["typst", "latex"])
def engine(request):
    if request.param == "latex":
        request.getfixturevalue("pdflatex")
    return request.param
