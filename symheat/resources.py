"""What ships with the package: its version, its exercises and its templates."""

from pathlib import Path

from symheat.errors import SymheatError, listing

VERSION = "0.1.0"

_PACKAGE = Path(__file__).resolve().parent


def shipped(folder: str) -> Path:
    """A wheel holds the folder inside the package; a checkout holds it at the top level."""
    installed = _PACKAGE / "_data" / folder
    return installed if installed.is_dir() else _PACKAGE.parent / folder


def language_file(code: str) -> Path:
    """The catalogue of a language's fixed phrases."""
    files = {path.stem: path for path in sorted(shipped("templates").glob("languages/*.toml"))}
    if code not in files:
        raise SymheatError(f"unknown language '{code}'", f"The languages are {listing(files)}.")
    return files[code]
