"""The command line: arguments in, results to standard output, notices to standard error."""

import gc
import io
import sys
from typing import Annotated

import typer

import symheat
from symheat.children import collect_less
from symheat.cli import authoring, examining, marking, studying
from symheat.cli.console import tell
from symheat.errors import SymheatError

app = typer.Typer(
    help="Randomized heat-conduction exercises, with worked solutions derived from their physics.",
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.add_typer(studying.app)
app.add_typer(examining.app)
app.add_typer(marking.app)
app.add_typer(authoring.app)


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


def main() -> None:
    collect_less()
    for stream in (sys.stdout, sys.stderr):
        # A pipe on Windows, or the C locale, would refuse λ.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app(prog_name="symheat")
    except SymheatError as error:
        tell("error", [str(error)])
        sys.exit(2)
    finally:
        gc.freeze()  # or the interpreter would sift all of SymPy on its way out
