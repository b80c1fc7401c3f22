"""Users' TOML files, however they were saved."""

import codecs
import re
import tomllib
import unicodedata
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any

from symheat.bank.pictures import Album
from symheat.errors import SymheatError, located

FORMAT = 1
MAX_BYTES = 1_000_000
MAX_PLACEHOLDERS = 2000

#: tomllib takes minutes over a key of many thousand parts.
_DEEP_KEY = re.compile(
    r"""(?m)(?:^|[{,])[ \t\[]*+(?:(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
    r"[ \t]*+\.[ \t]*+){20}"
)


@dataclass(frozen=True)
class TomlFile:
    path: Path
    text: str
    data: dict[str, Any]
    album: Album = field(compare=False, repr=False)


def read_toml(path: Path) -> TomlFile:
    with located(file=str(path)):
        return parse_toml(path, read_text_file(path), Album(path.parent))


def parse_toml(path: Path, text: str, album: Album) -> TomlFile:
    if text.count("{{") > MAX_PLACEHOLDERS:
        raise SymheatError(
            f"it has more than {MAX_PLACEHOLDERS} placeholders", "Shorten its texts."
        )
    data = _tables(text)
    _check_format(data.get("format"))
    return TomlFile(path, text, data, album)


def read_tables(path: Path) -> dict[str, Any]:
    """A TOML file that states no format."""
    return _tables(read_text_file(path))


def _tables(text: str) -> dict[str, Any]:
    """Decimals are kept as typed, so that 0.1 is never 0.1000000000000000055."""
    if found := _DEEP_KEY.search(text):
        line = text.count("\n", 0, found.start()) + 1
        raise SymheatError("a key has more than 20 parts", "Check its dots.", f"line {line}")
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise _not_toml(str(error), text) from None


def read_text_file(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            raw = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise SymheatError(f"cannot read it ({error.strerror})", "Check the path.") from None
    if len(raw) > MAX_BYTES:
        raise SymheatError("it is larger than 1 MB", "Check that this is the right file.")
    if not (wide := _wide_encoding(raw)):
        _check_one_encoding(raw)
    for encoding in (wide,) if wide else ("utf-8-sig", "cp1252"):
        try:
            return re.sub(r"\r\n?", "\n", raw.decode(encoding))
        except UnicodeError:
            continue
    raise SymheatError("it is not a text file", "Save it as UTF-8 text.")


def _wide_encoding(raw: bytes) -> str | None:
    """With no byte-order mark, UTF-16 shows in the zero half of its first character."""
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if len(raw) > 1 and raw[:2].count(0) == 1:
        return "utf-16-le" if raw[0] else "utf-16-be"
    return None


def _check_one_encoding(raw: bytes) -> None:
    """One stray byte must not turn all the rest of a UTF-8 file into Windows-1252 gibberish."""
    text = raw.decode(errors="replace")
    broken = text.count("\ufffd") - raw.count("\ufffd".encode())
    if 0 < broken <= len(re.findall("[^\0-\x7f\ufffd]", text)):
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise SymheatError(
            "a character is not in UTF-8, as the others are",
            "Type it again, and save the file as UTF-8.",
            f"line {line}",
        )


def _not_toml(message: str, text: str) -> SymheatError:
    cause, _, place = message.partition(" (at ")
    remedy = "Check the quotes, commas and brackets there: a value with a unit needs quotes."
    at = re.match(r"line (\d+), column (\d+)", place)
    line = text.split("\n")[int(at[1]) - 1] if at else ""
    rest = line[int(at[2]) - 1 :] if at else ""
    if rest.startswith("```"):
        remedy = "Remove the lines of ``` that were copied with it."
    elif rest.startswith(tuple("“”„‘’«")):
        remedy = 'Type straight "quotes": a word processor has made these curly.'
    elif rest and unicodedata.category(rest[0]) in ("Zs", "Cf") and rest[0] != " ":
        remedy = f"Delete the invisible {unicodedata.name(rest[0]).lower()} there."
    elif comma := re.search(r"=\s*(-?[0-9]+),([0-9]+)\s*(?:[,}#]|$)", line):
        remedy = f"A bare number takes a decimal point: write {comma[1]}.{comma[2]}."
    elif "overwrite" in cause or "twice" in cause or "Duplicate" in cause:
        remedy = "Each name and each [table] may appear only once."
    elif "initial character for a key" in cause or "inline table" in cause:
        remedy = "Keep each { … } on one line, with no comma before its closing brace."
    elif "\\" in cause or "hex value" in cause:
        remedy = "Write a backslash as \\\\, or put the text in 'single quotes'."
    return SymheatError(f"not valid TOML ({cause[:100]})", remedy, place.rstrip(")"))


def _check_format(version: object) -> None:
    if type(version) is not int or version < 1:
        cause = "the file does not state its format" if version is None else "not a format number"
        cause = "the format is in quotes" if isinstance(version, str) else cause
        raise SymheatError(cause, f"Make its first line: format = {FORMAT}", "format")
    if version > FORMAT:
        raise SymheatError(
            f"the file is in format {version}, and this symheat reads up to format {FORMAT}",
            "Upgrade symheat.",
            "format",
        )
