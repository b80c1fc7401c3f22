"""Users' tables as rows of cells, whatever saved them and whatever they are called."""

import codecs
import io
import json
import re
import subprocess
import sys
import unicodedata
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby, islice
from pathlib import Path

from symheat.errors import SymheatError, located

MAX_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 100_000_000
MAX_ROWS = 100_000
MAX_CELLS = 5_000_000
MAX_SECONDS = 20

#: A float only where a workbook stored a true number.
Cell = str | float

_SEPARATORS = "\t;|,"  # On a tie the first wins: names and numbers are full of commas.
_CODE_PAGES = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "MS-DOS 850"}
_RESAVE = "Open it in a spreadsheet program, and save the table alone as .xlsx or CSV UTF-8."
# The joiners U+200C and U+200D are not here: Persian and Indic names are spelt with them.
_UNSEEN = re.compile(
    r"\x1b\[[0-9;]{0,20}m|"  # A terminal's colours.
    "[\0-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\xad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060-\u206f"
    "\ufeff\ufffe\uffff]"
)

# On a damaged file, or one with a cell in a far corner, calamine can exhaust the memory and abort
# the interpreter, which no `except` catches. So it gets a process of its own.
_WORKBOOK_READER = f"""
import contextlib, io, json, sys
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum
with contextlib.suppress(ImportError, ValueError, OSError):
    import resource
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
grids, cells = [], 0
for tab in (tab for tab in book.sheets_metadata if tab.typ == SheetTypeEnum.WorkSheet):
    sheet = book.get_sheet_by_name(tab.name)
    bottom, right = sheet.end or (0, 0)
    cells += (bottom + 1) * (right + 1)
    if bottom >= {MAX_ROWS} or cells > {MAX_CELLS}:
        raise MemoryError
    rows = sheet.to_python(skip_empty_area=False)
    rows = [[float(c) if type(c) in (int, float) else str(c) for c in row] for row in rows]
    grids.append((tab.name, rows, tab.visible != SheetVisibleEnum.Visible))
print(json.dumps(grids))
"""


@dataclass(frozen=True)
class Grid:
    #: The worksheet's name, or "" for a text file.
    name: str
    #: ``rows[0]`` is row 1 in Excel, blank or not. The rows of a text file can differ in length.
    rows: Sequence[Sequence[Cell]]
    hidden: bool = False
    #: The code page that a text file seemed to be in, if it was not Unicode.
    guessed_encoding: str = ""


def read_grids(path: Path) -> list[Grid]:
    """Each worksheet of an xlsx, xls or ods workbook, or the one table of a text file."""
    with located(file=str(path)):
        try:
            with path.open("rb") as stream:
                raw = stream.read(MAX_BYTES + 1)
        except OSError as error:
            raise SymheatError(f"cannot read it ({error.strerror})", "Check the path.") from None
        if len(raw) > MAX_BYTES:
            raise SymheatError("it is larger than 20 MB", "Check that this is the right file.")
        if raw.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
            return _worksheets(raw)
        text, guess = _decode(raw)
        return [Grid("", _table(text), guessed_encoding=guess)]


def cell_text(cell: Cell) -> str:
    """A cell on one line, in NFC, without control characters or overrides of direction."""
    if not isinstance(cell, str):
        return f"{cell:.15g}"
    # Normalizing takes quadratic time, and no name or answer is this long.
    return unicodedata.normalize("NFC", " ".join(_UNSEEN.sub("", cell).split())[:2000])


