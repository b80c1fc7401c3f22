"""Pages from the Jinja templates. Whatever a template prints is escaped for its markup."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass
from functools import cache
from typing import Literal

import jinja2

from symheat.documents import fitting, latex, typst_markup
from symheat.documents.document import Chapter, Datum, Math, Problem, Prose, Row, Worked
from symheat.documents.languages import Language
from symheat.resources import shipped

#: In em: what two columns of values may take, and still leave room for their labels.
_WIDEST_PAIR = 27


@dataclass(frozen=True)
class Markup:
    folder: str
    suffix: str
    text: Callable[[str], str]
    math: Callable[[Row], str]
    inline: Callable[[Row], str]


LATEX = Markup("latex", "tex", latex.text, latex.math, latex.inline)
TYPST = Markup("typst", "typ", typst_markup.text, typst_markup.math, typst_markup.inline)


@dataclass(frozen=True)
class Page:
    """One student's sheet or solution, or some derivations."""

    kind: Literal["sheet", "solution", "derivation"]
    language: Language
    title: str
    student: str
    exercises: Sequence[Problem | Worked | Chapter]
    #: For the solution alone: with the seed, a student could compute the key.
    seed: int | None = None

    def characters(self) -> set[str]:
        return set("".join(_strings((self.title, self.student, tuple(self.exercises)))))


class _Raw(str):
    """Markup that is already escaped."""


def render(page: Page, markup: Markup) -> str:
    template = _environment(markup).get_template(f"{page.kind}.{markup.suffix}.j2")
    words = _page_phrases(page.language.phrases)
    return template.render(page=page, words=words, language=_Raw(page.language.code))


def _page_phrases(phrases: Mapping[str, str]) -> dict[str, str]:
    return {
        key.removeprefix("page."): text for key, text in phrases.items() if key.startswith("page.")
    }


@cache
def _environment(markup: Markup) -> jinja2.Environment:
    def escape(value: object) -> str:
        match value:
            case _Raw():
                return value
            case Prose(pieces):
                return "".join(map(escape, pieces))
            case Math(row):
                return markup.inline(row)
        return markup.text(str(value))

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(shipped("templates") / markup.folder),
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
    environment.filters["math"] = lambda value: _Raw(markup.math(value.row))
    environment.filters["lines"] = fitting.break_lines
    environment.filters["table"] = _table
    environment.filters["unit_width"] = _unit_width
    return environment


def _unit_width(problems: Sequence[Problem]) -> _Raw:
    """In em: the room beside the answer boxes."""
    widths = (fitting.text_width(q.unit) for problem in problems for q in problem.questions)
    return _Raw(f"{min(max(5.4, *widths, 0), 14):.1f}")


def _table(data: Sequence[Datum]) -> list[list[Datum]]:
    """Rows of two data where they fit, to be read down each column."""
    half = (len(data) + 1) // 2
    widths = [fitting.width(datum.value.row) for datum in data]
    if len(data) < 3 or max(widths[:half]) + max(widths[half:]) > _WIDEST_PAIR:
        return [[datum] for datum in data]
    return [list(data[row::half]) for row in range(half)]


def _strings(part: object) -> Iterator[str]:
    if isinstance(part, str):
        yield part
    elif isinstance(part, tuple):
        for item in part:
            yield from _strings(item)
    elif is_dataclass(part):
        yield from _strings(tuple(getattr(part, field.name) for field in fields(part)))
