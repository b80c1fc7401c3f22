"""``derive``: a derivation to read, to print, or to go on with in SymPy."""

import dataclasses
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Literal

import sympy

from symheat.documents.chapters import chapter
from symheat.documents.document import Chapter, Front, Page
from symheat.documents.languages import Language, load_language
from symheat.errors import SymheatError
from symheat.lessons.catalogue import lessons
from symheat.notation.prose import Math, Prose, runs
from symheat.typesetting import latex, terminal
from symheat.typesetting.choosing import check_engine, choose_engine, try_templates
from symheat.typesetting.engines import EngineError
from symheat.typesetting.overrides import read_overrides
from symheat.typesetting.templating import LATEX, Templates


@dataclass(frozen=True)
class Stage:
    name: str
    text: str
    equations: tuple[sympy.Eq, ...]


@dataclass(frozen=True)
class Derivation:
    title: str
    stages: tuple[Stage, ...] = dataclasses.field(repr=False)
    results: dict[str, sympy.Expr]
    _chapters: tuple[Chapter, ...] = dataclasses.field(repr=False)
    _language: Language = dataclasses.field(repr=False)
    _templates: Templates = dataclasses.field(repr=False)

    @property
    def symbols(self) -> dict[str, sympy.Symbol]:
        """The symbols of the results, by name. They carry assumptions, so ``subs`` needs these."""
        found = {s.name: s for result in self.results.values() for s in result.free_symbols}
        return dict(sorted(found.items()))

    def text(self, *, width: int = 100) -> str:
        return "\n\n".join(terminal.chapter_text(one, max(width, 40)) for one in self._chapters)

    def latex(self) -> str:
        """A whole document."""
        return self._templates.render(self._page(), LATEX)

    def save(
        self,
        path: str | PathLike[str],
        *,
        engine: Literal["auto", "latex", "typst"] = "auto",
        replace: bool = False,
    ) -> tuple[str, ...]:
        """Write a ``.pdf``, a ``.tex`` or a ``.txt``, by the file's ending. Returns any notices."""
        check_engine(engine)
        file, notice = Path(path), ""
        try:
            if file.suffix.lower() == ".pdf":
                content, notice = self._pdf(engine)
            elif file.suffix.lower() in (".tex", ".txt"):
                text = self.latex() if file.suffix.lower() == ".tex" else self.text() + "\n"
                content = text.encode()
            else:
                raise SymheatError(
                    "unknown kind of file", "End it in .pdf, .tex or .txt.", file=str(file)
                )
            file.parent.mkdir(parents=True, exist_ok=True)
            if file.exists() and not replace:
                raise SymheatError(
                    "it already exists", "Pass --replace, or choose another name.", file=str(file)
                )
            file.write_bytes(content)
        except EngineError as error:
            raise SymheatError(str(error), "Try the other --engine.", file=str(file)) from None
        except OSError as error:
            cause = f"cannot write it ({error.strerror})"
            raise SymheatError(
                cause, "Check the folder, and close the PDF.", file=str(file)
            ) from None
        return (notice,) if notice else ()

    def _pdf(self, wanted: str) -> tuple[bytes, str]:
        overrides = self._templates.overrides
        choice = choose_engine(wanted, overrides)
        with choice.start() as engine:
            engine.provide(overrides.files)
            source = self._templates.render(self._page(), engine.markup)
            try_templates(dataclasses.replace(choice, together=False), engine, overrides, [source])
            return engine.pdf(source), choice.notice

    def _page(self) -> Page:
        front = Front(self._language.say("page.title"))
        return Page("derivation", self._language, front, derivations=self._chapters)

    def _repr_markdown_(self) -> str:
        def words(text: Prose) -> str:
            return "".join(latex.inline(p.row) if isinstance(p, Math) else p for p in runs(text))

        lines = []
        for one in self._chapters:
            lines.append(f"### {words(one.title)}")
            for step in one.steps:
                lines.append(f"**{words(step.heading)}.** " * bool(step.heading) + words(step.text))
                lines += [f"$${latex.math(shown.left + shown.rest)}$$" for shown in step.displays]
        return "\n\n".join(lines)


def derive(
    topic: str,
    *,
    inner: str | None = None,
    outer: str | None = None,
    generation: bool = False,
    solid: bool = False,
    language: str = "en",
    templates: str | PathLike[str] | None = None,
) -> Derivation:
    """Derive a geometry's field under a condition at each face, a named topic, or the handbook.

    >>> derive("cylinder").results["resistance"]
    log(r_2/r_1)/(2*pi*L*lambda)
    """
    phrases = load_language(language, templates)
    found = lessons(topic, inner, outer, generation=generation, solid=solid)
    alone = len(found) == 1
    chapters = [chapter(one, phrases, "" if alone else str(n)) for n, one in enumerate(found, 1)]
    stages = tuple(
        Stage(passage.name, terminal.plain(step.text), passage.equations)
        for lesson, own in zip(found, chapters, strict=True)
        for passage, step in zip(lesson.passages, own.steps, strict=True)
    )
    title = terminal.plain(chapters[0].title) if alone else phrases.phrases["page.derivations"]
    return Derivation(
        title,
        stages,
        dict(found[0].results) if alone else {},
        tuple(chapters),
        phrases,
        Templates(read_overrides(templates)),
    )
