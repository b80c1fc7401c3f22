"""The header of a class list: which row it is, and which columns hold the id and the name."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from symheat.errors import SymheatError, listing, suggest
from symheat.rosters.spreadsheets import Cell

ROLES = ("id", "name", "first", "last")
#: How far down a worksheet its header can be.
MOST_TITLE_ROWS = 200


@lru_cache(maxsize=4096)
def _key(cell: Cell) -> str:
    """A header without its case, accents, spaces, punctuation and remarks in brackets."""
    text = re.sub(r"(?<=.)[(\[].*?[)\]]", "", str(cell).strip()[:200])
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def _keys(headers: str) -> tuple[str, ...]:
    return tuple(map(_key, headers.split(",")))


_MOODLE_ID = _keys("ID number, codice identificativo, numero ID, numero identificativo")
_CANVAS_ID = _keys("SIS user ID, ID utente SIS")
_CANVAS_LOGIN = _keys("SIS login ID, ID login SIS, ID accesso SIS, ID di accesso SIS")
_EMAIL = _keys(
    "email address, email, mail, indirizzo email, indirizzo di posta elettronica,"
    "posta elettronica, email istituzionale, email ateneo, student email, email studente"
)
#: The best comes first.
_ID = (
    *_keys(
        "matricola, matr, n matricola, nº matricola, nr matricola, num matricola, n matr,"
        "n di matricola, numero matricola, numero di matricola, matricola studente, cod matricola,"
        "codice matricola, student ID, student number, student no, student nr, student ID number,"
        "student code, ID studente, codice studente, matriculation number, matriculation no,"
        "registration number, roll number, roll no, candidate number, Matrikelnummer, matricule"
    ),
    *_MOODLE_ID,
    *_CANVAS_ID,
    *_CANVAS_LOGIN,
    *_keys("codice persona, OrgDefinedId, ID, ID no, SID, user ID, ID utente"),
    *_keys("username, nome utente, login, login ID, NetID"),
    *_EMAIL,
    *_keys("identifier, identificativo"),
)
_FULL = _keys(
    "full name, student name, student full name, student's name, name and surname, name surname,"
    "surname and name, surname name, first name last name, last name first name,"
    "first name surname, surname first name, first and last name, last first, nominativo,"
    "nominativo studente, cognome e nome, cognome nome, nome e cognome, nome cognome,"
    "nome completo, nome studente, student, studente, studentessa, studente essa, candidate,"
    "candidato, allievo, alunno"
)
#: The whole name, unless another column holds a part of it.
_BARE = _keys("name, nome, nome studente, student name, nombre")
_FIRST = _keys(
    "first name, first names, given name, given names, forename, forenames, first,"
    "student first name, Vorname, prénom"
)
_LAST = _keys(
    "last name, surname, family name, last, student last name, student surname, cognome,"
    "cognome studente, Nachname, nom, apellidos, apellido"
)
_KNOWN = frozenset((*_ID, *_FULL, *_BARE, *_FIRST, *_LAST))


@dataclass(frozen=True)
class Header:
    #: As Excel numbers it, or 0 if the list has no header.
    row: int
    #: The columns that can hold the id, the best first. Columns count from 0.
    ids: tuple[int, ...]
    #: The columns that make up the name, in the order in which it is written.
    names: tuple[int, ...]
    #: Where a student's id is when the site lets some students have none.
    spare_ids: tuple[int, ...] = ()
    #: The id's header is there twice, as when two lists stand side by side.
    doubled: bool = False
    canvas: bool = False


def is_id_header(cell: Cell) -> bool:
    """Whether this is a usual header of a column that tells students apart.

    >>> is_id_header(" N. Matricola "), is_id_header("Codice fiscale")
    (True, False)
    """
    return _key(cell) in _ID


def check_columns(columns: Mapping[str, str]) -> None:
    for role, text in columns.items():
        if role not in ROLES:
            remedy = f"{suggest(role, ROLES)}The columns are {listing(ROLES)}."
            raise SymheatError(f"--column has no '{role}'", remedy)
        if not text.strip():
            remedy = f"Give a header or a letter, as in --column {role}=B."
            raise SymheatError(f"--column {role} is empty", remedy)
    if "name" in columns and columns.keys() & {"first", "last"}:
        raise SymheatError("--column gives the name twice", "Give name, or else first and last.")


def find_header(rows: Sequence[Sequence[Cell]], columns: Mapping[str, str]) -> Header | None:
    """The first row that heads an id and a name, or failing that an id alone."""
    top = rows[:MOST_TITLE_ROWS]
    headers = [h for n, row in enumerate(top, 1) if (h := read_header(row, columns, n))]
    for header in headers:
        if header.names:
            return header
    # A title can say "ID" too, so the id alone must have something under it.
    for header in reversed(headers):
        below = rows[header.row : header.row + 5]
        if any(str(c).strip() for row in below for c in row[header.ids[0] :][:1]):
            return header
    lettered = _chosen([""] * max(map(len, top), default=0), columns)
    if lettered and "id" in lettered:
        return Header(0, (lettered["id"],), _names([], lettered))
    return None


def read_header(row: Sequence[Cell], columns: Mapping[str, str], number: int) -> Header | None:
    """The row as a header, if it is one."""
    keys = [_key(cell) if isinstance(cell, str) else "" for cell in row]
    if not columns and _KNOWN.isdisjoint(keys):
        return None
    chosen = _chosen(row, columns)
    if chosen is None:
        return None
    canvas = bool(_where(keys, _CANVAS_ID + _CANVAS_LOGIN)) or (
        keys[:2] in (["student", "id"], ["studente", "id"])
        and bool(_where(keys, ("section", "sezione")))
    )
    names = _names(keys, chosen)
    ids = (chosen["id"],) if "id" in chosen else tuple(c for c in _ids(keys) if c not in names)
    if not ids:
        return None
    by_letter = "id" in chosen and _key(columns["id"]) != keys[ids[0]]
    if by_letter and not _heads(keys, ids[0], names, columns):
        return None
    doubled = not by_letter and keys[ids[0]] not in _EMAIL and keys.count(keys[ids[0]]) > 1
    spares: tuple[int, ...] = ()
    if keys[ids[0]] in _MOODLE_ID or canvas:
        spares = tuple(sorted(ids[1:], key=lambda column: keys[column] not in _EMAIL))
    return Header(number, ids, names, spares, doubled, canvas)


def _heads(keys: list[str], id_: int, names: Sequence[int], columns: Mapping[str, str]) -> bool:
    """A letter fits any row, so some word must show that this one is the header."""
    words = _KNOWN | {_key(text) for text in columns.values() if len(text.strip()) > 1}
    found = sum(key in words for key in keys)
    wanted = any(keys[column] in words for column in (id_, *names))
    return found > 1 or (wanted and not re.search(r"\d", keys[id_]) and keys[id_] != "")


def _chosen(row: Sequence[Cell], columns: Mapping[str, str]) -> dict[str, int] | None:
    chosen = {}
    for role, text in columns.items():
        column = _column(row, text.strip())
        if column is None:
            return None
        chosen[role] = column
    return chosen


def _column(row: Sequence[Cell], text: str) -> int | None:
    """One letter is always a column's letter; two, such as ID, only if no header reads so."""
    lettered = re.fullmatch("[A-Za-z]{1,2}", text)
    if not lettered or len(text) > 1:
        exact = [n for n, c in enumerate(row) if str(c).strip().casefold() == text.casefold()]
        loose = [n for n, c in enumerate(row) if _key(c) == _key(text) != ""]
        if exact or loose:
            return (exact or loose)[0]
    if not lettered:
        return None
    *tens, units = (ord(letter) - ord("A") for letter in text.upper())
    column = units + sum(26 * (ten + 1) for ten in tens)
    return column if column < len(row) else None


def _where(keys: list[str], headers: Sequence[str]) -> list[int]:
    return [keys.index(header) for header in headers if header in keys]


def _ids(keys: list[str]) -> list[int]:
    ids = _where(keys, _ID)
    # Blackboard has these two side by side, and is keyed on the first.
    for user, number in (("username", "studentid"), ("nomeutente", "idstudente")):
        if user in keys and keys[keys.index(user) + 1 :][:1] == [number]:
            ids.sort(key=lambda column: keys[column] != user)
    return ids


def _names(keys: list[str], chosen: Mapping[str, int]) -> tuple[int, ...]:
    if "name" in chosen:
        return (chosen["name"],)

    def free(headers: Sequence[str]) -> list[int]:
        return [column for column in _where(keys, headers) if column not in chosen.values()][:1]

    first = [chosen["first"]] if "first" in chosen else free(_FIRST)
    last = [chosen["last"]] if "last" in chosen else free(_LAST)
    bare = free(_BARE)
    if first and last:
        return (*first, *last)
    if last and bare:
        return (*bare, *last)
    if chosen.keys() & {"first", "last"}:
        return (*first, *bare, *last)
    return tuple(free(_FULL) or first + bare + last)
