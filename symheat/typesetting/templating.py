"""Pages from the Jinja templates. Whatever a template prints is escaped for its markup."""

import re
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, is_dataclass
from functools import cache, lru_cache

import jinja2
import jinja2.sandbox

from symheat.documents import fitting
from symheat.documents.document import Page
from symheat.documents.languages import Language
from symheat.errors import SymheatError
from symheat.notation.atoms import Row
from symheat.notation.prose import Math, Picture, Prose
from symheat.notation.scene import Figure
from symheat.typesetting import latex, latex_figures, measures, typst_markup
from symheat.typesetting.blocks import check_blocks, is_only_blocks
from symheat.typesetting.measures import Length
from symheat.typesetting.overrides import FOLDERS, Overrides, default_text, read_overrides

_DEFAULT = "default/"
#: What is left of a text with markup once Jinja has made a string of it.
_RECORD = re.compile(r"prose\(pieces=\(|math\(row=\(", re.IGNORECASE)


@dataclass(frozen=True)
class Markup:
    engine: str
    text: Callable[[str], str]
    prose: Callable[[Prose], str]
    math: Callable[[Row], str]
    figure: Callable[[Figure], str]


LATEX = Markup("latex", latex.text, latex.prose, latex.math, latex_figures.figure)
TYPST = Markup(
    "typst", typst_markup.text, typst_markup.prose, typst_markup.math, typst_markup.figure
)


class _Raw(str):
    """Markup that is already escaped."""


class Templates:
    def __init__(self, overrides: Overrides | None = None) -> None:
        self.overrides = overrides or read_overrides(None)
        self._environments = {m.engine: _environment(m, self.overrides) for m in (LATEX, TYPST)}
        for engine, own in self.overrides.templates.items():
            for name, override in own.items():
                with self._reporting(engine):
                    check_blocks(self._environments[engine], name, override)

    def render(self, page: Page, markup: Markup) -> str:
        with self._reporting(markup.engine):
            name = page.kind + FOLDERS[markup.engine]
            return str(
                self._environments[markup.engine]
                .get_template(name)
                .render(
                    exam=page.exam,
                    student=page.student,
                    exercises=page.exercises,
                    derivations=page.derivations,
                    seed=page.seed,
                    kind=page.kind,
                    words=_page_phrases(page.language),
                    language=_Raw(page.language.code),
                    paper=_Raw(page.exam.paper),
                )
            )

    @contextmanager
    def _reporting(self, engine: str) -> Iterator[None]:
        """Any fault that arises in a user's template is reported as theirs."""
        try:
            yield
        except Exception as error:
            own = {str(override.path) for override in self.overrides.templates[engine].values()}
            frames = traceback.extract_tb(error.__traceback__)
            places = [(frame.filename, frame.lineno) for frame in frames if frame.filename in own]
            if isinstance(error, jinja2.TemplateSyntaxError):
                places.append((error.filename or "", error.lineno))
            if not places or isinstance(error, SymheatError):
                raise
            missing = isinstance(error, jinja2.TemplateNotFound)
            cause = (
                f"there is no template '{error}'" if missing else getattr(error, "message", None)
            )
            cause = re.sub(r"'[\w.]+ object' has no attribute", "there is no", cause or str(error))
            raise SymheatError(
                cause.rstrip("."),
                "The manual's page on templates lists the variables and the blocks.",
                f"line {places[-1][1]}",
                places[-1][0],
            ) from None


@cache
def shipped_templates() -> Templates:
    return Templates()


@cache
def _page_phrases(language: Language) -> dict[str, str]:
    phrases = language.phrases.items()
    return {key.removeprefix("page."): text for key, text in phrases if key.startswith("page.")}


def _environment(markup: Markup, overrides: Overrides) -> jinja2.Environment:
    own = overrides.templates[markup.engine]
    sketch = lru_cache(maxsize=256)(markup.figure)

    def escape(value: object) -> str:
        match value:
            case _Raw():
                return value
            case Length():
                return f"{value:.3g}"
            case Prose():
                return markup.prose(value)
            case Math() | Picture():
                return markup.prose(Prose((value,)))
            case Figure():
                return sketch(value) if value.kind == "sketch" else markup.figure(value)
        plain = "" if value is None else str(value)
        if own and (is_dataclass(value) or _RECORD.search(plain)):
            raise ValueError("this is no plain text, so it cannot be joined, filtered or listed")
        return markup.text(plain)

    def load(name: str) -> tuple[str, str, None] | None:
        if name in own:
            text, file = own[name].text, str(own[name].path)
            partial = is_only_blocks(environment.parse(text, name, file))
            return f'<% extends "{name}" %>' * partial + text, file, None
        plain = name.removeprefix(_DEFAULT)
        text = default_text(markup.engine, plain) if re.fullmatch(r"[\w.]+", plain) else ""
        return (text, name, None) if text else None

    # Templates are passed around a department, so those of users cannot reach into Python.
    kind = jinja2.sandbox.SandboxedEnvironment if own else jinja2.Environment
    environment = kind(
        loader=jinja2.FunctionLoader(load),
        variable_start_string="<<",
        variable_end_string=">>",
        block_start_string="<%",
        block_end_string="%>",
        comment_start_string="<#",
        comment_end_string="#>",
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        undefined=jinja2.StrictUndefined,
        finalize=escape,
        auto_reload=False,
    )
    # A template that extends its own name extends the shipped one.
    environment.join_path = lambda template, parent: _DEFAULT * (template == parent) + template  # type: ignore[method-assign]
    if own:
        # What super(), a macro or a block assignment gives back is markup already.
        environment.concat = lambda parts: _Raw("".join(parts))  # type: ignore[method-assign]
    environment.filters |= {
        "math": lambda value: _Raw(markup.math(value.row)),
        "lines": fitting.break_lines,
        "table": measures.table,
        "unit_width": measures.unit_width,
        "symbol_width": measures.symbol_width,
        "is_tall": measures.is_tall,
        "fill": lambda text, **holes: _Raw(_filled(text, holes, markup)),
    }
    return environment


def _filled(text: str, holes: dict[str, str], markup: Markup) -> str:
    """A phrase with markup in its holes."""
    parts = re.split(r"\{(\w+)\}", text)
    if unfilled := set(parts[1::2]) - holes.keys():
        raise ValueError(f"fill needs {min(unfilled)}= for this phrase")
    return "".join(holes[part] if n % 2 else markup.text(part) for n, part in enumerate(parts))
