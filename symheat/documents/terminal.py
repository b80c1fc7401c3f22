"""A worked solution or a derivation as plain Unicode text."""

import textwrap
import unicodedata
from collections.abc import Iterator
from functools import partial
from typing import assert_never

from symheat.documents import document as doc
from symheat.documents.fitting import break_lines
from symheat.documents.formulas import in_line
from symheat.documents.languages import Language
from symheat.quantities.numbers import TO_SUPERSCRIPT

_INDENT = "    "
#: Stands for a space at which no line may break.
_TIE = "\0"


def solution_text(worked: doc.Worked, language: Language, heading: str, columns: int) -> str:
    wrap = partial(_wrap, columns=columns)
    problem = worked.problem
    values = [_row(datum.value.row) for datum in worked.data]
    widest = max(map(_length, values), default=0)
    data = [
        f"  {value}{' ' * (widest - _length(value))}   {_prose(datum.label)}"
        for value, datum in zip(values, worked.data, strict=True)
    ]
    find: list[str] = []
    for question in problem.questions:
        unit = f", {question.unit}".replace(" ", _TIE) if question.unit else ""
        text = doc.prose(question.text, " [", question.symbol, f"{unit}]")
        find += wrap(text, f"  {question.marker}) ", "     ")
    sections = {
        "data": data,
        "find": find,
        "assumptions": list(wrap(worked.assumptions)),
        "solution": _steps(worked.steps, columns),
        "comment": list(wrap(worked.comment)),
    }
    title = _prose(problem.title)
    lines = [
        title if title == heading else f"{heading}  {title}",
        "",
        *wrap(problem.statement, "", ""),
    ]
    for key, body in sections.items():
        lines += ["", language.phrases[f"page.{key}"], *body] if body else []
    return "\n".join(line.rstrip() for line in lines).replace(_TIE, " ")


def chapter_text(chapter: doc.Chapter, columns: int) -> str:
    title = _wrap(doc.prose(chapter.number, chapter.title, between="  "), "", "", columns=columns)
    lines = [*title, "", *_steps(chapter.steps, columns)]
    return "\n".join(line.rstrip() for line in lines).replace(_TIE, " ")


def plain(text: doc.Prose) -> str:
    return _prose(text).replace(_TIE, " ")


def _wrap(text: doc.Prose, first: str = "  ", later: str = "  ", *, columns: int) -> Iterator[str]:
    for paragraph in _prose(text).split("\n"):
        yield from textwrap.wrap(
            paragraph,
            columns,
            initial_indent=first,
            subsequent_indent=later,
            break_long_words=False,
            break_on_hyphens=False,
        )


def _steps(steps: tuple[doc.Paragraph, ...], columns: int) -> list[str]:
    lines: list[str] = []
    for step in steps:
        marker = f"{step.marker})" if step.marker else ""
        lead = doc.prose(step.heading, ".") if step.heading else ""
        lines += [""] * bool(lines)
        lines += _wrap(doc.prose(marker, lead, step.text, between=" "), columns=columns)
        lines += _displays(step.displays, columns) if step.displays else []
    return lines


def _displays(displays: tuple[doc.Display, ...], columns: int) -> Iterator[str]:
    lines = break_lines(displays, lambda row: _length(_row(row)), columns - 2 * len(_INDENT))
    widest = max(_length(_row(line.left.row)) for line in lines)
    for line in lines:
        left = _row(line.left.row)
        rest = "  " * line.continued + _row(line.rest.row)
        text = f"{_INDENT}{' ' * (widest - _length(left))}{left}{rest}"
        note = f"   ({_prose(line.note)})" if line.note else ""
        yield text + (note if _length(text + note) <= columns else "")


def _length(text: str) -> int:
    return sum(not unicodedata.combining(character) for character in text)


def _prose(text: doc.Prose) -> str:
    return "".join(p if isinstance(p, str) else _row(p.row).replace(" ", _TIE) for p in text.pieces)


def _row(row: doc.Row) -> str:
    return "".join(map(_atom, in_line(row)))


def _atom(atom: doc.Atom) -> str:
    match atom:
        case doc.Symbol(base, subscript, dotted, primes, stars):
            marks = "\N{COMBINING DOT ABOVE}" * dotted + ("″" if primes == 2 else "′" * primes)
            return base + marks + (f"_{subscript}" if subscript else "") + "*" * stars
        case doc.Digits(text, exponent):
            return text + (f"×10{str(exponent).translate(TO_SUPERSCRIPT)}" if exponent else "")
        case doc.Operator(text):
            return f" {text} " if text in ("=", "+", "−") else text or "·"
        case doc.Glyph(text):
            return text
        case doc.UnitText(text):
            return f" {text}"
        case doc.Fraction():
            return _row((atom,))
        case doc.Brackets(inner):
            return f"({_row(inner)})"
        case doc.Raised(base, exponent):
            power = _row(exponent)
            raised = power.translate(TO_SUPERSCRIPT) if power.isdecimal() else f"^({power})"
            return _atom(base) + raised
        case doc.Radical(inner):
            return f"√({_row(inner)})"
        case doc.Boxed(inner):
            return f"[ {_row(inner)} ]"
    assert_never(atom)
