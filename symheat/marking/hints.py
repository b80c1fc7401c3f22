"""A judgement in the student's language. It says where to look, and never gives the answer."""

from collections.abc import Sequence
from dataclasses import dataclass

from symheat.documents.languages import Language
from symheat.documents.wording import Wording
from symheat.marking.judging import Judgement, Verdict
from symheat.marking.slips import Slip
from symheat.notation.prose import Math, Prose, prose
from symheat.typesetting.terminal import plain


@dataclass(frozen=True)
class Result:
    """One answer, judged."""

    verdict: Verdict
    #: The id of the slip behind it, if one fits.
    mistake: str | None
    #: How it was read, such as "1.15 kW"; empty if it was not.
    read: str
    #: The verdict and any hint, as sentences.
    message: str


def none_words(language: Language) -> frozenset[str]:
    """What a student may write where no thickness is enough."""
    return frozenset(word.strip() for word in language.phrases["check.none_words"].split(","))


def result(judgement: Judgement, wording: Wording) -> Result:
    say, slip = wording.language.say, judgement.slip
    reading, other = judgement.reading, judgement.other
    if reading and other and reading.measure.unit != other.measure.unit:
        sentence = say("check.two_units")
    elif other:
        marks = say("check.comma" if wording.language.decimal_mark == "," else "check.point")
        sentence = say("check.two_readings", mark=marks)
    elif judgement.rests_on:
        names = prose(*map(wording.symbol, judgement.rests_on), between=", ")
        sentence = say("check.follow_through", names=names)
    else:
        sentence = say(f"check.{judgement.verdict}")
    return Result(
        judgement.verdict,
        slip.id if slip else None,
        plain(prose(Math(wording.amount(reading.measure)))) if reading else "",
        plain(prose(sentence, hint(judgement.slips, wording) if slip else "", between=" ")),
    )


def hint(slips: Sequence[Slip], wording: Wording) -> Prose:
    """For slips that give the same number."""
    lead = wording.language.say("check.rivals") if len(slips) > 1 else ""
    return prose(lead, *(_sentence(slip, wording) for slip in slips), between=" ")


def _sentence(slip: Slip, wording: Wording) -> Prose:
    subject = Prose()
    if slip.subject in wording.variant.given:
        subject = prose(wording.symbol(slip.subject))
    elif (caption := wording.exercise.captions.get(slip.subject)) and not any(caption.values()):
        subject = wording.text(caption)
    return wording.language.say(
        f"slip.{slip.id}", which=prose(" (", subject, ")") if subject else ""
    )
