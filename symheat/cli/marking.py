"""The commands that judge answers."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import symheat
from symheat.cli.console import (
    AsJson,
    Exercise,
    Folder,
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

if TYPE_CHECKING:
    from symheat.checking import Check, Checker

app = typer.Typer()

_MOST_SHOWN = 20


@app.command(epilog='Example: symheat check E.III "Q=1.15 kW" T_is=21.2')
def check(
    exercise: Exercise,
    answers: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME=ANSWER]...", help="With none, you are asked for each."),
    ] = None,
    seed: Seed = None,
    student: Student = None,
    settings: Settings = None,
    steps: Annotated[
        bool, typer.Option("--steps", help="List the values that you can check.")
    ] = False,
    as_json: AsJson = False,
    lang: Lang = "en",
    templates: Templates = None,
) -> None:
    """Judge your answers, and say where the work may have gone wrong."""
    from symheat.checking import Checker
    from symheat.solving import worded

    given = pairs(settings, "--set", '"s=15 cm"')
    checker = Checker(*worded(exercise, seed, student, given, lang, templates))
    if steps:
        print("\n".join(checker.steps()))
        return
    checked = checker.check(_typed(answers) if answers else _asked(checker, quietly=as_json))
    if as_json:
        print(json.dumps(checked.to_dict(), indent=2))
    elif answers:
        _show(checked)
    if checked.first_astray and not as_json:
        print(checker.wording.language.plain("check.first_astray", name=checked.first_astray))
    tell("note", checked.notices)


def _typed(words: list[str]) -> dict[str, str]:
    """A unit typed without quotes comes as a word of its own."""
    found: dict[str, str] = {}
    for word in words:
        name, equals, answer = (part.strip() for part in word.partition("="))
        if equals and name and name not in found:
            found[name] = answer
        elif found and not equals:
            found[[*found][-1]] += f" {word}"
        else:
            cause = f"{name} is answered twice" if name in found else f"'{word}' is not NAME=ANSWER"
            raise SymheatError(cause, 'Write each once, like "Q=1.15 kW".')
    return found


def _asked(checker: "Checker", *, quietly: bool) -> dict[str, str]:
    """With JSON to print, the questions go to standard error."""
    out, answers = sys.stderr if quietly else sys.stdout, {}
    print(checker.statement(columns()), file=out)
    for name, (question, prompt) in checker.prompts(columns()).items():
        print(f"\n{question}", file=out)
        while True:
            print(prompt, end="", file=out, flush=True)
            line = sys.stdin.readline()
            print(end="" if sys.stdin.isatty() and line else "\n", file=out)
            answers[name] = line.strip()
            result = checker.check(answers).results[name]
            print(f"   {f'{result.read}: ' * bool(result.read)}{result.message}", file=out)
            if result.verdict != "unclear" or not sys.stdin.isatty():
                break
    return answers


def _show(checked: "Check") -> None:
    for name, result in checked.results.items():
        print(f"{name}{f' = {result.read}' * bool(result.read)}: {result.message}")


@app.command(epilog="Example: symheat grade june june/answers.csv --follow-through 0.5")
def grade(
    folder: Folder,
    answers: Annotated[Path, typer.Argument(help="The filled-in answers.csv, or a spreadsheet.")],
    follow_through: Annotated[
        float | None,
        typer.Option(metavar="SHARE", help="Its credit, 0 to 1; by default the exam file's, or 1."),
    ] = None,
    lang: Annotated[
        str | None, typer.Option(metavar="en|it", help="By default the build's.")
    ] = None,
    templates: Templates = None,
) -> None:
    """Mark a class: write marks.csv, each student's feedback and a summary."""
    made = symheat.grade(
        folder, answers, follow_through=follow_through, language=lang, templates=templates
    )
    print(
        f"{made.summary}\n" * bool(made.summary)
        + f"Marked {len(made.totals)} in {made.folder / 'marks.csv'}."
    )
    tell("note", made.notices)
    for query in made.queries[:_MOST_SHOWN]:
        typed = f"'{query.typed}'" * bool(query.typed)
        tell(
            "review",
            [f"{' '.join(filter(None, (query.id, query.question, typed)))}: {query.message}"],
        )
    if made.queries:
        tell(
            "note",
            [f"{len(made.queries)} to settle, in {made.folder / 'review.csv'}; not counted."],
        )
