"""What is asked of a build, settled into an order: the exam, the seed, the seats and the engine."""

import secrets
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from os import PathLike
from pathlib import Path

from symheat.bank.parameters import whole_seed
from symheat.classroom import folder, manifest, swap
from symheat.classroom.building import Order
from symheat.classroom.copies import Press, Settings
from symheat.classroom.exam import Exam, load_exam
from symheat.classroom.manifest import Stored
from symheat.classroom.seats import Seat, spare_seats
from symheat.classroom.stored import open_build
from symheat.classroom.wishes import Wishes
from symheat.documents.languages import load_language
from symheat.errors import SymheatError, located, suggest
from symheat.typesetting.choosing import Choice, check_engine, choose_engine
from symheat.typesetting.overrides import read_overrides

Source = str | PathLike[str]
_LONGEST_WAIT = 86400


def order_build(sources: Sequence[Source], seats: Sequence[Seat], wishes: Wishes) -> Order:
    with ThreadPoolExecutor(1) as meanwhile:
        choosing = meanwhile.submit(_choose, wishes)
        exam = load_exam(sources)
    with located(file=str(exam.file.path) if exam.file and wishes.spares is None else ""):
        spares = spare_seats(exam.keys.spares if wishes.spares is None else wishes.spares, seats)
    earlier, notices = _earlier(wishes.out), []
    seed = next((seed for seed in (wishes.seed, exam.keys.seed) if seed is not None), None)
    if seed is None and earlier and not wishes.replace:
        seed = earlier.seed
        notices.append(f"the seed is that of the build in {wishes.out}; --replace picks a new one.")
    settings = Settings(
        whole_seed(secrets.randbelow(10**12) if seed is None else seed),
        language_of(exam, wishes.language, wishes.templates),
        wishes.templates,
        wishes.derivations or exam.keys.derivations,
    )
    press, choice = Press(exam, settings), choosing.result()
    return Order(press, [*seats, *spares], choice, wishes.out, earlier, wishes.replace, notices)


def order_reprint(built: Path, ids: Sequence[str], wishes: Wishes) -> Order:
    stored, exam = open_build(built)
    known = {student.id.casefold(): student for student in stored.students}
    # A spreadsheet drops the leading zeros.
    short = Counter(key.lstrip("0") for key in known)
    known = {k.lstrip("0"): one for k, one in known.items() if short[k.lstrip("0")] == 1} | known
    for name in ids:
        if name.casefold() not in known:
            hint = suggest(name, [student.id for student in stored.students])
            raise SymheatError(
                f"no student has the id '{name}'", f"{hint}key.csv lists them.", file=str(built)
            )
    if not ids or wishes.out.resolve() == built.resolve():
        raise SymheatError("a reprint needs a student, and a folder of its own", "Name both.")
    derivations = bool(stored.record.get("derivations"))
    press = Press(exam, Settings(stored.seed, stored.language, wishes.templates, derivations))
    seats = []
    for student in {(one := known[name.casefold()]).id: one for name in ids}.values():
        seats.append(Seat(student.id, student.name, student.enrolled))
        again = manifest.student(seats[-1], press.variants(student.id))
        if manifest.sheet_of(again) != manifest.sheet_of(student):
            cause = f"the data of {student.id} are not those that the seed draws"
            raise SymheatError(cause, "Restore the manifest.", file=str(built))
    return Order(press, seats, _choose(wishes), wishes.out, _earlier(wishes.out), wishes.replace)


def _choose(wishes: Wishes) -> Choice | None:
    check_engine(wishes.engine)
    if not 0 < wishes.timeout <= _LONGEST_WAIT:
        raise SymheatError(
            f"cannot wait {wishes.timeout} s", "Give a number of seconds.", "--timeout"
        )
    overrides = read_overrides(wishes.templates)
    if wishes.format == "pdf":
        return choose_engine(wishes.engine, overrides, wishes.timeout)
    if overrides.engines == ["typst"]:
        cause = f"the templates in {wishes.templates} are for Typst only"
        raise SymheatError(cause, "Make PDFs with them.", "--format tex")
    return None


def _earlier(out: Path) -> Stored | None:
    with folder.reporting(out):
        swap.recover(out, to_write=True)
        return manifest.read(
            out, f"A build would overwrite it: move it away, or {folder.ELSEWHERE}."
        )


def language_of(exam: Exam, wanted: str | None, templates: Source | None) -> str:
    if wanted is None and exam.file:
        with located("language", file=str(exam.file.path)):
            return load_language(exam.keys.language, templates).code
    return exam.keys.language if wanted is None else wanted
