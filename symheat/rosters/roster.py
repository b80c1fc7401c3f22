"""A class list: each student's id and name, and nothing else from the file."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from symheat.errors import SymheatError, listing, located
from symheat.rosters.headers import Header, check_columns, find_header, is_id_header, read_header
from symheat.rosters.spreadsheets import Cell, Grid, cell_text, read_grids

__all__ = ["MOST_STUDENTS", "Entry", "Roster", "id_text", "is_id_header", "read_roster"]

MOST_STUDENTS = 10_000
LONGEST_ID = 100
LONGEST_NAME = 200

Row = Sequence[Cell]

_NO_ID = re.compile(r"[-–—?.]*|n/[ad]|n\.d\.|null|#(n/[ad]|ref!|rif!|value!|valore!)", re.I)
_SUMMARY = re.compile(
    r"(points possible|punti possibili|total[ei]?|(overall )?average|media( generale)?|count)"
    r"( students?| studenti| iscritti)*[\W\d]*",
    re.I,
)
_TEST_STUDENT = re.compile(r"test student|student test|studente (di )?prova|prova studente", re.I)
_HOW = "as in --column id=Codice --column name=Allievo, or by letter, as in --column id=A."


@dataclass(frozen=True)
class Entry:
    id: str
    name: str


@dataclass(frozen=True)
class Roster:
    entries: tuple[Entry, ...]
    #: What the teacher should know about how the file was read, each a whole message.
    notices: tuple[str, ...] = ()


def read_roster(path: Path, columns: Mapping[str, str] | None = None) -> Roster:
    """``columns`` gives a header or a column letter for any of id, name, first and last."""
    columns = columns or {}
    check_columns(columns)
    with located(file=str(path)):
        grids = read_grids(path)
        grid, header = _choose(grids, columns)
        with located(
            file=f"{path}, worksheet '{cell_text(grid.name)}'" if grids[1:] else str(path)
        ):
            entries, remarks = _read(grid, header, columns)
    notices = [f"{_rows(numbers)}: {remark}" for remark, numbers in remarks.items()]
    for other in grids:
        if other is not grid and _holds_list(other, header, columns):
            notices.append(
                f"worksheet '{cell_text(other.name)}' also holds a list, and was not read. "
                f"Only the students in '{cell_text(grid.name)}' are taken."
            )
    return Roster(entries, tuple(f"{path}: {notice}" for notice in notices))


def id_text(cell: Cell) -> str:
    """The id in a cell. ``="000123"`` is how some exports keep Excel from dropping the zeros.

    >>> id_text(204817.0), id_text(" 000123 "), id_text('="000123"')
    ('204817', '000123', '000123')
    """
    text = cell_text(
        cell.replace("\u200c", "").replace("\u200d", "") if type(cell) is str else cell
    )
    guarded = re.fullmatch(r'="([^"]*)"|\'(\d+)', text)
    return (guarded[1] or guarded[2] or "").strip() if guarded else text


def _choose(grids: Sequence[Grid], columns: Mapping[str, str]) -> tuple[Grid, Header]:
    lists = [(grid, header) for grid in grids if (header := find_header(grid.rows, columns))]
    if lists:
        return min(lists, key=lambda found: _drawbacks(*found))
    if not any(_filled(row) for grid in grids for row in grid.rows):
        raise SymheatError("it is empty", "Check that this is the right file.")
    if "id" in columns:
        wanted = listing(f"'{text}'" for text in columns.values())
        raise SymheatError(f"no row has a column {wanted}", f"Name the columns {_HOW}")
    also = "".join(f" and '{text}'" for text in columns.values())
    cause = f"no row has a header for the students' ids (such as Matricola or Student ID){also}"
    raise SymheatError(cause, f"Name the columns {_HOW}")


def _drawbacks(grid: Grid, header: Header) -> tuple[bool, ...]:
    empty = not any(map(_filled, grid.rows[header.row :]))
    return empty, grid.hidden, not header.names, not header.row


def _holds_list(grid: Grid, like: Header, columns: Mapping[str, str]) -> bool:
    if header := find_header(grid.rows, columns) or find_header(grid.rows, {}):
        return any(map(_filled, grid.rows[header.row :]))
    return any(_like_student(row, like) for row in grid.rows)


def _read(
    grid: Grid, header: Header, columns: Mapping[str, str]
) -> tuple[tuple[Entry, ...], dict[str, list[int]]]:
    """The students, and each remark with the rows that it is about."""
    rows = {n: row for n, row in enumerate(grid.rows, 1) if n > header.row and _filled(row)}
    # Some rows may yet prove to be no students, but not as many again.
    _check_count(len(rows) // 2)
    _check_shape(grid, header, rows)
    remarks: dict[str, list[int]] = defaultdict(list)
    for number, row in enumerate(grid.rows[: max(header.row - 1, 0)], 1):
        if _like_student(row, header):
            remarks["left out, being above the header. Move any student below it."].append(number)
    for number, reason in list(_not_students(rows, header, columns)):
        remarks[f"left out, as {reason}."].append(number)
        del rows[number]
    if not rows:
        raise SymheatError("it lists no students", "Check that this is the right file.")
    _check_count(len(rows))
    entries = {}
    sources = _id_columns(rows.values(), header)
    for number, row in rows.items():
        column = next((column for column in sources if _id(row, column)), header.ids[0])
        entries[number] = entry = Entry(_id(row, column), _name(row, header))
        if column != header.ids[0]:
            usual, used = (cell_text(grid.rows[header.row - 1][c]) for c in (header.ids[0], column))
            remarks[f"'{usual}' is empty, so '{used}' is the id."].append(number)
        if entry.id and "\n" in str(row[column]).strip():
            remedy = "Give each student a row, and close any open quote."
            raise SymheatError("the id takes several lines", remedy, f"row {number}")
        if not entry.name:
            remarks["no name. If the file has one, use --column name=HEADER."].append(number)
    _check_entries(entries)
    if not header.row:
        remarks["taken as the first student, for no header was found."].append(min(entries))
    accented = [number for number, entry in entries.items() if not entry.name.isascii()]
    if grid.guessed_encoding and accented:
        remarks[
            f"read as '{entries[accented[0]].name}', taking the file for {grid.guessed_encoding}. "
            "If accents are wrong, save it as CSV UTF-8."
        ].append(accented[0])
    return tuple(entries.values()), remarks


def _not_students(
    rows: Mapping[int, Row], header: Header, columns: Mapping[str, str]
) -> Iterator[tuple[int, str]]:
    numbered = [n for n, row in rows.items() if re.search(r"\d", _id(row, header.ids[0]))]
    mostly_numbered = 2 * len(numbered) >= len(rows)
    for number, row in rows.items():
        id_, name = _id(row, header.ids[0]), _name(row, header)
        other_ids = any(_id(row, column) for column in header.ids[1:])
        if not (name or other_ids or any(map(str.isalnum, id_))):
            yield number, "there is neither an id nor a name"
        elif not re.search(r"\d", id_) and _repeats_header(row, number, header, columns):
            yield number, "the header is repeated there"
        elif not other_ids and _SUMMARY.fullmatch(f"{id_} {name}".strip()):
            yield number, "a total or a line of points is no student"
        elif id_.endswith("_previewuser") or (header.canvas and _is_test_student(row, header)):
            yield number, "it is the course site's test student"
        elif header.names and " " in id_ and not (name or other_ids):
            yield number, "it seems to be a note"
        elif not header.row and mostly_numbered and number < numbered[0] and (id_ or number == 1):
            yield number, "it seems to be a title or a header"


def _repeats_header(row: Row, number: int, header: Header, columns: Mapping[str, str]) -> bool:
    again = read_header(row, columns, number)
    if not again or (header.names and not again.names):
        return False
    if (again.ids[0], again.names) != (header.ids[0], header.names):
        cause = "a second list starts here, with its columns in other places"
        raise SymheatError(cause, "Join the lists under one header.", f"row {number}")
    return True


def _is_test_student(row: Row, header: Header) -> bool:
    """Canvas gives it no SIS id, and a string of hexadecimal digits for a login."""
    ids = [_id(row, column) for column in header.ids]
    login = any(re.fullmatch("[0-9a-f]{40}", id_) for id_ in ids)
    named = _TEST_STUDENT.fullmatch(_name(row, header))
    return bool(named) and (not ids[0] or login or len(ids) == 1)


def _id_columns(rows: Iterable[Row], header: Header) -> tuple[int, ...]:
    """Unless the site allows otherwise, one column serves for all, so that a gap is an error."""
    if header.spare_ids:
        return (header.ids[0], *header.spare_ids)
    return tuple(column for column in header.ids if any(_id(row, column) for row in rows))[:1]


def _id(row: Row, column: int) -> str:
    text = id_text(row[column]) if column < len(row) else ""
    return "" if _NO_ID.fullmatch(text) else text


def _name(row: Row, header: Header) -> str:
    parts = [cell_text(row[column]) for column in header.names if column < len(row)]
    if header.canvas and len(header.names) == len(parts) == 1 and "," in parts[0]:
        last, first, *suffixes = parts[0].split(",")
        parts = [first, last, *suffixes]
    return " ".join(" ".join(parts).split())


def _filled(row: Row) -> bool:
    return any(cell != "" and cell_text(cell) for cell in row)


def _like_student(row: Row, header: Header) -> bool:
    id_ = _id(row, header.ids[0])
    return bool(re.fullmatch(r"\w*\d{3}\w*|\S+@\S+", id_[:LONGEST_ID]) and _name(row, header))


def _check_count(count: int) -> None:
    if count > MOST_STUDENTS:
        raise SymheatError(f"it lists more than {MOST_STUDENTS} students", "Split the list.")


def _check_shape(grid: Grid, header: Header, rows: Mapping[int, Row]) -> None:
    if header.doubled:
        remedy = "Put the lists one under the other, or choose by letter, as in --column id=A."
        raise SymheatError("two columns have the id's header", remedy, f"row {header.row}")
    width = len(grid.rows[header.row - 1]) if header.row else None
    if wide := [number for number, row in rows.items() if width and _filled(row[width:])]:
        remedy = "Put quotes around a name that holds a comma, and give each column a header."
        raise SymheatError("there are more cells than headers", remedy, _rows(wide))


def _check_entries(entries: Mapping[int, Entry]) -> None:
    def refuse(numbers: Sequence[int], cause: str, remedy: str) -> None:
        if numbers:
            raise SymheatError(cause, remedy, _rows(numbers))

    missing = [n for n, entry in entries.items() if not entry.id]
    refuse(missing, "the id is missing", f"Fill it in, or name another column, {_HOW}")
    long = [n for n, e in entries.items() if len(e.id) > LONGEST_ID or len(e.name) > LONGEST_NAME]
    cause = f"an id has over {LONGEST_ID} characters, or a name over {LONGEST_NAME}"
    refuse(long, cause, "Shorten it.")
    rounded = [n for n, e in entries.items() if re.fullmatch(r"\d([.,]\d+)?[eE]\+\d+", e.id)]
    cause = "a spreadsheet has rounded the id, as if it were a number"
    refuse(rounded, cause, "Export the list again, or format the column as text and retype it.")
    places = defaultdict(list)
    for number, entry in entries.items():
        places[entry.id.casefold()].append(number)
    if repeated := [numbers for numbers in places.values() if len(numbers) > 1]:
        cause = f"the id '{entries[repeated[0][0]].id}' is repeated"
        if repeated[1:]:
            cause += f", and so are the ids in {_rows(sorted(n for r in repeated[1:] for n in r))}"
        refuse(repeated[0], cause, "List each student once, with an id of their own.")


def _rows(numbers: Sequence[int]) -> str:
    """Every row is named, a long run by its ends.

    >>> _rows([2, 3, 4, 7, 8])
    'rows 2 to 4, 7 and 8'
    """
    runs: dict[int, list[str]] = defaultdict(list)
    for index, number in enumerate(numbers):
        runs[number - index].append(str(number))
    short = ([f"{run[0]} to {run[-1]}"] if run[2:] else run for run in runs.values())
    return f"row{'s' if numbers[1:] else ''} {listing(part for run in short for part in run)}"
