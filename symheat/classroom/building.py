"""A build: every student's sheet and solution, the pack to print, the key and the manifest."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from symheat.classroom import folder, manifest, registers, swap
from symheat.classroom.copies import KINDS, Batch, Press
from symheat.classroom.crew import Crew
from symheat.classroom.manifest import Stored, Student
from symheat.classroom.seats import Seat
from symheat.errors import listing
from symheat.resources import VERSION
from symheat.typesetting import pdfs, terminal
from symheat.typesetting.choosing import Choice, try_templates
from symheat.typesetting.engines import FILES, Engine, Pdflatex

PACK, KEY = "print.pdf", "key.csv"
#: How many students a notice names, and how many notices there are of one kind.
_MOST_NAMED, _MOST_ALIKE = 10, 5


@dataclass(frozen=True)
class Build:
    """What a build made."""

    folder: Path
    seed: int
    #: "latex" or "typst"; None where no PDF was asked for.
    engine: str | None
    students: tuple[Student, ...]
    #: One message for each PDF that could not be made.
    failures: tuple[str, ...]
    notices: tuple[str, ...]


@dataclass(frozen=True)
class Order:
    press: Press
    seats: Sequence[Seat]
    choice: Choice | None
    folder: Path
    #: The build that is already there.
    earlier: Stored | None
    replace: bool
    notices: Sequence[str] = ()


def run_build(
    order: Order, crew: Crew, progress: Callable[[int, int], None] | None, notices: Sequence[str]
) -> Build:
    with folder.reporting(order.folder):
        made = _made(order, crew, progress or (lambda done, total: None))
    engine = order.choice.notice if order.choice else ""
    settings = (*order.press.exam.notices(), *order.press.language.notices)
    every = (*notices, *order.notices, engine, *settings, *made.notices)
    return replace(made, notices=tuple(dict.fromkeys(filter(None, every))))


def _made(order: Order, crew: Crew, progress: Callable[[int, int], None]) -> Build:
    press, out, choice = order.press, order.folder, order.choice
    _differs(order, [])
    own = folder.own_files(out, order.earlier, replace=order.replace)
    folder.check_room(out, _planned(order), own)
    with swap.staging(out) as new:
        files = _shared_files(press, new)
        with choice.start(new.parent) if choice else nullcontext() as engine:
            choice = _tried(order, engine)
            opening = press.exam.stored(), press.settings, choice, new
            batches = crew.run(
                order.seats,
                lambda some: press.make(some, engine, new),
                opening,
                engine.batch if engine else Engine.batch,
                progress,
            )
        students = tuple(student for batch in batches for student in batch.students)
        differs = _differs(order, students)
        notices = [notice for batch in batches for notice in batch.notices]
        files |= {name: digest for batch in batches for name, digest in batch.files.items()}
        if packs := [batch.pack for batch in batches if batch.pack]:
            pdfs.join(packs, new / PACK)
            files[PACK] = manifest.file_digest(new / PACK)
        # Answers may have been typed in, and files saved here, while the build ran.
        own = folder.own_files(out, order.earlier, replace=order.replace)
        for name, content in _registers(order, students, own, notices):
            (new / name).write_bytes(content)
            files[name] = manifest.digest(content)
        folder.check_room(out, files, own)
        if differs:
            notices += _keep_for_marking(out, new, own)
        _write_manifest(order, students, files, new)
        swap.swap_in(new, out, own)
    notices += (*_unprintable(batches), *_twins(students))
    return Build(
        folder=out,
        seed=press.settings.seed,
        engine=choice.name if choice else None,
        students=students,
        failures=tuple(_failures(out, batches)),
        notices=tuple(notices),
    )


def _differs(order: Order, students: Sequence[Student]) -> bool:
    """Whether the earlier build has other variants: an error, unless it is to be replaced."""

    def drawn(student: str) -> Student:
        return manifest.student(Seat(student), order.press.variants(student))

    differs = bool(order.earlier and folder.has_other_variants(order.earlier, students, drawn))
    if order.earlier and differs and not order.replace:
        raise folder.printed_already(order.folder, order.earlier)
    return differs


def _planned(order: Order) -> Iterator[str]:
    endings = ("tex", "pdf") if order.choice else ("tex",)
    for kind in KINDS:
        yield from (f"{kind}/{seat.stem}.{ending}" for seat in order.seats for ending in endings)
        yield from (f"{kind}/{FILES}/{name}" for name in order.press.files)
    yield from (KEY, PACK) if order.choice else (KEY,)


def _shared_files(press: Press, new: Path) -> dict[str, str]:
    """Beside the sheets and beside the solutions, so that either folder compiles alone."""
    files = {}
    for kind in KINDS:
        (new / kind).mkdir()
        for name, content in press.files.items():
            (new / kind / FILES).mkdir(exist_ok=True)
            (new / kind / FILES / name).write_bytes(content)
            files[f"{kind}/{FILES}/{name}"] = manifest.digest(content)
    return files


def _tried(order: Order, engine: Engine | None) -> Choice | None:
    press, seat, choice = order.press, order.seats[0], order.choice
    if not (engine and choice):
        return None
    engine.provide(press.files)
    if press.templates.overrides.engines:
        pages = press.pages(seat, press.wordings(press.variants(seat.id)))
        sources = [press.templates.render(page, engine.markup) for page in pages]
        choice = try_templates(choice, engine, press.templates.overrides, sources)
    if isinstance(engine, Pdflatex):
        engine.together = choice.together
    return choice


def _registers(
    order: Order, students: Sequence[Student], own: set[str], notices: list[str]
) -> Iterator[tuple[str, bytes]]:
    press = order.press
    separator = registers.separator(press.exam.keys.csv, press.language.decimal_mark)
    yield KEY, registers.as_csv(registers.key_rows(students), separator)
    names = (folder.ANSWERS, folder.BLANK_ANSWERS)
    free = next((name for name in names if name in own or not (order.folder / name).exists()), None)
    if free != folder.ANSWERS:
        blank = f"; a blank one is {free}" if free else ""
        notices.append(f"{order.folder / folder.ANSWERS} has been filled in, and is kept{blank}.")
    if free:
        yield free, registers.as_csv(registers.answer_rows(students), separator)


def _keep_for_marking(out: Path, new: Path, own: set[str]) -> list[str]:
    """Answers and marks mean nothing without the variants that they belong to."""
    names = (folder.ANSWERS, folder.BLANK_ANSWERS, folder.MARKS)
    if not any(name not in own and (out / name).exists() for name in names):
        return []
    name = next(name for n in count(1) if not (out / (name := f"{folder.REPLACED}{n}")).exists())
    (new / name).mkdir()
    (new / name / manifest.NAME).write_bytes((out / manifest.NAME).read_bytes())
    return [
        f"the answers or marks in {out} belong to the variants that were replaced. "
        f"To mark them, give {out / name} to 'symheat grade'."
    ]


def _write_manifest(
    order: Order, students: Sequence[Student], files: dict[str, str], new: Path
) -> None:
    press = order.press
    head = {
        "symheat": VERSION,
        "title": terminal.plain(press.front.title),
        "language": press.language.code,
        "decimal_mark": press.language.decimal_mark,
        "seed": press.settings.seed,
        "engine": order.choice.name if order.choice else None,
        "derivations": press.settings.derivations,
    }
    with (new / manifest.NAME).open("w", encoding="ascii", newline="\n") as file:
        file.writelines(manifest.lines(head, students, {**press.exam.stored(), "files": files}))


def _failures(out: Path, batches: Sequence[Batch]) -> Iterator[str]:
    for batch in batches:
        for name, error in batch.failures:
            absent = f", and {PACK} lacks it" * name.startswith("sheets/")
            yield f"{out / name}: {error}. Its .tex is there to inspect{absent}."


def _unprintable(batches: Sequence[Batch]) -> Iterator[str]:
    seats = [pair for batch in batches for pair in batch.unprintable.items()]
    if len(seats) > _MOST_ALIKE:
        ids = _some([seat.id for seat, _ in seats])
        yield f"the fonts lack characters in the names of {ids}, whose pages show a placeholder."
        return
    for seat, missing in seats:
        yield (
            f"the fonts have no {' '.join(sorted(missing))}, "
            f"so the pages for {seat.name} ({seat.id}) show a placeholder."
        )


def _twins(students: Sequence[Student]) -> Iterator[str]:
    alike = defaultdict(list)
    for student in students:
        alike[manifest.sheet_of(student, ordered=False)].append(student.id)
    groups = [ids for ids in alike.values() if len(ids) > 1]
    told = [f"{_some(ids)} have the same sheet." for ids in groups[:_MOST_ALIKE]]
    if len(groups) > _MOST_ALIKE:
        sharing = sum(map(len, groups))
        told.append(f"in all, {sharing} copies share a sheet, in {len(groups)} groups.")
    yield from told[:-1]
    yield from (f"{last} Widen the ranges, or add an exercise." for last in told[-1:])


def _some(ids: Sequence[str]) -> str:
    more = len(ids) - _MOST_NAMED
    return listing([*ids[:_MOST_NAMED], f"{more} more"] if more > 1 else ids)
