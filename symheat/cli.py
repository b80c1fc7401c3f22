"""The command line: arguments in, results to standard output, notices to standard error."""

import io
import json
import shutil
import sys
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Literal

import typer

import symheat
from symheat.errors import SymheatError

app = typer.Typer(
    help="Randomized heat-conduction exercises, with worked solutions derived from their physics.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Lang = Annotated[str, typer.Option(metavar="en|it", help="The language of the text.")]
Engine = Annotated[
    Literal["auto", "latex", "typst"], typer.Option(help="auto takes pdflatex if it works.")
]
Condition = Annotated[
    str | None,
    typer.Option(metavar="KIND", help="temperature (the default), flux, adiabatic or convection."),
]


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"symheat {symheat.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


@app.command("list")
def list_bank(
    topic: Annotated[str | None, typer.Option(help="Only this topic, such as radiation.")] = None,
    difficulty: Annotated[int | None, typer.Option(metavar="1|2|3", help="Only this one.")] = None,
    as_json: AsJson = False,
    lang: Lang = "en",
) -> None:
    """List the exercises of the bank: id, difficulty, title and topics."""
    listings = symheat.list_exercises(language=lang, topic=topic, difficulty=difficulty)
    if as_json:
        print(json.dumps([asdict(listing) for listing in listings], indent=2))
        return
    widest = max((len(listing.id) for listing in listings), default=0)
    for entry in listings:
        print(f"{entry.id:{widest}}  {entry.difficulty}  {entry.title} ({', '.join(entry.topics)})")


@app.command(epilog='Example: symheat solve E.III --set "s_r=20 mm" --lang it')
def solve(
    exercise: Annotated[str, typer.Argument(help="A bank id, such as E.III, or a file.")],
    seed: Annotated[
        int | None, typer.Option(help="Draw the data; without it they are nominal.")
    ] = None,
    student: Annotated[
        str | None, typer.Option(metavar="ID", help="With --seed: whose variant; by default 001.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="Change a datum; repeatable."),
    ] = None,
    as_json: AsJson = False,
    lang: Lang = "en",
) -> None:
    """Show the worked solution of an exercise."""
    given = dict(map(_setting, settings or []))
    solution = symheat.solve(exercise, seed=seed, student=student, given=given, language=lang)
    if as_json:
        print(json.dumps(solution.to_dict(), indent=2))
    else:
        print(solution.text(width=_columns()))
    _tell("note", solution.notices)


@app.command(epilog="Example: symheat build E.III E.VII --copies 30 --seed 7 --out exam")
def build(
    sources: Annotated[
        list[str],
        typer.Argument(metavar="EXAM.toml|EXERCISE...", help="An exam file, or exercises."),
    ],
    copies: Annotated[int, typer.Option(help="How many different copies.")] = 1,
    seed: Annotated[
        int | None, typer.Option(help="By default the exam file's, or else one is picked.")
    ] = None,
    lang: Annotated[
        str | None, typer.Option(metavar="en|it", help="By default the exam file's, or else en.")
    ] = None,
    engine: Engine = "auto",
    format: Annotated[Literal["pdf", "tex"], typer.Option(help="pdf writes the .tex too.")] = "pdf",
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write.")] = Path("build"),
    replace: Annotated[
        bool, typer.Option("--replace", help="Discard a build with other variants or with edits.")
    ] = False,
) -> None:
    """Write a sheet and a worked solution for each copy, and manifest.json."""
    made = symheat.build(
        sources,
        copies=copies,
        seed=seed,
        language=lang,
        engine=engine,
        format=format,
        out=out,
        replace=replace,
        progress=_count if sys.stderr.isatty() else None,
    )
    _tell("note", made.notices)
    _tell("error", made.failures)
    count = "1 copy" if copies == 1 else f"{copies} copies"
    failed = f", but {len(made.failures)} of the PDFs failed" if made.failures else ""
    print(f"Built {count} in {made.folder} with seed {made.seed}{failed}.")
    if made.failures:
        raise typer.Exit(1)


@app.command(epilog="Example: symheat derive cylinder --solid --generation --outer convection")
def derive(
    topic: Annotated[str, typer.Argument(help="A geometry, a topic, or handbook.")],
    inner: Condition = None,
    outer: Condition = None,
    generation: Annotated[bool, typer.Option("--generation", help="Uniform generation.")] = False,
    solid: Annotated[bool, typer.Option("--solid", help="A rod or a ball: no inner face.")] = False,
    format: Annotated[
        Literal["text", "tex", "pdf"] | None,
        typer.Option(help="By default text, or as --out ends."),
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="A .pdf, .tex or .txt.")] = None,
    replace: Annotated[bool, typer.Option("--replace", help="Overwrite the file.")] = False,
    engine: Engine = "auto",
    lang: Lang = "en",
) -> None:
    """Derive a temperature field or a formula, stage by stage.

    A geometry is plane, cylinder or sphere, with a condition at each face. The topics are general,
    variable-conductivity, radiation, log-mean, critical-radius, dew-point, limit-plane,
    limit-pipe-outer, limit-pipe-inner, thin-body, semi-infinite-step and semi-infinite-flux.
    handbook is all of them.
    """
    found = symheat.derive(
        topic, inner=inner, outer=outer, generation=generation, solid=solid, language=lang
    )
    if out is None and format != "pdf":
        print(found.latex() if format == "tex" else found.text(width=_columns()))
        return
    ending = {"text": ".txt", "tex": ".tex", "pdf": ".pdf", None: ""}[format]
    if out is None or (ending and (out.is_dir() or not out.suffix)):
        out = (out or Path()) / f"{topic}{ending}"
    if ending and out.suffix.lower() != ending:
        raise SymheatError(f"'{out}' does not end in {ending}", "Make --out and --format agree.")
    _tell("note", found.save(out, engine=engine, replace=replace))
    print(f"Wrote {out}.")


def _columns() -> int:
    return min(shutil.get_terminal_size((100, 24)).columns, 110)


def _setting(text: str) -> tuple[str, str]:
    name, equals, value = (part.strip() for part in text.partition("="))
    if not (name and equals and value):
        raise SymheatError(f"'{text}' is not NAME=VALUE", 'Write it like --set "s=15 cm".', "--set")
    return name, value


def _count(done: int, total: int) -> None:
    line = f"{done}/{total} copies"
    print(line if done < total else " " * len(line), end="\r", file=sys.stderr, flush=True)


def _tell(kind: str, messages: Iterable[str]) -> None:
    for message in messages:
        print(f"{kind}: {message}", file=sys.stderr)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A pipe on Windows, or the C locale, would refuse λ.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app(prog_name="symheat")
    except SymheatError as error:
        _tell("error", [str(error)])
        sys.exit(2)
