"""Some students' copies, from the draw to the files. Each process of a build has one ``Press``."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from symheat.bank.pictures import Album
from symheat.bank.variants import Variant, draw
from symheat.classroom import manifest
from symheat.classroom.exam import Exam, restore_exam
from symheat.classroom.front import read_front
from symheat.classroom.manifest import Student
from symheat.classroom.seats import Seat
from symheat.documents import problems, theory
from symheat.documents.document import Holder, Page
from symheat.documents.languages import load_language
from symheat.documents.wording import Wording
from symheat.errors import located
from symheat.quantities.units import read_unit
from symheat.typesetting import latex, pdfs
from symheat.typesetting.choosing import Choice
from symheat.typesetting.engines import Engine, EngineError
from symheat.typesetting.overrides import read_overrides
from symheat.typesetting.templating import LATEX, Templates

KINDS = ("sheets", "solutions")


@dataclass(frozen=True)
class Settings:
    seed: int
    language: str
    templates: str | None
    derivations: bool


@dataclass
class Batch:
    """What came of some seats."""

    students: list[Student] = field(default_factory=list)
    #: The SHA-256 of each file, by its path inside the build.
    files: dict[str, str] = field(default_factory=dict)
    #: Each PDF that could not be made, and why.
    failures: list[tuple[str, str]] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    #: Their sheets, ready for a two-sided printer.
    pack: Path | None = None


class Press:
    def __init__(self, exam: Exam, settings: Settings) -> None:
        self.exam = exam
        self.settings = settings
        self.templates = Templates(read_overrides(settings.templates))
        self.language = load_language(settings.language, settings.templates)
        album = exam.file.album if exam.file else Album(None)
        models = [exercise.model for exercise in exam.exercises]
        with located(file=str(exam.file.path) if exam.file else ""):
            self.front = read_front(exam.keys, album, models, self.language)
        albums = [album, *(exercise.file.album for exercise in exam.exercises)]
        #: What the documents load.
        self.files = dict(self.templates.overrides.files)
        self.files |= {p.name: p.content for a in albums for p in map(a, list(a.contents))}

    def variants(self, student: str) -> list[Variant]:
        seed = self.settings.seed
        return [
            draw(exercise, seed, student) for exercise in self.exam.exercises_for(seed, student)
        ]

    def pages(self, seat: Seat, wordings: Sequence[Wording]) -> tuple[Page, Page]:
        worked = [problems.worked(wording, str(n)) for n, wording in enumerate(wordings, 1)]
        points = (q.points for wording in wordings for q in wording.exercise.questions.values())
        total = self.language.points(sum(points, Decimal(0)))
        holder = Holder(seat.id, seat.name, seat.enrolled, total)
        sheet = Page("sheet", self.language, self.front, holder, [one.problem for one in worked])
        models = (wording.posed.model for wording in wordings if self.settings.derivations)
        chapters = theory.derivations(models, self.language)
        return sheet, replace(
            sheet, kind="solution", exercises=worked, derivations=chapters, seed=self.settings.seed
        )

    def wordings(self, variants: Sequence[Variant]) -> list[Wording]:
        return [Wording(variant, self.language) for variant in variants]

    def make(self, seats: Sequence[Seat], engine: Engine | None, folder: Path) -> Batch:
        batch, sources, records = Batch(), {kind: list[str]() for kind in KINDS}, []
        for seat in seats:
            wordings = self.wordings(variants := self.variants(seat.id))
            records.append(manifest.student(seat, variants))
            batch.notices += (
                notice for wording in wordings for notice in problems.notices(wording)
            )
            for kind, page in zip(KINDS, self.pages(seat, wordings), strict=True):
                tex = self.templates.render(page, LATEX)
                _write(batch, folder, f"{kind}/{seat.stem}.tex", tex.encode())
                batch.notices += _missing_glyphs(tex, seat, engine)
                if engine:
                    same = engine.markup is LATEX
                    sources[kind].append(
                        tex if same else self.templates.render(page, engine.markup)
                    )
        for kind in KINDS if engine else ():
            assert engine
            made = engine.make(sources[kind])
            for seat, pdf in zip(seats, made.each, strict=True):
                if isinstance(pdf, EngineError):
                    batch.failures.append((f"{kind}/{seat.stem}.pdf", str(pdf)))
                else:
                    _write(batch, folder, f"{kind}/{seat.stem}.pdf", pdf)
            good = [(pdf, None) for pdf in made.each if isinstance(pdf, bytes)]
            if kind == "sheets" and good:
                batch.pack = folder.parent / f"pack-{seats[0].stem}.pdf"
                batch.pack.write_bytes(pdfs.two_sided([made.whole] if made.whole else good))
        for record in records:
            paths = (path.removesuffix(".tex") + ".pdf" for path in (record.sheet, record.solution))
            sheet, solution = (pdf if pdf in batch.files else None for pdf in paths)
            batch.students.append(
                replace(record, sheet=sheet or record.sheet, solution=solution or record.solution)
            )
        batch.notices = list(dict.fromkeys(batch.notices))
        return batch


def _write(batch: Batch, folder: Path, name: str, content: bytes) -> None:
    (folder / name).write_bytes(content)
    batch.files[name] = manifest.digest(content)


def _missing_glyphs(tex: str, seat: Seat, engine: Engine | None) -> list[str]:
    missing = {c for c in latex.placeholders(tex) if not engine or engine.lacks(c)}
    own = missing & set(seat.name + seat.id)
    whose = f" for {seat.name} ({seat.id})"
    return [
        f"the fonts have no {' '.join(sorted(some))}, so the pages{where} show a placeholder."
        for some, where in ((missing - own, ""), (own, whose))
        if some
    ]


class Remote:
    """A press in another process. It gets the exam as a manifest would keep it."""

    def __init__(self) -> None:
        read_unit("K")  # Pint loads while the parent reads the exam.
        self._open = ExitStack()

    def open(
        self, stored: Mapping[str, Any], settings: Settings, choice: Choice | None, folder: Path
    ) -> None:
        self.press, self.folder = Press(restore_exam(stored), settings), folder
        self.engine = self._open.enter_context(choice.start(folder.parent)) if choice else None
        if self.engine:
            self.engine.provide(self.press.files)

    def make(self, seats: Sequence[Seat]) -> Batch:
        return self.press.make(seats, self.engine, self.folder)

    def close(self) -> None:
        self._open.close()
