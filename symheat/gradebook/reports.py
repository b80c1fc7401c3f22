"""What marking tells the instructor and each student."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from symheat.classroom.registers import Cell
from symheat.documents.languages import Language
from symheat.gradebook.marks import Mark, Marked

_VERDICTS = ("correct", "follow-through", "wrong", "unclear", "blank")
_COMMONEST = 3

Rows = Iterator[Sequence[Cell]]


@dataclass(frozen=True)
class Query:
    """Something that only the instructor can settle."""

    id: str
    #: Empty where it is about a whole row.
    question: str
    typed: str
    message: str


def _number(points: Fraction | None) -> float | None:
    return None if points is None else float(points)


def mark_rows(marked: Sequence[Marked], questions: Sequence[str]) -> Rows:
    """A student with no answers has no total, and an unclear answer no points."""
    yield "id", "name", *questions, "total", "review"
    for student in marked:
        points = {mark.question: _number(mark.points) for mark in student.marks}
        unclear = " ".join(mark.question for mark in student.marks if mark.points is None)
        total = _number(student.total) if student.marks else None
        yield student.id, student.name, *map(points.get, questions), total, unclear


def query_rows(queries: Sequence[Query]) -> Rows:
    yield "id", "question", "typed", "problem"
    yield from ((query.id, query.question, query.typed, query.message) for query in queries)


def _by_question(marked: Sequence[Marked]) -> dict[tuple[str, str], list[Mark]]:
    """By exercise and symbol, as a number means another question on another sheet."""
    found = defaultdict(list)
    for student in marked:
        for mark in student.marks:
            found[mark.exercise, mark.symbol].append(mark)
    return found


def _commonest(marks: Sequence[Mark]) -> list[tuple[str, int]]:
    return Counter(m.result.mistake for m in marks if m.result.mistake).most_common(_COMMONEST)


def summary_rows(marked: Sequence[Marked]) -> Rows:
    yield "exercise", "symbol", "students", *_VERDICTS, "success", "slips"
    for (exercise, symbol), marks in _by_question(marked).items():
        counts = Counter[str](mark.result.verdict for mark in marks)
        success = round(counts["correct"] / len(marks), 3)
        slips = ", ".join(f"{slip} ({count})" for slip, count in _commonest(marks))
        yield exercise, symbol, len(marks), *(counts[v] for v in _VERDICTS), success, slips


def summary_text(marked: Sequence[Marked], language: Language) -> str:
    rows = [
        (
            exercise,
            symbol,
            language.plain(
                "grade.right",
                right=sum(m.result.verdict == "correct" for m in marks),
                of=len(marks),
            ),
            ", ".join(
                f"{language.phrases[f'slip_name.{slip}']} ({count})"
                for slip, count in _commonest(marks)
            ),
        )
        for (exercise, symbol), marks in _by_question(marked).items()
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def feedback(student: Marked, title: str, language: Language) -> str:
    def score(points: Fraction | None, worth: Fraction) -> str:
        got, of = (
            "?" if p is None else language.number(Decimal(f"{float(p):.3f}"))
            for p in (points, worth)
        )
        return f"{got}/{of}"

    lines = [title, f"{student.name} {student.id}".strip(), ""]
    for mark in student.marks:
        result = mark.result
        answer = f"{mark.symbol} = {result.read or mark.typed or '—'}"
        lines.append(f"{mark.question}  {score(mark.points, mark.worth)}  {answer}")
        lines.append(f"    {result.message}")
        if result.verdict not in ("correct", "unclear"):
            lines.append(f"    {language.plain('grade.key', value=mark.key)}")
    worth = sum((mark.worth for mark in student.marks), Fraction(0))
    lines += ["", language.plain("grade.total", score=score(student.total, worth))]
    if any(mark.points is None for mark in student.marks):
        lines.append(language.phrases["grade.pending"])
    return "\n".join(lines) + "\n"
