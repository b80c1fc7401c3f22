"""What a least-thickness problem concludes: some is needed, none is needed, or none is enough."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from symheat.bank.scope import usual_unit
from symheat.bank.sizing import NEAREST, THICKEST, Outcome
from symheat.documents.document import Paragraph
from symheat.documents.wording import Wording
from symheat.notation.atoms import EQUALS
from symheat.notation.prose import Math
from symheat.quantities import expression as ex
from symheat.quantities.numbers import last_place, round_at


def comparison(wording: Wording) -> Paragraph:
    """The bare wall against the limit."""
    model, rounding = wording.exercise.model, wording.rounding
    assert model.limit

    def stated(name: str) -> Math:
        value = wording.number(rounding.digits(name), rounding.unit(name).text)
        return Math((wording.symbols[name], EQUALS, *value))

    bound, subject = map(stated, model.first)
    met = wording.variant.outcome is Outcome.NONE_NEEDED
    side = "above" if model.limit.at_least == met else "below"
    key = f"limit.{'met' if met else 'missed'}_{side}"
    return Paragraph(wording.language.say(key, subject=subject, bound=bound), ())


def unanswered(wording: Wording, markers: Mapping[str, str]) -> Iterator[Paragraph]:
    variant, limit = wording.variant, wording.exercise.model.limit
    if limit and (absent := [name for name in markers if name not in variant.values]):
        text = wording.language.say("limit.no_layer")
        if variant.outcome is Outcome.NONE_ENOUGH:
            unit = usual_unit(wording.posed, ex.Name(limit.subject))
            best = unit.from_si(variant.values[NEAREST])
            text = wording.language.say(
                "limit.none_enough",
                name=wording.symbol(limit.subject),
                thickest=Math(wording.number(Decimal(THICKEST), "m")),
                nearest=Math(wording.number(round_at(best, last_place(best, 3)), unit.text)),
            )
        yield Paragraph(text, (), ", ".join(markers[name] for name in absent))
