"""The students' answers, from a filled-in ``answers.csv`` however it was saved."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from symheat.classroom.manifest import Student
from symheat.errors import SymheatError, listing, located, suggest
from symheat.rosters.roster import id_text, is_id_header
from symheat.rosters.spreadsheets import Cell, Grid, cell_text, read_grids

_MOST_TITLE_ROWS = 50
_NAMES = ("name", "nome")


@dataclass(frozen=True)
class Script:
    """One row of answers."""

    row: int
    #: As typed.
    id: str
    name: str
    #: By the number of the question.
    answers: dict[str, Cell]
    #: What stands in the row beyond its headers, where a decimal comma may have split an answer.
    stray: bool


def read_answers(path: Path, questions: Sequence[str]) -> tuple[list[Script], list[str]]:
    """The rows, and any notices."""
    with located(file=str(path)):
        tables = [(grid, row) for grid in read_grids(path) if (row := _header(grid, questions))]
        if not tables:
            raise SymheatError(
                f"no row has the headers id and {questions[0]}",
                "Fill in the answers.csv of this build, and keep its first row.",
            )
        filled = [
            (g, row) for g, row in tables if any(s.answers for s in _scripts(g, row, questions))
        ]
        if len(filled) > 1:
            names = listing(f"'{grid.name}'" for grid, _ in filled)
            raise SymheatError(f"the worksheets {names} all hold answers", "Put them on one.")
        grid, row = (filled or tables)[0]
        headers = [_question(cell) for cell in grid.rows[row - 1]]
        if twice := [name for name in questions if headers.count(name) > 1]:
            raise SymheatError(f"two columns are headed {twice[0]}", "Keep one.", f"row {row}")
        if absent := [name for name in questions if name not in headers]:
            raise SymheatError(
                f"no column is headed {listing(absent)}",
                "Add it, even if empty; or check that the file belongs to this build.",
                f"row {row}",
            )
        extra = [
            name for name in headers if re.fullmatch("[0-9]+[a-z]+", name) and name not in questions
        ]
        notices = [f"{path}: no sheet has a question {listing(extra)}."] * bool(extra)
        return _scripts(grid, row, questions), notices


def match_students(scripts: Sequence[Script], students: Sequence[Student]) -> dict[int, Student]:
    """By row. Letter case may differ, and a spreadsheet may have dropped the leading zeros."""
    exact = {student.id.casefold(): student for student in students}
    loose: dict[str, list[Student]] = {}
    for student in students:
        loose.setdefault(_loose(student.id), []).append(student)
    found: dict[int, Student] = {}
    rows: dict[str, int] = {}
    for script in scripts:
        alike = loose.get(_loose(script.id), [])
        if known := exact.get(script.id.casefold()) or (alike[0] if len(alike) == 1 else None):
            if known.id in rows:
                raise SymheatError(
                    f"rows {rows[known.id]} and {script.row} are both {known.id}", "Keep one."
                )
            found[script.row], rows[known.id] = known, script.row
    return found


def unknown_id(script: Script, students: Sequence[Student]) -> str:
    """A sentence for the instructor."""
    named = [s.id for s in students if script.name and s.name.casefold() == script.name.casefold()]
    hint = (
        f"Did you mean '{named[0]}'? "
        if named
        else suggest(script.id, [s.id for s in students[:2000]])
    )
    return f"no copy has this id, so row {script.row} is not marked. {hint}".rstrip()


def _loose(id_: str) -> str:
    plain = id_.removeprefix("'").casefold()
    return (
        re.sub(r"[.,]0+$", "", plain).lstrip("0")
        if re.fullmatch(r"[0-9]+([.,]0+)?", plain)
        else plain
    )


def _question(cell: Cell) -> str:
    """ "1a", even from "1A (W)"."""
    text = cell_text(cell).casefold()
    found = re.match(r"([0-9]+) ?([a-z]{1,2})\b", text)
    return found[1] + found[2] if found else text


def _header(grid: Grid, questions: Sequence[str]) -> int | None:
    for number, row in enumerate(grid.rows[:_MOST_TITLE_ROWS], 1):
        if any(map(is_id_header, row)) and any(_question(cell) in questions for cell in row):
            return number
    return None


def _scripts(grid: Grid, header: int, questions: Sequence[str]) -> list[Script]:
    cells = grid.rows[header - 1]
    headers = [_question(cell) for cell in cells]
    id_column = (
        headers.index("id") if "id" in headers else list(map(is_id_header, cells)).index(True)
    )
    width = max(index for index, name in enumerate(headers) if name) + 1
    scripts = []
    for number, row in enumerate(grid.rows[header:], header + 1):
        tidy = [cell_text(cell) if isinstance(cell, str) else cell for cell in row]
        named = dict(zip(headers, tidy, strict=False))
        answers = {name: named[name] for name in questions if named.get(name, "") != ""}
        id_ = id_text(row[id_column]) if id_column < len(row) else ""
        name = next((cell_text(named[key]).removeprefix("'") for key in _NAMES if key in named), "")
        # In a text file every row has as many separators as the header, unless one was typed.
        longer = not grid.name and len(row) > len(cells)
        if id_ or answers:
            scripts.append(
                Script(number, id_, name, answers, longer or any(c != "" for c in tidy[width:]))
            )
    return scripts
