"""What the command line does, as functions. docs/python.md describes them."""

import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from symheat.bank import variants
from symheat.bank.catalogue import locate
from symheat.bank.exercise import load_exercise
from symheat.classroom.building import Build, Order, run_build
from symheat.classroom.exam import load_exam
from symheat.classroom.manifest import Quantity, assignment
from symheat.documents import problems
from symheat.documents.document import Worked
from symheat.documents.engines import check_engine, choose_engine
from symheat.documents.languages import Language, load_language
from symheat.documents.terminal import solution_text
from symheat.documents.wording import Wording
from symheat.documents.working import PrintedStep, printed_steps
from symheat.errors import SymheatError

MOST_COPIES = 10_000

Source = str | PathLike[str]


@dataclass(frozen=True)
class Solution:
    """One variant of an exercise, solved."""

    id: str
    given: dict[str, Quantity]
    answers: dict[str, Quantity]
    steps: tuple[PrintedStep, ...]
    notices: tuple[str, ...]
    chosen: dict[str, str]
    _worked: Worked = field(repr=False)
    _language: Language = field(repr=False)

    def text(self, *, width: int = 100) -> str:
        """The worked solution as plain text."""
        return solution_text(self._worked, self._language, self.id, max(width, 40))

    def to_dict(self) -> dict[str, Any]:
        """What ``symheat solve --json`` prints."""
        return {
            "id": self.id,
            "chosen": self.chosen,
            "given": {name: asdict(quantity) for name, quantity in self.given.items()},
            "answers": {name: asdict(quantity) for name, quantity in self.answers.items()},
            "steps": [asdict(step) for step in self.steps],
        }


def solve(
    exercise: Source,
    *,
    seed: int | None = None,
    student: str | None = None,
    given: Mapping[str, str | float] | None = None,
    language: str = "en",
) -> Solution:
    """Solve an exercise of the bank, or one in a file.

    Without a seed the data are the nominal ones. With one, they are those that a build with that
    seed gives to ``student``, by default its first copy. ``given`` then overrides some of them.

    >>> solve("E.I", given={"s": "24 cm"}).answers["Q"]
    Quantity(value=2625.0, unit='W')
    """
    phrases = load_language(language)
    loaded = load_exercise(locate(exercise))
    if seed is not None:
        drawn = variants.draw(loaded, _whole(seed), student or _copy_id(1))
        loaded, data = loaded.choosing(drawn.exercise.chosen), drawn.given
    elif student is None:
        data = variants.nominal_data(loaded)
    else:
        raise SymheatError("a student's variant depends on the build's seed", "Give the seed too.")
    variant = variants.with_settings(loaded, data, given or {})
    wording, record = Wording(variant, phrases), assignment(variant)
    notices = list(problems.notices(wording))
    if student and student.isdecimal() and len(student) < len(_copy_id(1)):
        notices.append(f"'{student}' is not copy {_copy_id(int(student))}, which has other data.")
    return Solution(
        id=record.id,
        given=record.given,
        answers=record.answers,
        steps=tuple(printed_steps(wording)),
        notices=tuple(notices),
        chosen=record.chosen,
        _worked=problems.worked(wording),
        _language=phrases,
    )


def build(
    source: Source | Sequence[Source],
    *,
    copies: int = 1,
    seed: int | None = None,
    language: str | None = None,
    engine: Literal["auto", "latex", "typst"] = "auto",
    format: Literal["pdf", "tex"] = "pdf",
    out: Source = "build",
    replace: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> Build:
    """Write sheets, solutions and the manifest, from an exam file or from exercises.

    ``seed`` and ``language`` override the exam file's. With no seed in either, one is picked.
    ``progress`` is called with the number of copies done and their total.
    """
    if not 1 <= copies <= MOST_COPIES:
        raise SymheatError(f"cannot make {copies} copies", f"Ask for 1 to {MOST_COPIES}.")
    check_engine(engine)
    if format not in ("pdf", "tex"):
        raise SymheatError(f"unknown format '{format}'", "The choices are pdf and tex.")
    exam = load_exam([source] if isinstance(source, str | PathLike) else source)
    phrases = load_language(exam.language if language is None else language)
    chosen, notice = choose_engine(engine) if format == "pdf" else (None, "")
    seed = next(s for s in (seed, exam.seed, secrets.randbelow(10**6)) if s is not None)
    students = [_copy_id(number) for number in range(1, copies + 1)]
    order = Order(exam, students, _whole(seed), phrases, chosen, Path(out), replace)
    return _with_notice(run_build(order, progress or (lambda done, total: None)), notice)


def _with_notice(made: Build, notice: str) -> Build:
    return replace(made, notices=(notice, *made.notices)) if notice else made


def _copy_id(number: int) -> str:
    return f"{number:03}"


def _whole(seed: int) -> int:
    """7.0 or "7" would hash differently from 7, and draw other variants in silence."""
    if not hasattr(seed, "__index__"):
        raise SymheatError(f"the seed {seed!r} is not a whole number", "Use an integer.")
    return int(seed)
