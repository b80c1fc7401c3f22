"""The options that commands share, and how they speak."""

import shutil
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Literal

import typer

from symheat.errors import SymheatError

Exercise = Annotated[str, typer.Argument(help="A bank id, such as E.III, or a file.")]
Folder = Annotated[Path, typer.Argument(metavar="DIR", help="The folder of a build.")]
Seed = Annotated[int | None, typer.Option(help="Draw the data; without it they are nominal.")]
Student = Annotated[
    str | None, typer.Option(metavar="ID", help="With --seed: whose variant; by default 001.")
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Change a datum; repeatable."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Lang = Annotated[str, typer.Option(metavar="en|it", help="The language of the text.")]
Engine = Annotated[
    Literal["auto", "latex", "typst"], typer.Option(help="auto takes pdflatex if it works.")
]
Templates = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Your own templates or phrases.")
]
Derivations = Annotated[
    bool, typer.Option("--derivations", help="Add the derivation of each field used.")
]
_BAR = 30


def columns() -> int:
    return min(shutil.get_terminal_size((100, 24)).columns, 110)


def pairs(texts: Iterable[str] | None, option: str, example: str) -> dict[str, str]:
    found = {}
    for text in texts or ():
        name, equals, value = (part.strip() for part in text.partition("="))
        if not (name and equals and value):
            raise SymheatError(
                f"'{text}' is not NAME=VALUE", f"Write it like {option} {example}.", option
            )
        found[name] = value
    return found


def show_progress(done: int, total: int) -> None:
    if sys.stderr.isatty():
        filled = _BAR * done // total
        line = f"[{'#' * filled}{'-' * (_BAR - filled)}] {done}/{total}"
        print(line if done < total else " " * len(line), end="\r", file=sys.stderr, flush=True)


def tell(kind: str, messages: Iterable[str]) -> None:
    for message in messages:
        print(f"{kind}: {message}", file=sys.stderr)
