"""``check``. docs/python.md describes it."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from symheat.documents import problems
from symheat.documents.wording import Wording
from symheat.errors import SymheatError, listing, suggest
from symheat.marking import hints
from symheat.marking.hints import Result
from symheat.marking.judging import Judge
from symheat.quantities.expression import Name
from symheat.solving import Source, worded
from symheat.typesetting import terminal


@dataclass(frozen=True)
class Check:
    """A student's answers to one variant, judged."""

    id: str
    #: In the order of the solution.
    results: dict[str, Result]
    #: The first value that is wrong, where any step on the way was entered too.
    first_astray: str | None
    notices: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """What ``symheat check --json`` prints."""
        results = {name: asdict(result) for name, result in self.results.items()}
        return {"id": self.id, "results": results, "first_astray": self.first_astray}


def check(
    exercise: Source,
    answers: Mapping[str, str | float],
    *,
    seed: int | None = None,
    student: str | None = None,
    given: Mapping[str, str | float] | None = None,
    language: str = "en",
    templates: Source | None = None,
) -> Check:
    """Judge answers, or values on the way to them, in the variant that ``solve`` would show.

    >>> check("E.III", {"Q": "1682 W"}).results["Q"].mistake
    'films'
    """
    return Checker(*worded(exercise, seed, student, given, language, templates)).check(answers)


class Checker:
    def __init__(self, wording: Wording, notices: tuple[str, ...]) -> None:
        self.wording = wording
        self.notices = notices
        language = wording.language
        self.judge = Judge(wording.variant, language.decimal_mark, hints.none_words(language))

    def check(self, answers: Mapping[str, str | float]) -> Check:
        named = {self._name(key): answer for key, answer in answers.items()}
        if len(named) < len(answers):
            raise SymheatError("one question is answered twice", "Keep one answer.")
        judged = self.judge.judge(named)
        exercise = self.wording.exercise
        wrong = (name for name, one in judged.items() if one.verdict == "wrong")
        astray = next(wrong, None) if judged.keys() - exercise.questions.keys() else None
        results = {name: hints.result(one, self.wording) for name, one in judged.items()}
        return Check(exercise.id, results, astray, self.notices)

    def statement(self, width: int) -> str:
        problem = problems.problem(self.wording)
        return terminal.problem_text(problem, self.wording.exercise.id, width)

    def prompts(self, width: int) -> dict[str, tuple[str, str]]:
        """For each question: its text, and what stands before the answer."""
        questions = problems.problem(self.wording).questions
        return {
            name: terminal.prompt(question, width)
            for name, question in zip(self.wording.exercise.questions, questions, strict=True)
        }

    def steps(self) -> list[str]:
        """A line for each value on the way that can be checked too."""
        shown = (name for step in self.wording.exercise.derivation.shown for name in step.outputs)
        places = {m.resistance: m.element.place for m in self.wording.exercise.derivation.members}
        lines = []
        for name in shown:
            caption = self.wording.exercise.captions.get(places.get(Name(name), ""))
            label = self.wording.text(caption) or self.wording.label(name)
            lines.append(f"{name} [{self.judge.unit(name).text}]  {terminal.plain(label)}".rstrip())
        return lines

    def _name(self, key: str) -> str:
        """A question also goes by its letter."""
        letters = {m: name for name, m in problems.markers(self.wording.exercise, "").items()}
        name = (
            key
            if key in self.judge.names
            else letters.get(key.lstrip("0123456789(").rstrip(")."), key)
        )
        if name not in self.judge.names:
            exercise = self.wording.exercise
            datum = f'To change the datum, write --set "{key}=…". ' * (key in exercise.parameters)
            raise SymheatError(
                f"{exercise.id} does not ask for '{key}'",
                f"{datum or suggest(key, self.judge.names)}"
                f"It asks for {listing(exercise.questions)}; --steps lists the values on the way.",
            )
        return name
