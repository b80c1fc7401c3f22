"""``build`` and ``reprint``. docs/python.md describes them."""

from collections.abc import Callable, Mapping, Sequence
from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from symheat.classroom.crew import Crew
from symheat.classroom.seats import take_seats
from symheat.classroom.wishes import Wishes
from symheat.errors import SymheatError

if TYPE_CHECKING:
    from symheat.classroom.building import Build

Source = str | PathLike[str]
Progress = Callable[[int, int], None]
EngineName = Literal["auto", "latex", "typst"]


def build(
    source: Source | Sequence[Source],
    *,
    copies: int | None = None,
    roster: Source | None = None,
    columns: Mapping[str, str] | None = None,
    spares: int | None = None,
    seed: int | None = None,
    language: str | None = None,
    engine: EngineName = "auto",
    format: Literal["pdf", "tex", "html", "moodle"] = "pdf",
    templates: Source | None = None,
    derivations: bool = False,
    out: Source = "build",
    replace: bool = False,
    jobs: int | None = None,
    timeout: float = 60,
    progress: Progress | None = None,
) -> "Build":
    """Write sheets, solutions, the key and the manifest, from an exam file or from exercises.

    ``seed``, ``language`` and ``spares`` override the exam file's.
    ``progress`` is called with the number of copies done and their total.
    """
    if format not in ("pdf", "tex", "html", "moodle"):
        raise SymheatError(
            f"unknown format '{format}'", "The choices are pdf, tex, html and moodle."
        )
    sources = [source] if isinstance(source, str | PathLike) else source
    own = None if templates is None else fspath(templates)
    wishes = Wishes(
        Path(out), engine, format, own, spares, seed, language, derivations, replace, timeout
    )
    if format in ("html", "moodle"):
        from symheat.online.building import build_online

        if roster or spares or derivations:
            cause = "a class list, spare copies and derivations are for paper"
            raise SymheatError(
                cause, "Use --copies for the number of variants.", f"--format {format}"
            )
        return build_online(sources, copies, wishes, progress or (lambda done, total: None))
    seats, notices = take_seats(copies, roster, columns)
    with Crew(jobs, len(seats)) as crew:
        # Only now, so that the other processes load SymPy while this one does.
        from symheat.classroom import building, orders

        return building.run_build(
            orders.order_build(sources, seats, wishes), crew, progress, notices
        )


def reprint(
    folder: Source,
    students: str | Sequence[str],
    *,
    engine: EngineName = "auto",
    templates: Source | None = None,
    out: Source | None = None,
) -> "Build":
    """Make some students' copies again from a build's manifest alone, by default in ``reprint``."""
    from symheat.classroom import building, orders

    ids = [students] if isinstance(students, str) else students
    target = Path(folder, "reprint") if out is None else Path(out)
    own = None if templates is None else fspath(templates)
    wishes = Wishes(target, engine, templates=own, replace=out is None)
    with Crew(None, len(ids)) as crew:
        return building.run_build(orders.order_reprint(Path(folder), ids, wishes), crew, None, ())
