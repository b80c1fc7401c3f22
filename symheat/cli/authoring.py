"""The commands that help to write an exercise."""

import json
from pathlib import Path
from typing import Annotated, Literal

import typer

from symheat.cli.console import AsJson, Lang, columns, show_progress
from symheat.errors import SymheatError
from symheat.schemas import schema_text

app = typer.Typer()


@app.command(epilog="Example: symheat new my-pipe.toml --geometry cylinder")
def new(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The file to write.")],
    geometry: Annotated[
        str | None, typer.Option(metavar="plane|cylinder|sphere", help="By default plane.")
    ] = None,
    copy: Annotated[
        str | None, typer.Option("--from", metavar="EXERCISE", help="Copy this one instead.")
    ] = None,
    lang: Lang = "en",
) -> None:
    """Start an exercise of your own, from a short example or from one of the bank."""
    from symheat.authoring.starting import new_exercise

    if geometry and copy:
        raise SymheatError("a copy keeps its own geometry", "Give --geometry or --from, not both.")
    path = new_exercise(file, geometry=geometry or "plane", copy=copy, language=lang)
    print(f"Wrote {path}. Edit it, then try it with 'symheat solve' and 'symheat verify'.")


@app.command(epilog="Example: symheat verify my-pipe.toml --draws 5000")
def verify(
    exercises: Annotated[
        list[str] | None,
        typer.Argument(metavar="EXERCISE", help="Or an exam file; by default the bank."),
    ] = None,
    draws: Annotated[int, typer.Option(help="Random draws of each exercise.")] = 2000,
    seconds: Annotated[
        float | None, typer.Option(help="Their time limit; by default 1 ms a draw, at least 2 s.")
    ] = None,
    strict: Annotated[bool, typer.Option("--strict", help="Fail on a warning too.")] = False,
    lang: Annotated[
        str, typer.Option(metavar="en|it", help="A language that the texts must have.")
    ] = "en",
    jobs: Annotated[
        int | None, typer.Option(help="Processes; by default one for each core.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Stress-test exercises on the corners of their ranges and on many draws."""
    from symheat.authoring import verifying

    reports = verifying.verify(
        exercises or (),
        draws=draws,
        language=lang,
        seconds=seconds,
        jobs=jobs,
        progress=show_progress,
    )
    severities = [finding.severity for report in reports for finding in report.findings]
    if as_json:
        print(json.dumps([report.to_dict() for report in reports], indent=2, ensure_ascii=False))
    else:
        counts = {kind: severities.count(kind) for kind in ("fault", "warning")}
        total, *found = (
            f"{count} {word}{'s' * (count != 1)}"
            for word, count in ({"exercise": len(reports)} | counts).items()
        )
        texts = (report.text(width=columns()) for report in reports)
        print(*texts, f"Verified {total}: {', '.join(found)}.", sep="\n\n")
    if "fault" in severities or (strict and severities):
        raise typer.Exit(1)


@app.command(epilog="Example: symheat schema exam > exam.schema.json")
def schema(
    kind: Annotated[Literal["exercise", "exam"], typer.Argument(metavar="exercise|exam")],
) -> None:
    """Print the JSON Schema with which an editor completes and checks a file."""
    print(schema_text(kind), end="")
