"""A question's verdicts worked out beforehand, for a page or a server that compares numbers."""

from dataclasses import dataclass

from symheat.documents.wording import Wording
from symheat.marking.diagnosis import Diagnoser
from symheat.marking.hints import hint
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
    #: How far from the key rounding may be blamed.
    reach: float = 0


def answer_keys(wording: Wording) -> dict[str, AnswerKey]:
    variant, keys = wording.variant, {}
    diagnoser = Diagnoser(variant)
    for name, question in variant.exercise.questions.items():
        keys[name] = AnswerKey(None, ())
        if name not in variant.values:
            continue
        size, zero = float(question.unit.size), float(question.unit.zero)
        slips: list[Target] = []
        candidates = diagnoser.candidates(name, question.unit)
        for slip in candidates:
            value = slip.values[name] / size - zero
            margin = diagnoser.margin(name, slip.values[name]) / size
            if all(abs(other.value - value) > margin / 100 for other in slips):
                text = plain(hint(diagnoser.with_rivals(name, slip, candidates), wording))
                slips.append(Target(value, margin, text))
        right = Target(variant.values[name] / size - zero, variant.tolerance(name) / size)
        keys[name] = AnswerKey(right, tuple(slips), diagnoser.reach(name) / size)
    return keys
