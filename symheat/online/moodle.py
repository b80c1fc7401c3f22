"""Moodle XML: a category for each exercise, and in it a cloze question for each variant."""

import base64
import math
from collections.abc import Mapping, Sequence
from html import escape
from xml.etree import ElementTree as xml

from markupsafe import Markup

from symheat.bank.questions import exactly
from symheat.classroom.manifest import digest
from symheat.classroom.seats import copy_id
from symheat.documents import problems
from symheat.documents.wording import Wording
from symheat.marking.answer_keys import AnswerKey, Target, answer_keys
from symheat.typesetting import web
from symheat.typesetting.mathml import escaped
from symheat.typesetting.terminal import plain

#: Moodle keeps a mark in five whole digits, and a name in 255 characters.
_HEAVIEST, _LONGEST_NAME = 1000, 200


def moodle_xml(title: str, exercises: Sequence[Sequence[Wording]], notices: list[str]) -> str:
    """Each exercise is its variants."""
    quiz = xml.Element("quiz")
    for variants in exercises:
        exercise = variants[0].exercise
        name = f"{exercise.id} {plain(variants[0].text(exercise.title))}"[:_LONGEST_NAME]
        # A slash would start a subcategory, unless it is doubled.
        path = "/".join(
            part.strip("/ ").replace("/", "//")
            for part in ("$course$", "top", title[:_LONGEST_NAME], name)
        )
        _text(xml.SubElement(quiz, "question", type="category"), "category", path)
        for number, wording in enumerate(variants, 1):
            keys = answer_keys(wording)
            if all(key.right for key in keys.values()):
                _question(quiz, f"{exercise.id} {copy_id(number)}", wording, keys)
            else:
                notices.append(f"{exercise.id} {copy_id(number)} is left out, as it has no number.")
    xml.indent(quiz)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{xml.tostring(quiz, "unicode")}\n'


def _text(parent: xml.Element, tag: str, text: str, **attributes: str) -> xml.Element:
    element = xml.SubElement(parent, tag, attributes)
    xml.SubElement(element, "text").text = text
    return element


def _question(
    quiz: xml.Element, name: str, wording: Wording, keys: Mapping[str, AnswerKey]
) -> None:
    question = xml.SubElement(quiz, "question", type="cloze")
    _text(question, "name", name)
    right = wording.language.phrases["check.correct"]
    gaps = [
        _gap(weight, key, right)
        for weight, key in zip(_weights(wording), keys.values(), strict=True)
    ]
    variables = {
        "worked": problems.worked(wording),
        "gaps": gaps,
        "words": wording.language.phrases,
    }
    for tag in ("questiontext", "generalfeedback"):
        files: dict[str, bytes] = {}

        def address(file: str, content: bytes, files: dict[str, bytes] = files) -> str:
            files[file := f"{digest(content)[:8]}-{file}"] = content
            return f"@@PLUGINFILE@@/{file}"

        text = web.render(f"moodle-{tag}.html.j2", address, **variables)
        element = _text(question, tag, text, format="html")
        for file, content in files.items():
            holder = xml.SubElement(element, "file", name=file, path="/", encoding="base64")
            holder.text = base64.b64encode(content).decode()
    xml.SubElement(question, "penalty").text = "0.3333333"
    xml.SubElement(question, "hidden").text = "0"


def _weights(wording: Wording) -> list[int]:
    """Whole numbers in the ratio of the points. A quiz sets what the whole question is worth."""
    points = [exactly(question.points) for question in wording.exercise.questions.values()]
    scale = min(math.lcm(*(p.denominator for p in points)), _HEAVIEST / (max(points) or 1))
    weights = [round(p * scale) for p in points]
    return weights if any(weights) else [1] * len(weights)


def _gap(weight: int, key: AnswerKey, right: str) -> Markup:
    """The first answer that matches wins, so the key comes first.

    Moodle decodes a feedback once and then takes it for HTML, so it is escaped twice.
    """

    def answer(credit: str, target: Target, feedback: str) -> str:
        return (
            f"{credit}{target.value:.10g}:{target.margin:.6g}#{escaped(escape(feedback))}".replace(
                "e+", "e", 2
            )
        )

    assert key.right
    answers = [
        answer("=", key.right, right),
        *(answer("%0%", slip, slip.hint) for slip in key.slips),
    ]
    return Markup(f"{{{weight}:NUMERICAL:{'~'.join(answers)}}}")