def _worksheets(raw: bytes) -> list[Grid]:
    # An xls is no archive, and a damaged archive is reported below.
    broken = (zipfile.BadZipFile, NotImplementedError, ValueError)
    with suppress(*broken), zipfile.ZipFile(io.BytesIO(raw)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise SymheatError("it unpacks to more than 100 MB", _RESAVE)
    command = [sys.executable, "-P", "-c", _WORKBOOK_READER]
    try:
        done = subprocess.run(command, input=raw, capture_output=True, timeout=MAX_SECONDS)
    except subprocess.TimeoutExpired:
        raise SymheatError(f"it did not open in {MAX_SECONDS} seconds", _RESAVE) from None
    if done.returncode == 0:
        return [Grid(*sheet) for sheet in json.loads(done.stdout.splitlines()[-1])]
    if b"ImportError" in done.stderr or b"ModuleNotFoundError" in done.stderr:
        raise SymheatError("python-calamine is needed to read it", "Install symheat again.")
    if b"PasswordError" in done.stderr or "EncryptedPackage".encode("utf-16-le") in raw:
        raise SymheatError("it is locked with a password", "Save a copy without one.")
    if re.search(b"MemoryError|memory allocation|limit exceeded", done.stderr):
        raise SymheatError("it has too many rows or columns, or is damaged", _RESAVE)
    raise SymheatError("it is damaged, or is not an xlsx, xls or ods workbook", _RESAVE)


def _decode(raw: bytes) -> tuple[str, str]:
    """The text, and the name of its encoding if that is a guess."""
    encoding = _unicode_form(raw)
    text = _text(raw, encoding)
    binary = text.count("\0") > 2 + len(text) // 1000
    if binary or re.match(r"\s*(%PDF|\{\\rtf|<[?!a-zA-Z][^\n]*>)", text[:1000]):
        raise SymheatError("it is neither a workbook nor a table in plain text", _RESAVE)
    with suppress(UnicodeError):
        raw.decode(encoding)
        return text, ""
    # One stray byte must not turn all the rest of a UTF-8 file into Windows-1252 gibberish.
    sound = len(text) - len(text.encode("ascii", "ignore")) - text.count("\ufffd")
    if encoding != "utf-8" or text.count("\ufffd") <= sound:
        line = text.count("\n", 0, text.find("\ufffd")) + 1
        cause = f"a character is not in {encoding.upper()}, as the others are"
        raise SymheatError(cause, "Type it again, and save as CSV UTF-8.", f"line {line}")
    raw = raw.removeprefix(codecs.BOM_UTF8)
    page = _code_page(raw)
    return _text(raw, page), _CODE_PAGES[page]


def _text(raw: bytes, encoding: str) -> str:
    text = raw.decode(encoding, "replace").lstrip("\ufeff").rstrip("\0\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _unicode_form(raw: bytes) -> str:
    """By the byte-order mark, or else by where the zero bytes of ASCII characters fall."""
    forms = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
    for form in forms:
        if raw.startswith("\ufeff".encode(form)):
            return form
    head = raw[:4000].rstrip(b"\0")
    if head.count(0) <= len(head) // 8:
        return "utf-8"
    return max(forms, key=lambda form: len(re.findall("[ -~]", head.decode(form, "ignore"))))


def _code_page(raw: bytes) -> str:
    """The one that spells the likeliest words: a class list is too short for statistics."""
    words = [word for word in re.findall(rb"[A-Za-z\x80-\xff]{1,50}", raw) if not word.isascii()]
    words = list(dict.fromkeys(words))[:1000]
    odd = {page: [_oddity(w.decode(page, "replace")) for w in words] for page in _CODE_PAGES}
    best = min(odd, key=lambda page: sum(odd[page]))
    if sum(oddity >= 1 for oddity in odd[best]) > max(1, len(words) / 3):
        raise SymheatError("its encoding is neither Unicode nor Western European", _RESAVE)
    return best


def _oddity(word: str) -> float:
    """1 or more for what nobody writes, such as "JosŽ" or "Niccol˜"; a little for the unusual."""
    marks = "’‘´\xa0°ºª–—“”«»€£²³·…"
    shape = "".join(
        "." if c in marks else "A" if c.isupper() else "a" if c.islower() else "?" for c in word
    )
    wrong = len(re.findall(r"\?|aA|AAa|a\.a", shape)) + bool(re.search("[^\0-\x7f]{4}", word))
    return wrong + 0.3 * len(re.findall("[^a-zàáâäãåæçèéêëìíîïñòóôöõøùúûüß]", word.lower()))


def _table(text: str) -> list[list[str]]:
    # Excel does not show this line, so it has no row number.
    if stated := re.match(r'"?sep=([^\n"])"?[\t;|, ]*\n', text, re.IGNORECASE):
        text = text[stated.end() :]
    # Excel can pad a file with a million empty rows.
    end = text.find("\n", len(text.rstrip(_SEPARATORS + " \n")))
    text = text if end < 0 else text[:end]
    separator = stated[1] if stated else max(_SEPARATORS, key=lambda s: _fit(text[:100_000], s))
    if text.count("\n") >= MAX_ROWS or text.count(separator) > MAX_CELLS:
        raise SymheatError("it has too many rows or columns", "Check that this is the right file.")
    rows = []
    for number, (cells, closed) in enumerate(_records(text, separator), 1):
        if not closed:
            cause = 'a quote (") opens here and does not close in this row'
            raise SymheatError(cause, "Close it, or remove it.", f"row {number}")
        rows.append(cells)
    return rows


def _fit(text: str, separator: str) -> float:
    """The true separator splits a long run of rows, the header included, and splits them alike."""
    rows = [row for row, _ in islice(_records(text, separator), 500) if "".join(row).strip()]
    split = [len(list(run)) for wide, run in groupby(len(row) > 1 for row in rows) if wide]
    alike = [len(list(run)) for width, run in groupby(map(len, rows)) if width > 1]
    prose = separator == "," and 2 * text.count(", ") > text.count(",")
    return (max(split, default=0) + max(alike, default=0)) / (1.5 if prose else 1)


def _records(text: str, separator: str) -> Iterator[tuple[list[str], bool]]:
    """Each row, and whether its quotes close. The csv module lets an open one swallow rows."""
    stop = re.escape(separator)
    pad = "" if separator == " " else " *"
    field = re.compile(rf'(?:{pad}"([^"]*(?:""[^"]*)*)"{pad}|([^{stop}\n]*))({stop}|\n|\Z)')
    cells: list[str] = []
    start, above, closed = 0, 0, True
    for match in field.finditer(text):
        quoted, bare, end = match.groups()
        cells.append(bare if quoted is None else quoted.replace('""', '"'))
        if bare and bare.lstrip().startswith('"') and bare.count('"') % 2:
            closed = False
        if end != separator:
            # Two stray quotes pair up into one cell, whose lines are each as wide as a row.
            lines = text[start : match.start(3)].split("\n")
            if sum(line.count(separator) + 1 in (len(cells), above) for line in lines) > 1:
                closed &= not any("\n" in cell and separator in cell for cell in cells)
            yield cells, closed
            cells, start, above, closed = [], match.end(), len(cells), True
        if not end:
            return
