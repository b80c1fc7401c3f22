"""``build`` and ``reprint``. docs/python.md describes them."""

import secrets
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace as changed
from os import PathLike, fspath
from pathlib import Path
from typing import Literal

from symheat.bank.parameters import whole_seed
from symheat.classroom import folder, manifest, swap
from symheat.classroom.building import Build, Order, run_build
from symheat.classroom.copies import Press, Settings
from symheat.classroom.crew import Crew
from symheat.classroom.exam import Exam, load_exam
from symheat.classroom.manifest import Stored
from symheat.classroom.seats import Seat, spare_seats, take_seats
from symheat.classroom.stored import open_build
from symheat.documents.languages import load_language
from symheat.errors import SymheatError, located, suggest
from symheat.typesetting.choosing import Choice, check_engine, choose_engine
from symheat.typesetting.engines import TIMEOUT
from symheat.typesetting.overrides import read_overrides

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
    format: Literal["pdf", "tex"] = "pdf",
    templates: Source | None = None,
    derivations: bool = False,
    out: Source = "build",
    replace: bool = False,
    jobs: int | None = None,
    timeout: float = TIMEOUT,
    progress: Progress | None = None,
) -> Build:
    """Write sheets, solutions, the key and the manifest, from an exam file or from exercises.

    ``seed``, ``language`` and ``spares`` override the exam file's.
    ``progress`` is called with the number of copies done and their total.
    """
    if format not in ("pdf", "tex"):
        raise SymheatError(f"unknown format '{format}'", "The choices are pdf and tex.")
    seats, notices = take_seats(copies, roster, columns)
    with Crew(jobs, len(seats)) as crew, ThreadPoolExecutor(1) as meanwhile:
        choosing = meanwhile.submit(_choose, engine, format, templates, timeout)
        exam = load_exam([source] if isinstance(source, str | PathLike) else source)
        with located(file=str(exam.file.path) if exam.file and spares is None else ""):
            seats += spare_seats(exam.keys.spares if spares is None else spares, seats)
        earlier = _earlier(Path(out))
        seed = next((s for s in (seed, exam.keys.seed) if s is not None), None)
        if seed is None and earlier and not replace:
            seed = earlier.seed
            notices += (f"the seed is that of the build in {out}; --replace picks a new one.",)
        settings = Settings(
            whole_seed(secrets.randbelow(10**12) if seed is None else seed),
            _language(exam, language, templates),
            None if templates is None else fspath(templates),
            derivations or exam.keys.derivations,
        )
        order = Order(Press(exam, settings), seats, choosing.result(), Path(out), earlier, replace)
        return _run(order, crew, progress, notices)


def reprint(
    folder: Source,
    students: str | Sequence[str],
    *,
    engine: EngineName = "auto",
    templates: Source | None = None,
    out: Source | None = None,
) -> Build:
    """Make some students' copies again from a build's manifest alone, by default in ``reprint``."""
    stored, exam = open_build(Path(folder))
    known = {student.id.casefold(): student for student in stored.students}
    wanted = []
    for name in [students] if isinstance(students, str) else students:
        if name.casefold() not in known:
            hint = suggest(name, [student.id for student in stored.students])
            raise SymheatError(
                f"no student has the id '{name}'", f"{hint}key.csv lists them.", file=fspath(folder)
            )
        wanted.append(known[name.casefold()])
    wanted = list({student.id: student for student in wanted}.values())
    target = Path(folder, "reprint") if out is None else Path(out)
    if not wanted or target.resolve() == Path(folder).resolve():
        raise SymheatError("a reprint needs a student, and a folder of its own", "Name both.")
    own = None if templates is None else fspath(templates)
    press = Press(
        exam, Settings(stored.seed, stored.language, own, bool(stored.record.get("derivations")))
    )
    seats = [Seat(student.id, student.name, student.enrolled) for student in wanted]
    for seat, student in zip(seats, wanted, strict=True):
        if manifest.sheet_of(manifest.student(seat, press.variants(seat.id))) != manifest.sheet_of(
            student
        ):
            raise SymheatError(
                f"the data of {seat.id} are not those that the seed draws",
                "Restore the manifest.",
                file=fspath(folder),
            )
    order = Order(
        press,
        seats,
        _choose(engine, "pdf", templates, TIMEOUT),
        target,
        _earlier(target),
        out is None,
    )
    with Crew(None, len(seats)) as crew:
        return _run(order, crew, None, ())


def _choose(engine: str, format: str, templates: Source | None, timeout: float) -> Choice | None:
    check_engine(engine)
    if not 0 < timeout <= 86400:
        raise SymheatError(f"cannot wait {timeout} s", "Give a number of seconds.", "--timeout")
    overrides = read_overrides(templates)
    if format == "pdf":
        return choose_engine(engine, overrides, timeout)
    if overrides.engines == ["typst"]:
        raise SymheatError(
            f"the templates in {templates} are for Typst only",
            "Make PDFs with them.",
            "--format tex",
        )
    return None


def _earlier(out: Path) -> Stored | None:
    with folder.reporting(out):
        swap.recover(out, to_write=True)
        return manifest.read(
            out, f"A build would overwrite it: move it away, or {folder.ELSEWHERE}."
        )


def _language(exam: Exam, wanted: str | None, templates: Source | None) -> str:
    if wanted is None and exam.file:
        with located("language", file=str(exam.file.path)):
            return load_language(exam.keys.language, templates).code
    return exam.keys.language if wanted is None else wanted


def _run(order: Order, crew: Crew, progress: Progress | None, notices: Sequence[str]) -> Build:
    with folder.reporting(order.folder):
        made = run_build(order, crew, progress or (lambda done, total: None))
    first = (*notices, order.choice.notice if order.choice else "", *order.press.language.notices)
    return changed(made, notices=(*filter(None, first), *made.notices))
