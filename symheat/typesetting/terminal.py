"""A worked solution or a derivation as plain Unicode text."""

import textwrap
import unicodedata
from collections.abc import Iterator
from functools import partial
from typing import assert_never

from symheat.documents import document as doc
from symheat.documents.fitting import break_lines
from symheat.documents.languages import Language
from symheat.notation import atoms
from symheat.notation.formulas import in_line
from symheat.notation.prose import Centred, Emphasis, Items, Math, Picture, Piece, Prose, prose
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
        text = prose(question.text, " [", question.symbol, f"{unit}]")
        find += wrap(text, f"  {question.marker}) ", "     ")
    sections = {
        "data": data,
        "find": find,
        "assumptions": list(wrap(worked.assumptions)),
        "solution": _steps(worked.steps, columns),
        "comment": list(wrap(worked.comment)),
    }
    lines = _heading(problem, heading, columns)
    for key, body in sections.items():
        lines += ["", language.phrases[f"page.{key}"], *body] if body else []
    return "\n".join(line.rstrip() for line in lines).replace(_TIE, " ")


def problem_text(problem: doc.Problem, heading: str, columns: int) -> str:
    """All that a sheet gives, but for the sketch and the questions."""
    lines = _heading(problem, heading, columns)
    lines += ["", *_wrap(problem.supplement, "", "", columns=columns)] * bool(problem.supplement)
    for table in problem.tables:
        pairs = "; ".join(f"{_row(a.row)}{_TIE}→{_TIE}{_row(b.row)}" for a, b in table.columns)
        names = prose(*table.headings, between=" → ")
        lines += [
            "",
            *_wrap(prose(table.caption, "\n", names, ": ", pairs), "", "", columns=columns),
        ]
    return "\n".join(lines).replace(_TIE, " ")


def prompt(question: doc.Question, columns: int) -> tuple[str, str]:
    """Its text, and what stands before the answer."""
    text = "\n".join(_wrap(question.text, f"{question.marker}) ", "   ", columns=columns))
    unit = f" [{question.unit}]" * bool(question.unit)
    return text.replace(_TIE, " "), f"   {_row(question.symbol.row)}{unit} = "


def _heading(problem: doc.Problem, heading: str, columns: int) -> list[str]:
    title = _prose(problem.title)
    statement = _wrap(problem.statement, "", "", columns=columns)
    return [title if title == heading else f"{heading}  {title}", "", *statement]


def chapter_text(chapter: doc.Chapter, columns: int) -> str:
    title = _wrap(prose(chapter.number, chapter.title, between="  "), "", "", columns=columns)
    lines = [*title, "", *_steps(chapter.steps, columns)]
    return "\n".join(line.rstrip() for line in lines).replace(_TIE, " ")


def plain(text: Prose) -> str:
    return _prose(text).replace(_TIE, " ")


def _wrap(text: Prose, first: str = "  ", later: str = "  ", *, columns: int) -> Iterator[str]:
    for paragraph in _prose(text).split("\n"):
        yield from textwrap.wrap(
            paragraph,
            columns,
            initial_indent=first,
            subsequent_indent=later + " " * 4 * paragraph.startswith(_TIE),
            break_long_words=False,
            break_on_hyphens=False,
        )


def _steps(steps: tuple[doc.Paragraph, ...], columns: int) -> list[str]:
    lines: list[str] = []
    for step in steps:
        marker = f"{step.marker})" if step.marker else ""
        lead = prose(step.heading, ".") if step.heading else ""
        lines += [""] * bool(lines)
        lines += _wrap(prose(marker, lead, step.text, between=" "), columns=columns)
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


def _prose(text: Prose) -> str:
    return "".join(map(_piece, text.pieces)).strip("\n").replace("\n\n", "\n")


def _piece(piece: Piece) -> str:
    match piece:
        case str():
            return piece.replace("\u00a0", _TIE)
        case Math(row):
            return _row(row).replace(" ", _TIE)
        case Emphasis(inner):
            return _prose(inner)
        case Items(items, numbered):
            marks = (f"{number}." if numbered else "•" for number in range(1, len(items) + 1))
            lines = (f"{_TIE * 2}{m} {_prose(item)}" for m, item in zip(marks, items, strict=True))
            return "\n" + "\n".join(lines) + "\n"
        case Centred(row):
            return f"\n{_TIE * 4}{_piece(Math(row))}\n"
        case Picture():
            return f"\n[{piece.description or '▣'}]\n"
    assert_never(piece)


def _row(row: atoms.Row) -> str:
    flat, spelled = in_line(row), ""
    for before, atom in zip((None, *flat), flat, strict=False):
        # A function's name would run into its neighbour, as in "ln 2".
        apart = any(isinstance(one, atoms.Glyph) and len(one.text) > 1 for one in (before, atom))
        part = _atom(atom)
        spelled += " " * (apart and spelled[-1:].isalnum() and part[:1].isalnum()) + part
    return spelled


def _atom(atom: atoms.Atom) -> str:
    match atom:
        case atoms.Symbol(base, subscript, dotted, primes, stars):
            marks = "\N{COMBINING DOT ABOVE}" * dotted + ("″" if primes == 2 else "′" * primes)
            return base + marks + (f"_{subscript}" if subscript else "") + "*" * stars
        case atoms.Digits(text, exponent):
            return text + (f"×10{str(exponent).translate(TO_SUPERSCRIPT)}" if exponent else "")
        case atoms.Operator(text):
            return (text or "·") if text in "·/" else f" {text} "
        case atoms.Glyph(text) | atoms.Words(text):
            return text
        case atoms.UnitText(text):
            return f" {text}"
        case atoms.Fraction():
            return _row((atom,))
        case atoms.Brackets(inner):
            return f"({_row(inner)})"
        case atoms.Raised(base, exponent):
            return _atom(atoms.Scripts((base,), (), exponent))
        case atoms.Scripts(base, below, above):
            index, power = _row(below), _row(above)
            raised = power.translate(TO_SUPERSCRIPT) if power.isdecimal() else f"^({power})"
            return _row(base) + f"_({index})" * bool(index) + raised * bool(power)
        case atoms.Accent(mark, inner):
            spelled = _row(inner)
            return spelled[:1] + atoms.ACCENTS[mark] + spelled[1:]
        case atoms.Radical(inner):
            return f"√({_row(inner)})"
        case atoms.Boxed(inner):
            return f"[ {_row(inner)} ]"
    assert_never(atom)
