"""The two ways from a page to a PDF: pdflatex, and the Typst compiler that ships with symheat."""

import re
import shutil
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from typing import Literal, Protocol

import typst

from symheat.documents import latex
from symheat.documents.languages import load_language
from symheat.documents.templating import LATEX, TYPST, Page, render
from symheat.errors import SymheatError

_TIMEOUT_SECONDS = 120


class EngineError(Exception):
    """One document could not be typeset. The message is the engine's own, in brief."""


class Engine(Protocol):
    name: str
    #: Whether several threads may call ``pdf`` at once.
    concurrent: bool

    def pdf(self, page: Page, tex: str) -> bytes: ...

    def lacks(self, character: str) -> bool: ...


class Pdflatex:
    name = "latex"
    concurrent = True

    def __init__(self, program: str) -> None:
        self.program = program

    def pdf(self, page: Page, tex: str) -> bytes:
        options = ["-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error"]
        with tempfile.TemporaryDirectory(prefix="symheat-") as folder:
            Path(folder, "page.tex").write_text(tex, encoding="utf-8")
            try:
                run = subprocess.run(
                    [self.program, *options, "page.tex"],
                    cwd=folder,
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    timeout=_TIMEOUT_SECONDS,
                    check=False,
                )
            except subprocess.TimeoutExpired:
                raise EngineError(f"pdflatex was stopped after {_TIMEOUT_SECONDS} s") from None
            except OSError as error:
                raise EngineError(f"pdflatex does not start ({error.strerror})") from None
            if run.returncode or not Path(folder, "page.pdf").is_file():
                log = (run.stdout + run.stderr).decode(errors="replace")
                found = re.search(r"^! ?(.+?)\.?\s*$", log, re.MULTILINE)
                raise EngineError(found[1] if found else "pdflatex made no PDF")
            return Path(folder, "page.pdf").read_bytes()

    def lacks(self, character: str) -> bool:
        return latex.lacks(character)


class Typst:
    name = "typst"
    concurrent = False

    def pdf(self, page: Page, tex: str) -> bytes:
        return _compile(render(page, TYPST))

    def lacks(self, character: str) -> bool:
        return latex.lacks(character) and _typst_lacks(character)


@cache
def _compiler() -> typst.Compiler:
    """Without the system's fonts, a page looks the same on every machine."""
    return typst.Compiler(ignore_system_fonts=True)


def _compile(source: str, *standards: Literal["a-2b"]) -> bytes:
    try:
        pdf = _compiler().compile(source.encode(), format="pdf", pdf_standards=list(standards))
    except typst.TypstError as error:
        raise EngineError(str(error).splitlines()[0]) from None
    assert isinstance(pdf, bytes)
    return pdf


@cache
def _typst_lacks(character: str) -> bool:
    """Typst draws an empty box in silence, but refuses to put one into an archival PDF."""
    try:
        _compile(TYPST.text(character), "a-2b")
    except EngineError:
        return True
    return False


def check_engine(wanted: str) -> None:
    if wanted not in ("auto", "latex", "typst"):
        raise SymheatError(f"unknown engine '{wanted}'", "The choices are auto, latex and typst.")


def choose_engine(wanted: str) -> tuple[Engine, str]:
    """The engine, and a notice if it is the second choice."""
    if wanted == "typst":
        return Typst(), ""
    trouble = "pdflatex was not found"
    if program := shutil.which("pdflatex"):
        trial = Page("sheet", load_language("en"), "°C", "001", ())
        try:
            Pdflatex(program).pdf(trial, render(trial, LATEX))
            return Pdflatex(program), ""
        except EngineError as error:
            trouble = f"pdflatex cannot typeset these pages ({error})"
    if wanted == "latex":
        raise SymheatError(
            trouble,
            "Install TeX Live or MiKTeX with the lmodern fonts, or use --engine typst.",
            "--engine latex",
        )
    return Typst(), f"{trouble}, so the PDFs are made with the embedded Typst."
