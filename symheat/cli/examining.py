"""The commands that make an exam."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

import symheat
from symheat.cli.console import Derivations, Engine, Folder, Templates, pairs, show_progress, tell

if TYPE_CHECKING:
    from symheat import Build

app = typer.Typer()


@app.command(epilog="Example: symheat build exam.toml --roster class.xlsx --spares 3 --out june")
def build(
    sources: Annotated[
        list[str],
        typer.Argument(metavar="EXAM.toml|EXERCISE...", help="An exam file, or exercises."),
    ],
    copies: Annotated[
        int | None, typer.Option(help="Numbered copies, or variants on a screen.")
    ] = None,
    roster: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A class list: a copy each.")
    ] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="KEY=HEADER", help="Where its id, name, first or last name is."),
    ] = None,
    spares: Annotated[int | None, typer.Option(help="More copies, with no name.")] = None,
    seed: Annotated[
        int | None, typer.Option(help="By default the exam file's, or else one is picked.")
    ] = None,
    lang: Annotated[
        str | None, typer.Option(metavar="en|it", help="By default the exam file's, or else en.")
    ] = None,
    engine: Engine = "auto",
    format: Annotated[
        Literal["pdf", "tex", "html", "moodle"],
        typer.Option(help="pdf writes the .tex too; html is a practice page."),
    ] = "pdf",
    templates: Templates = None,
    derivations: Derivations = False,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write.")] = Path("build"),
    replace: Annotated[
        bool, typer.Option("--replace", help="Discard a build with other variants or with edits.")
    ] = False,
    jobs: Annotated[
        int | None, typer.Option(help="Processes; by default one for each core.")
    ] = None,
    timeout: Annotated[float, typer.Option(help="Seconds that an engine has for a document.")] = 60,
) -> None:
    """Write a sheet and a worked solution for each student, a pack to print, and the key."""
    made = symheat.build(
        sources,
        copies=copies,
        roster=roster,
        columns=pairs(column, "--column", "id=Codice"),
        spares=spares,
        seed=seed,
        language=lang,
        engine=engine,
        format=format,
        templates=templates,
        derivations=derivations,
        out=out,
        replace=replace,
        jobs=jobs,
        timeout=timeout,
        progress=show_progress,
    )
    _report(made, {"html": "the practice page", "moodle": "the Moodle questions"}.get(format))


@app.command(epilog="Example: symheat reprint june 204817")
def reprint(
    folder: Folder,
    students: Annotated[list[str], typer.Argument(metavar="ID...", help="Whose copies.")],
    engine: Engine = "auto",
    templates: Templates = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="By default DIR/reprint.")] = None,
) -> None:
    """Make a student's copy again, from the manifest alone."""
    _report(symheat.reprint(folder, students, engine=engine, templates=templates, out=out))


@app.command(epilog="Example: symheat templates ours")
def templates(folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to.")]) -> None:
    """Copy out the templates and the phrases, to edit and give to --templates."""
    written = symheat.copy_templates(folder)
    print(f"Wrote {len(written)} files in {folder}; any that were there are kept.")


def _report(made: "Build", what: str | None = None) -> None:
    tell("note", made.notices)
    tell("error", made.failures)
    count = "1 copy" if len(made.students) == 1 else f"{len(made.students)} copies"
    failed = f", but {len(made.failures)} of the PDFs failed" if made.failures else ""
    print(f"Built {what or count} in {made.folder} with seed {made.seed}{failed}.")
    if made.failures:
        raise typer.Exit(1)
