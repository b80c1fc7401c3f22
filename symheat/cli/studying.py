"""The commands that show an exercise or a derivation."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Literal

import typer

import symheat
from symheat.cli.console import (
    AsJson,
    Derivations,
    Engine,
    Exercise,
    Lang,
    Seed,
    Settings,
    Student,
    Templates,
    columns,
    pairs,
    tell,
)
from symheat.errors import SymheatError

app = typer.Typer()

Condition = Annotated[
    str | None,
    typer.Option(metavar="KIND", help="temperature (the default), flux, adiabatic or convection."),
]


@app.command("list", epilog="Example: symheat list --topic radiation --lang it")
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
    exercise: Exercise,
    seed: Seed = None,
    student: Student = None,
    settings: Settings = None,
    as_json: AsJson = False,
    derivations: Derivations = False,
    figures: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write the figures there, as SVG.")
    ] = None,
    lang: Lang = "en",
    templates: Templates = None,
) -> None:
    """Show the worked solution of an exercise."""
    solution = symheat.solve(
        exercise,
        seed=seed,
        student=student,
        given=pairs(settings, "--set", '"s=15 cm"'),
        language=lang,
        derivations=derivations,
        templates=templates,
    )
    if figures:
        _save_figures(solution.figures(), figures)
    if as_json:
        print(json.dumps(solution.to_dict(), indent=2))
    else:
        print(solution.text(width=columns()))
    tell("note", solution.notices)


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
    templates: Templates = None,
) -> None:
    """Derive a temperature field or a formula, stage by stage.

    A geometry is plane, cylinder or sphere, with a condition at each face. The topics are general,
    variable-conductivity, radiation, log-mean, critical-radius, dew-point, limit-plane,
    limit-pipe-outer, limit-pipe-inner, thin-body, semi-infinite-step and semi-infinite-flux.
    handbook is all of them.
    """
    found = symheat.derive(
        topic,
        inner=inner,
        outer=outer,
        generation=generation,
        solid=solid,
        language=lang,
        templates=templates,
    )
    if out is None and format != "pdf":
        print(found.latex() if format == "tex" else found.text(width=columns()))
        return
    ending = {"text": ".txt", "tex": ".tex", "pdf": ".pdf", None: ""}[format]
    if out is None or (ending and (out.is_dir() or not out.suffix)):
        out = (out or Path()) / f"{topic}{ending}"
    if ending and out.suffix.lower() != ending:
        raise SymheatError(f"'{out}' does not end in {ending}", "Make --out and --format agree.")
    tell("note", found.save(out, engine=engine, replace=replace))
    print(f"Wrote {out}.")


def _save_figures(figures: Mapping[str, str], folder: Path) -> None:
    """An SVG that symheat did not draw is never overwritten."""
    paths = {folder / f"{name}.svg": text for name, text in figures.items()}
    try:
        for path in paths:
            if path.exists() and b'role="img"><title>' not in path.read_bytes()[:300]:
                raise SymheatError("it already exists", "Choose another folder.", file=str(path))
        folder.mkdir(parents=True, exist_ok=True)
        for path, text in paths.items():
            path.write_text(text, encoding="utf-8")
    except OSError as error:
        raise SymheatError(
            f"cannot write there ({error.strerror})", "Choose another folder.", file=str(folder)
        ) from None
    tell("note", [f"wrote {', '.join(path.name for path in paths) or 'no figure'} in {folder}."])
