"""Which engine makes the PDFs: one that is asked for, that works, and that suits the templates."""

import shutil
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from symheat.documents.document import Front, Page
from symheat.documents.languages import load_language
from symheat.errors import SymheatError
from symheat.notation.prose import prose
from symheat.typesetting import pdfs
from symheat.typesetting.engines import TIMEOUT, Engine, EngineError, Pdflatex, Typst
from symheat.typesetting.overrides import Overrides
from symheat.typesetting.templating import LATEX, shipped_templates

_NAMES = {"latex": "LaTeX", "typst": "Typst"}


@dataclass(frozen=True)
class Choice:
    """All that another process needs to start the same engine."""

    #: Of pdflatex; None for Typst.
    program: str | None
    timeout: float
    notice: str = ""
    together: bool = True

    @property
    def name(self) -> str:
        return "latex" if self.program else "typst"

    def start(self, scratch: Path | None = None) -> Engine:
        if not self.program:
            return Typst(self.timeout, scratch)
        engine = Pdflatex(self.program, self.timeout, scratch)
        engine.together = self.together
        return engine


def check_engine(wanted: str) -> None:
    if wanted not in ("auto", "latex", "typst"):
        raise SymheatError(f"unknown engine '{wanted}'", "The choices are auto, latex and typst.")


def choose_engine(wanted: str, overrides: Overrides, timeout: float = TIMEOUT) -> Choice:
    notice, place = "", f"--engine {wanted}"
    if len(suited := overrides.engines) == 1:
        notice = f"the templates in {overrides.folder} are for {_NAMES[suited[0]]} only"
        if wanted not in ("auto", *suited):
            raise SymheatError(notice, f"Use --engine {suited[0]}, or write them for both.", place)
        place = f"--templates {overrides.folder}"
        after = "the .tex files keep the usual look" if suited == ["typst"] else ""
        notice = f"{notice}, so it makes the PDFs{f', and {after}' * bool(after)}."
        wanted, notice = suited[0], notice * bool(wanted == "auto" or after)
    if wanted == "typst":
        return Choice(None, timeout, notice)
    trouble = "pdflatex was not found"
    if program := shutil.which("pdflatex"):
        program = str(Path(program).absolute())  # It runs in another folder.
        trial = Page("sheet", load_language("en"), Front(prose("°C")))
        try:
            with Pdflatex(program, timeout) as engine:
                engine.pdf(shipped_templates().render(trial, LATEX))
            return Choice(program, timeout, notice)
        except EngineError as error:
            trouble = f"pdflatex cannot typeset these pages ({error})"
        except OSError as error:
            raise SymheatError(
                f"cannot write in the folder for temporary files ({error.strerror})",
                "Free some space there, or name another folder in the variable TMPDIR.",
            ) from None
    if wanted == "latex":
        other = "write the templates for Typst too" if suited == ["latex"] else "use --engine typst"
        remedy = f"Install TeX Live or MiKTeX with the lmodern fonts, or {other}."
        raise SymheatError(trouble, remedy, place)
    return Choice(None, timeout, f"{trouble}, so the PDFs are made with the embedded Typst.")


def try_templates(
    choice: Choice, engine: Engine, overrides: Overrides, sources: Sequence[str]
) -> Choice:
    """Raises for a fault in a user's template, and finds if copies can share a run of TeX."""
    together = choice.together
    for source in sources if overrides.templates[engine.name] else ():
        try:
            alone = engine.pdf(source)
        except EngineError as error:
            raise overrides.fault(engine.name, str(error), error.line) from None
        if isinstance(engine, Pdflatex) and together:
            together = False
            with suppress(EngineError):
                second = engine.in_one_run([source, source]).each[1]
                together = isinstance(second, bytes) and pdfs.words(second) == pdfs.words(alone)
    return replace(choice, together=together)
