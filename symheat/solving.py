"""``solve``. docs/python.md describes it."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from os import PathLike
from typing import Any

from symheat.bank import variants
from symheat.bank.catalogue import locate
from symheat.bank.exercise import load_exercise
from symheat.bank.parameters import whole_seed
from symheat.classroom.manifest import Quantity, assignment
from symheat.classroom.seats import copy_id
from symheat.documents import problems, theory
from symheat.documents.document import Chapter, Worked
from symheat.documents.languages import Language, load_language
from symheat.documents.wording import Wording
from symheat.documents.working import PrintedStep, printed_steps
from symheat.errors import SymheatError
from symheat.typesetting import svg
from symheat.typesetting.terminal import chapter_text, solution_text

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
    _chapters: tuple[Chapter, ...] = field(repr=False)

    def text(self, *, width: int = 100) -> str:
        """The worked solution as plain text."""
        columns = max(width, 40)
        chapters = (chapter_text(chapter, columns) for chapter in self._chapters)
        return "\n\n".join(
            (solution_text(self._worked, self._language, self.id, columns), *chapters)
        )

    def figures(self) -> dict[str, str]:
        """Each figure as SVG, by a name such as "sketch" or "profile-2"."""
        found, seen = {}, Counter[str]()
        for figure in (*self._worked.problem.figures, *self._worked.figures):
            seen[figure.kind] += 1
            found[figure.kind + f"-{seen[figure.kind]}" * (seen[figure.kind] > 1)] = svg.svg(figure)
        return found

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
    derivations: bool = False,
    templates: Source | None = None,
) -> Solution:
    """Solve an exercise of the bank, or one in a file.

    Without a seed the data are the nominal ones. With one, they are those that a build with that
    seed gives to ``student``, by default its first copy. ``given`` then overrides some of them.

    >>> solve("E.I", given={"s": "24 cm"}).answers["Q"]
    Quantity(value=2625.0, unit='W')
    """
    wording, notices = worded(exercise, seed, student, given, language, templates)
    record, phrases = assignment(wording.variant), wording.language
    return Solution(
        id=record.id,
        given=record.given,
        answers=record.answers,
        steps=tuple(printed_steps(wording)),
        notices=notices,
        chosen=record.chosen,
        _worked=problems.worked(wording),
        _language=phrases,
        _chapters=theory.derivations([wording.posed.model] * derivations, phrases),
    )


def worded(
    exercise: Source,
    seed: int | None,
    student: str | None,
    given: Mapping[str, str | float] | None,
    language: str,
    templates: Source | None,
) -> tuple[Wording, tuple[str, ...]]:
    """The variant that these arguments name, and any notices about it."""
    phrases, loaded = load_language(language, templates), load_exercise(locate(exercise))
    if seed is not None:
        variant = variants.draw(loaded, whole_seed(seed), student or copy_id(1))
        if given:
            loaded = loaded.choosing(variant.exercise.chosen)
            variant = variants.with_settings(loaded, variant.given, given)
    elif student is None:
        variant = variants.with_settings(loaded, variants.nominal_data(loaded), given or {})
    else:
        raise SymheatError("a student's variant depends on the build's seed", "Give the seed too.")
    wording = Wording(variant, phrases)
    notices = [*phrases.notices, *problems.notices(wording)]
    if student and student.isdecimal() and len(student) < len(copy_id(1)):
        notices.append(f"'{student}' is not copy {copy_id(int(student))}, which has other data.")
    return wording, tuple(notices)
