"""Some students' copies, from the draw to the files. Each process of a build has one ``Press``."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from symheat.bank.pictures import Album
from symheat.bank.variants import Variant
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
from symheat.typesetting.engines import Engine, EngineError, Made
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
    #: The characters of a student's name or id that no font has.
    unprintable: dict[Seat, set[str]] = field(default_factory=dict)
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
        return self.exam.variants(self.settings.seed, student)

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
        batch = Batch()
        sources = [self._compose(seat, engine, folder, batch) for seat in seats]
        if engine:
            sheets, solutions = map(engine.make, zip(*sources, strict=True))
            for index, student in enumerate(batch.students):
                batch.students[index] = replace(
                    student,
                    sheet=_file_pdf(batch, folder, student.sheet, sheets.each[index]),
                    solution=_file_pdf(batch, folder, student.solution, solutions.each[index]),
                )
            batch.pack = _pack(sheets, folder.parent / f"pack-{seats[0].stem}.pdf")
        batch.notices = list(dict.fromkeys(batch.notices))
        return batch

    def _compose(self, seat: Seat, engine: Engine | None, folder: Path, batch: Batch) -> list[str]:
        """Draw one copy and write its ``.tex`` files. Returns the sources for the engine."""
        wordings = self.wordings(variants := self.variants(seat.id))
        batch.students.append(student := manifest.student(seat, variants))
        batch.notices += (notice for wording in wordings for notice in problems.notices(wording))
        names, sources = (student.sheet, student.solution), []
        for name, page in zip(names, self.pages(seat, wordings), strict=True):
            tex = self.templates.render(page, LATEX)
            _write(batch, folder, name, tex.encode())
            _note_missing_glyphs(batch, tex, seat, engine)
            if engine:
                markup = engine.markup
                sources.append(tex if markup is LATEX else self.templates.render(page, markup))
        return sources


def _write(batch: Batch, folder: Path, name: str, content: bytes) -> None:
    (folder / name).write_bytes(content)
    batch.files[name] = manifest.digest(content)


def _file_pdf(batch: Batch, folder: Path, tex: str, pdf: bytes | EngineError) -> str:
    """Returns the path for the manifest: the PDF's, or the ``.tex`` file's if it failed."""
    name = tex.removesuffix(".tex") + ".pdf"
    if isinstance(pdf, EngineError):
        batch.failures.append((name, str(pdf)))
        return tex
    _write(batch, folder, name, pdf)
    return name


def _pack(sheets: Made, path: Path) -> Path | None:
    good = [(pdf, None) for pdf in sheets.each if isinstance(pdf, bytes)]
    if not good:
        return None
    path.write_bytes(pdfs.two_sided([sheets.whole] if sheets.whole else good))
    return path


def _note_missing_glyphs(batch: Batch, tex: str, seat: Seat, engine: Engine | None) -> None:
    missing = {c for c in latex.placeholders(tex) if not engine or engine.lacks(c)}
    if own := missing & set(seat.name + seat.id):
        batch.unprintable[seat] = own
    if others := " ".join(sorted(missing - own)):
        more = " With --engine typst they have more." * bool(engine and engine.name == "latex")
        batch.notices.append(f"the fonts have no {others}, so the pages show a placeholder.{more}")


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
