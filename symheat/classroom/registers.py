"""The CSV files, written so that Excel opens them in the exam's language."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from symheat.classroom.manifest import Student

Cell = str | float | Decimal | None


def separator(wished: str | None, decimal_mark: str) -> str:
    """Excel expects semicolons wherever the comma marks decimals."""
    return ";" if wished == "semicolon" or (not wished and decimal_mark == ",") else ","


def as_csv(rows: Iterable[Sequence[Cell]], separator: str) -> bytes:
    """With semicolons go decimal commas. Without its byte-order mark, Excel would not see UTF-8."""

    def spelled(cell: Cell) -> str:
        if isinstance(cell, str):
            # A spreadsheet would run such a text as a formula.
            return f"'{cell}" if cell.startswith(("=", "+", "-", "@", "\t")) else cell
        number = "" if cell is None else f"{float(cell):.12g}"
        return number.replace(".", ",") if separator == ";" else number

    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([spelled(c) for c in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def in_order(numbers: Iterable[str]) -> list[str]:
    """Questions' numbers, such as 1a, each once."""
    return sorted(set(numbers), key=lambda n: (int(re.sub("[a-z]", "", n)), len(n), n))


def key_rows(students: Iterable[Student]) -> Iterable[Sequence[Cell]]:
    yield "id", "name", "question", "exercise", "symbol", "value", "unit", "tolerance", "points"
    for student in students:
        for e in student.key:
            yield (
                student.id,
                student.name,
                e.question,
                e.exercise,
                e.symbol,
                e.value,
                e.unit,
                e.tolerance,
                e.points,
            )


def answer_rows(students: Sequence[Student]) -> Iterable[Sequence[Cell]]:
    numbers = in_order(entry.question for student in students for entry in student.key)
    yield "id", "name", *numbers
    yield from ((student.id, student.name, *[""] * len(numbers)) for student in students)
