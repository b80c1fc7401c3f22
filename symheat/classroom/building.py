"""A build: every student's sheet and solution, and the manifest."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

from symheat.bank.text import in_language, printable
from symheat.bank.variants import Variant, draw
from symheat.classroom import folder, manifest
from symheat.classroom.exam import Exam
from symheat.classroom.manifest import Student
from symheat.documents import latex, problems
from symheat.documents.engines import Engine, EngineError
from symheat.documents.languages import Language
from symheat.documents.templating import LATEX, Page, render
from symheat.documents.wording import Wording
from symheat.resources import VERSION


@dataclass(frozen=True)
class Build:
    """What a build made."""

    folder: Path
    seed: int
    #: "latex" or "typst"; None where only ``.tex`` files were asked for.
    engine: str | None
    students: tuple[Student, ...]
    #: One message for each PDF that could not be made.
    failures: tuple[str, ...]
    notices: tuple[str, ...]


@dataclass(frozen=True)
class Order:
    exam: Exam
    students: Sequence[str]
    seed: int
    language: Language
    engine: Engine | None
    folder: Path
    replace: bool

    @property
    def title(self) -> str:
        if self.exam.title is None:
            return self.language.phrases["page.title"]
        return " ".join(printable(in_language(self.exam.title, self.language.code)).split())


@dataclass(frozen=True)
class _Outcome:
    student: Student
    files: dict[str, str]
    failures: list[str]
    notices: list[str]


def run_build(order: Order, progress: Callable[[int, int], None]) -> Build:
    variants = {
        student: [
            draw(e, order.seed, student) for e in order.exam.exercises_for(order.seed, student)
        ]
        for student in order.students
    }
    students = [_student(student, own, order.engine) for student, own in variants.items()]
    planned = {
        name for s in students for path in (s.sheet, s.solution) for name in (path, _tex(path))
    }
    with folder.reporting(order.folder):
        replaced = folder.check_room(order.folder, students, planned, replace=order.replace)
        with folder.staging(order.folder, replaced) as stage:
            outcomes = []
            for outcome in _map(order, lambda s: _write(order, s, variants[s.id], stage), students):
                outcomes.append(outcome)
                progress(len(outcomes), len(students))
            (stage / manifest.NAME).write_bytes(_manifest(order, outcomes).encode())
    return Build(
        folder=order.folder,
        seed=order.seed,
        engine=order.engine.name if order.engine else None,
        students=tuple(outcome.student for outcome in outcomes),
        failures=tuple(failure for outcome in outcomes for failure in outcome.failures),
        notices=tuple(dict.fromkeys(notice for outcome in outcomes for notice in outcome.notices)),
    )


def _student(student: str, variants: Sequence[Variant], engine: Engine | None) -> Student:
    name = f"{student}.{'pdf' if engine else 'tex'}"
    assignments = tuple(map(manifest.assignment, variants))
    return Student(student, "", f"sheets/{name}", f"solutions/{name}", assignments)


def _tex(path: str) -> str:
    return path.removesuffix(".pdf").removesuffix(".tex") + ".tex"


def _map(
    order: Order, work: Callable[[Student], _Outcome], students: Sequence[Student]
) -> Iterator[_Outcome]:
    if order.engine and order.engine.concurrent:
        with ThreadPoolExecutor(os.cpu_count()) as threads:
            yield from threads.map(work, students)
    else:
        yield from map(work, students)


def _write(order: Order, student: Student, variants: Sequence[Variant], stage: Path) -> _Outcome:
    wordings = [Wording(variant, order.language) for variant in variants]
    worked = [problems.worked(wording, str(number)) for number, wording in enumerate(wordings, 1)]
    sheet = Page("sheet", order.language, order.title, student.id, [w.problem for w in worked])
    solution = replace(sheet, kind="solution", exercises=worked, seed=order.seed)
    contents: dict[str, bytes] = {}
    failures, paths = [], []
    for page, path in ((sheet, student.sheet), (solution, student.solution)):
        tex = render(page, LATEX)
        contents[_tex(path)] = tex.encode()
        try:
            if order.engine:
                contents[path] = order.engine.pdf(page, tex)
        except EngineError as error:
            failures.append(f"{order.folder / path}: {error}. Its .tex is there to inspect.")
        paths.append(path if path in contents else _tex(path))
    for path, content in contents.items():
        (stage / path).parent.mkdir(exist_ok=True)
        (stage / path).write_bytes(content)

    notices = [notice for wording in wordings for notice in problems.notices(wording)]
    lacks = order.engine.lacks if order.engine else latex.lacks
    if missing := sorted(filter(lacks, solution.characters())):
        notices.append(f"the fonts have no {' '.join(missing)}, so the pages show a placeholder.")
    files = {path: folder.digest(content) for path, content in contents.items()}
    return _Outcome(replace(student, sheet=paths[0], solution=paths[1]), files, failures, notices)


def _manifest(order: Order, outcomes: Sequence[_Outcome]) -> str:
    settings = {
        "symheat": VERSION,
        "title": order.title,
        "language": order.language.code,
        "seed": order.seed,
        "engine": order.engine.name if order.engine else None,
    }
    return manifest.manifest_text(
        settings,
        [outcome.student for outcome in outcomes],
        {exercise.id: exercise.file.text for pool in order.exam.pools for exercise in pool},
        {path: digest for outcome in outcomes for path, digest in outcome.files.items()},
    )
