"""``new``: a working exercise file to start from."""

import json
import re
import tomllib
from contextlib import suppress
from os import PathLike
from pathlib import Path

from symheat.bank.catalogue import locate
from symheat.bank.files import read_toml
from symheat.errors import SymheatError, listing, located, suggest
from symheat.resources import language_file, shipped
from symheat.schemas import schema_text

#: It lies beside the exercise, so that editors find it offline and wherever the folder goes.
SCHEMA = "symheat-exercise.schema.json"

_GEOMETRIES = ("plane", "cylinder", "sphere")


def new_exercise(
    file: str | PathLike[str],
    *,
    geometry: str = "plane",
    copy: str | PathLike[str] | None = None,
    language: str = "en",
) -> Path:
    """Write a starter of one geometry, or a ``copy`` of an exercise, whose id is the file's name.

    The name gains ".toml" if it lacks it. No file is ever overwritten.
    """
    language_file(language)
    path = Path(file)
    if not path.stem.strip(". ") or not path.name.isprintable() or path.is_dir():
        raise SymheatError(f"'{file}' is not a file's name", "Give one such as my-wall.toml.")
    if path.suffix.lower() != ".toml":
        path = path.with_name(f"{path.name}.toml")
    source = _starter(geometry, language) if copy is None else locate(copy)
    original = read_toml(source)
    with located(file=str(source)):
        if "exercises" in original.data:
            raise SymheatError("this is an exam file", "Name an exercise to copy.")
        if copy is not None and original.data.get("id", source.stem) == path.stem:
            raise SymheatError(
                f"its id is '{path.stem}' too, so the two would draw alike",
                "Give the copy another name.",
            )
        text = f"#:schema ./{SCHEMA}\n{_with_id(original.text, path.stem)}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        _create(path, text)
        with suppress(FileExistsError):
            _create(path.with_name(SCHEMA), schema_text("exercise"))
    except OSError as error:
        if path.is_file() and isinstance(error, FileExistsError):
            raise SymheatError(
                "it exists already", "Choose another name.", file=str(path)
            ) from None
        cause = f"cannot write it ({error.strerror})"
        raise SymheatError(cause, "Check the path.", file=str(path)) from None
    return path


def _create(path: Path, text: str) -> None:
    with path.open("x", encoding="utf-8") as stream:
        stream.write(text)


def _starter(geometry: str, language: str) -> Path:
    if geometry not in _GEOMETRIES:
        raise SymheatError(
            f"unknown geometry '{geometry}'",
            f"{suggest(geometry, _GEOMETRIES)}The geometries are {listing(_GEOMETRIES)}.",
        )
    return shipped("templates") / "starters" / f"{geometry}.{language}.toml"


def _with_id(text: str, name: str) -> str:
    """The text is edited, and not written anew, so that its comments stay."""
    text = re.sub(r"\A#:schema.*\n", "", text)
    line, wanted = (
        f"id = {json.dumps(name, ensure_ascii=False)}",
        tomllib.loads(text) | {"id": name},
    )
    own = re.finditer(r"""(?m)^[ \t]*["']?id["']?[ \t]*=[ \t]*("[^\n]*?"|'[^\n]*?')""", text)
    edits = [text[: found.start()] + line + text[found.end() :] for found in own]
    after_format = re.sub(r"(?m)^format\b.*\n", lambda found: f"{found[0]}{line}\n", text, count=1)
    for edited in (*edits[:5], after_format, f"{line}\n{text}"):
        with suppress(tomllib.TOMLDecodeError):
            if tomllib.loads(edited) == wanted:
                return edited
    raise SymheatError("cannot change it in a copy", 'Write it on one line, as id = "…".', "id")
