"""``grade``. docs/python.md describes it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from os import PathLike
from pathlib import Path

from symheat.bank.questions import exactly
from symheat.classroom import manifest, registers
from symheat.classroom.folder import REPLACED
from symheat.classroom.manifest import Student
from symheat.classroom.seats import Seat
from symheat.classroom.stored import open_build
from symheat.documents.languages import Language, load_language
from symheat.documents.problems import markers
from symheat.errors import SymheatError, listing, located
from symheat.gradebook import reports
from symheat.gradebook.answers import Script, match_students, read_answers, unknown_id
from symheat.gradebook.filing import FEEDBACK, file_marks
from symheat.gradebook.marks import Marked, Marker
from symheat.gradebook.reports import Query
from symheat.marking.typed import is_blank

Source = str | PathLike[str]


@dataclass(frozen=True)
class Grading:
    """A class, marked."""

    folder: Path
    #: By id, for each student who has any answer. What is unclear is not in it yet.
    totals: dict[str, float]
    queries: tuple[Query, ...]
    summary: str
    notices: tuple[str, ...]


def grade(
    folder: Source,
    answers: Source,
    *,
    follow_through: float | None = None,
    language: str | None = None,
    templates: Source | None = None,
) -> Grading:
    """Mark a filled-in ``answers.csv``, and write marks and feedback in the build's folder."""
    built, path = Path(folder), Path(answers)
    stored, exam = open_build(built)
    share = (
        exam.keys.follow_through if follow_through is None else Decimal(repr(float(follow_through)))
    )
    if share is not None and not (share.is_finite() and 0 <= share <= 1):
        raise SymheatError("it is a share of the points", "Use 0 to 1.", "--follow-through")
    phrases, notices = _language(language, stored.language, templates)
    mark = str(stored.record.get("decimal_mark") or load_language(stored.language).decimal_mark)
    marker = Marker(exam.exercises, phrases, mark, exactly(Decimal(1) if share is None else share))
    asked = {e.id: e for e in exam.exercises}
    with located(file=str(built / manifest.NAME)):
        questions = registers.in_order(
            number
            for student in stored.students
            for place, one in enumerate(student.exercises, 1)
            for number in markers(asked.get(one.id, exam.exercises[0]), str(place)).values()
        )
    scripts, remarks = read_answers(path, questions)
    with located(file=str(path)):
        owners = match_students(scripts, stored.students)
    rows = {owners[script.row].id: script for script in scripts if script.row in owners}
    handed_in = {id_: script for id_, script in rows.items() if script.answers or script.stray}
    empty = rows.keys() - handed_in.keys()
    if absent := [s.id for s in stored.students if s.enrolled and s.id in empty]:
        notices.append(
            f"{len(absent)} with an empty row, such as {absent[0]}, count as absent and have no "
            "total. For a blank script, type a dash."
        )
    with located(file=str(built / manifest.NAME)):
        marked = [
            marker.mark(s, handed_in[s.id]) if s.id in handed_in else Marked(s.id, s.name, ())
            for s in stored.students
        ]
    queries = [
        Query(s.id, "", "", unknown_id(s, stored.students)) for s in scripts if s.row not in owners
    ]
    queries += _queries(stored.students, marked, rows)
    separator = registers.separator(exam.keys.csv, mark)
    tables = {
        "marks.csv": reports.mark_rows(marked, questions),
        "review.csv": reports.query_rows(queries),
        "summary.csv": reports.summary_rows(marked),
    }
    files = {name: registers.as_csv(rows, separator) for name, rows in tables.items()}
    for one in (one for one in marked if one.marks):
        text = reports.feedback(one, str(stored.record.get("title", "")), phrases)
        files[f"{FEEDBACK}/{Seat(one.id).stem}.txt"] = text.encode()
    if any(path.resolve() == (built / name).resolve() for name in files):
        raise SymheatError("marking would overwrite this file", "Rename it.", file=str(path))
    try:
        notices += [*remarks, *file_marks(built, files)]
    except OSError as error:
        remedy = "Close marks.csv if it is open, and check the free space."
        raise SymheatError(
            f"cannot write there ({error.strerror})", remedy, file=str(built)
        ) from None
    if earlier := sorted(built.glob(f"{REPLACED}*/{manifest.NAME}")):
        notices.append(
            "this build replaced one with other variants. If these answers are from those sheets, "
            f"mark them against {listing(str(path.parent) for path in earlier)} instead."
        )
    if marker.corrected:
        notices.append(
            f"this symheat finds another key for {listing(sorted(marker.corrected))} than "
            "the one in the manifest, and has marked against its own."
        )
    totals = {one.id: float(one.total) for one in marked if one.marks}
    return Grading(
        built, totals, tuple(queries), reports.summary_text(marked, phrases), tuple(notices)
    )


def _language(
    wanted: str | None, built: str, templates: Source | None
) -> tuple[Language, list[str]]:
    try:
        return load_language(built if wanted is None else wanted, templates), []
    except SymheatError:
        if wanted or templates:
            raise
        return load_language("en"), [f"the feedback is in English; --templates supplies '{built}'."]


def _queries(
    students: Sequence[Student], marked: Sequence[Marked], scripts: Mapping[str, Script]
) -> Iterator[Query]:
    for student, one in zip(students, marked, strict=True):
        script = scripts.get(student.id)
        if not script:
            yield from [
                Query(student.id, "", "", "there is no row for this student.")
            ] * student.enrolled
        elif script.stray:
            cause = "has more cells than the header, as if a comma had split an answer."
            yield Query(student.id, "", "", f"row {script.row} {cause}")
        else:
            yield from (
                Query(one.id, m.question, m.typed, m.result.message)
                for m in one.marks
                if m.points is None
            )
            asked = {mark.question for mark in one.marks}
            for number, typed in script.answers.items():
                if number not in asked and not is_blank(typed):
                    yield Query(one.id, number, str(typed), "this sheet has no such question.")
