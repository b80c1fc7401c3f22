"""One page to practise on, which needs no server and no Python."""

from collections.abc import Sequence
from dataclasses import astuple

from symheat.documents import problems
from symheat.documents.document import Front
from symheat.documents.wording import Wording
from symheat.marking.answer_keys import AnswerKey, answer_keys
from symheat.marking.hints import none_words
from symheat.quantities.units import Unit, read_unit
from symheat.typesetting import web
from symheat.typesetting.terminal import plain

#: Offered beside the unit asked for, where they measure the same thing.
_UNITS = (
    *("W", "kW", "kcal/h", "W/m", "kW/m", "W/m²", "kW/m²", "W/m³", "kW/m³", "MW/m³", "°C", "K"),
    *("m", "cm", "mm", "m²", "cm²", "s", "min", "h", "d", "J", "kJ", "kWh", "kg", "g"),
    *("kg/s", "kg/h", "%", "1"),
)


def practice_page(front: Front, exercises: Sequence[Sequence[Wording]]) -> str:
    """Each exercise is its variants."""
    language = exercises[0][0].language
    keys = [[_keys(wording) for wording in variants] for variants in exercises]
    said = {
        key: language.phrases[f"check.{key}"] for key in ("correct", "wrong", "blank", "unclear")
    }
    mark = language.phrases["check.comma" if language.decimal_mark == "," else "check.point"]
    said |= {
        "twoReadings": language.plain("check.two_readings", mark=mark),
        "twoUnits": language.phrases["check.two_units"],
        "rounding": language.phrases["slip.rounding"],
        "read": language.phrases["practice.read"],
        "step": language.phrases["practice.step"],
    }
    script = {"mark": language.decimal_mark, "none": sorted(none_words(language)), "said": said}
    return web.render(
        "practice.html.j2",
        web.embedded,
        language=language.code,
        words=language.phrases,
        exam=front,
        title=plain(front.title),
        exercises=[[problems.worked(w, str(n)) for w in own] for n, own in enumerate(exercises, 1)],
        keys=keys,
        script=script,
    )


def _keys(wording: Wording) -> list[dict[str, object]]:
    questions = wording.exercise.questions
    return [
        _key(key, questions[name].unit, absolute=questions[name].absolute)
        for name, key in answer_keys(wording).items()
    ]


def _key(key: AnswerKey, asked: Unit, *, absolute: bool) -> dict[str, object]:
    others = (read_unit(text) for text in _UNITS)
    units = {
        u.text: u if absolute else u.as_difference()
        for u in (asked, *others)
        if u.dimension == asked.dimension
    }
    return {
        "right": key.right and astuple(key.right)[:2],
        "reach": key.reach,
        "slips": [astuple(slip) for slip in key.slips],
        # A number in each unit is in the unit asked for after this factor and this shift.
        "units": [
            (text or "–", float(factor), float(unit.zero * factor - asked.zero))
            for text, unit in units.items()
            for factor in [unit.size / asked.size]
        ],
    }
