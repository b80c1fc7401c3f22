"""A question's verdicts worked out beforehand, for a page or a server that compares numbers."""

from dataclasses import dataclass

from symheat.documents.wording import Wording
from symheat.marking.hints import hint, none_words
from symheat.marking.judging import Judge
from symheat.typesetting.terminal import plain


@dataclass(frozen=True)
class Target:
    """In the unit of the question."""

    value: float
    margin: float
    hint: str = ""


@dataclass(frozen=True)
class AnswerKey:
    #: None where no thickness is enough.
    right: Target | None
    #: The likelier first.
    slips: tuple[Target, ...]


def answer_keys(wording: Wording) -> dict[str, AnswerKey]:
    variant, language = wording.variant, wording.language
    judge, keys = Judge(variant, language.decimal_mark, none_words(language)), {}
    for name, question in variant.exercise.questions.items():
        keys[name] = AnswerKey(None, ())
        if name not in variant.values:
            continue
        size, zero = float(question.unit.size), float(question.unit.zero)
        slips: list[Target] = []
        for slip, value in judge.candidates(name):
            target = Target(
                value / size - zero, judge.margin(name, value) / size, plain(hint(slip, wording))
            )
            if all(abs(other.value - target.value) > target.margin / 10 for other in slips):
                slips.append(target)
        right = Target(variant.values[name] / size - zero, variant.tolerance(name) / size)
        keys[name] = AnswerKey(right, tuple(slips))
    return keys
