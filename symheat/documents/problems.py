"""A variant as a problem for the sheet, and as a worked solution."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from itertools import count, pairwise, product
from string import ascii_lowercase

from symheat.bank.exercise import Exercise
from symheat.bank.sizing import Outcome
from symheat.documents.document import Datum, Problem, Question, Worked
from symheat.documents.figures.circuits import circuits
from symheat.documents.figures.naming import Naming
from symheat.documents.figures.plots import plots
from symheat.documents.figures.profiles import profiles
from symheat.documents.figures.sketches import sketches
from symheat.documents.supplements import supplement, tables
from symheat.documents.wording import Wording
from symheat.documents.working import paragraphs
from symheat.errors import UnphysicalError, listing
from symheat.notation.atoms import EQUALS
from symheat.notation.prose import Math, Prose, prose
from symheat.notation.scene import Figure

_COMMENT_FIGURES = 3
_SOLVED = (None, Outcome.NEEDED)


def markers(exercise: Exercise, number: str) -> dict[str, str]:
    """The number of each question: 1a, 1b, …"""
    letters = ("".join(word) for size in count(1) for word in product(ascii_lowercase, repeat=size))
    return {
        name: number + letter for name, letter in zip(exercise.questions, letters, strict=False)
    }


def problem(wording: Wording, number: str = "") -> Problem:
    exercise, language = wording.exercise, wording.language
    questions = []
    for name, marker in markers(exercise, number).items():
        question = exercise.questions[name]
        symbol, label = wording.symbol(name), wording.label(name)
        usual = language.say(
            "page.find_labelled" if label else "page.find_bare", name=symbol, label=label
        )
        text = wording.text(question.text) or usual
        points = language.points(question.points)
        questions.append(Question(marker, text, symbol, question.unit.text, points))
    total = sum((question.points for question in exercise.questions.values()), Decimal(0))
    statement, title = wording.text(exercise.statement), wording.text(exercise.title)
    aids = supplement(wording), tuple(tables(wording)), sketches(wording)
    return Problem(number, title, language.points(total), statement, *aids, tuple(questions))


def worked(wording: Wording, number: str = "") -> Worked:
    return Worked(
        problem(wording, number),
        _data(wording),
        _assumptions(wording),
        _figures(wording),
        paragraphs(wording, markers(wording.exercise, number)),
        _comment(wording),
    )


def notices(wording: Wording) -> Iterator[str]:
    """What the user should know about these pages, though it does not stop them."""
    exercise, variant, code = wording.exercise, wording.variant, wording.language.code
    if places := list(dict.fromkeys(text.place for text in exercise.texts() if text.lacks(code))):
        some = listing(places if len(places) <= 3 else [*places[:2], f"{len(places) - 2} more"])
        yield f"{exercise.id}: no '{code}' text for {some}; another language stands in."
    for name, parameter in exercise.parameters.items():
        if parameter.out_of_range:
            yield (
                f"{exercise.id}: the value of {name} lies outside its own range; "
                f"min and max are read in the unit of the value."
            )
    if variant.unmet and variant.outcome in _SOLVED:
        missed = listing(f"'{condition.text}'" for condition in variant.unmet)
        yield (
            f"{exercise.id}: these data do not meet {missed}, "
            "which the exercise requires, so its comment is left out."
        )
    if variant.ambiguous:
        yield (
            f"{exercise.id}: the equations have more than one physical solution, and the smallest "
            "is taken. A condition in 'require' can choose another."
        )


def _figures(wording: Wording) -> tuple[Figure, ...]:
    naming = Naming(wording, wording.exercise.model)
    return (*circuits(naming), *profiles(naming), *plots(naming))


def _data(wording: Wording) -> tuple[Datum, ...]:
    derivation, rounding = wording.exercise.derivation, wording.rounding
    needed = (name for step in wording.posed.derivation.shown for name in step.inputs)
    scales: dict[str, list[bool]] = {name: [] for name in (*wording.stated(), *needed)}
    for step in derivation.shown:
        for name in step.inputs:
            scales.setdefault(name, []).append(step.outputs[0] in derivation.in_kelvin)
    data = []
    for name, datum in wording.variant.given.items():
        if name in scales:
            forms = {datum.unit.text: datum.number}
            for kelvin in sorted(set(scales[name])):
                unit = rounding.unit(name, kelvin=kelvin)
                forms.setdefault(unit.text, rounding.digits(name, kelvin=kelvin))
            rows = ((EQUALS, *wording.number(value, unit)) for unit, value in forms.items())
            row = (wording.symbols[name], *(atom for part in rows for atom in part))
            data.append(Datum(Math(row), wording.label(name)))
    return tuple(data)


def _assumptions(wording: Wording) -> Prose:
    """What the model takes for granted, then what the author adds."""
    model = wording.exercise.model
    paths = [path for path in model.paths if path.nodes]
    elements = model.elements
    layers = [element for element in elements if element.kind == "layer"]
    neighbours = {(a.kind, b.kind) for path in model.paths for a, b in pairwise(path.elements)}
    films = any(element.kind == "film" for element in elements)
    radiates = any("radiation" in element.properties for element in elements)
    kinds = {process.kind for process in model.processes}
    applies = {
        "steady": bool(model.paths) and kinds.isdisjoint(("body", "semi_infinite")),
        "layer": bool(layers) and not any(layer.needs_faces for layer in layers),
        "generation": any(layer.generates for layer in layers),
        "varying": any(layer.variable for layer in layers),
        "touching": ("layer", "layer") in neighbours,
        "film": films and not radiates,
        "radiation": radiates,
        "paths": len(paths) > 1,
        **dict.fromkeys(sorted(kinds), True),
    }
    usual = [wording.language.say(f"assume.{key}") for key, holds in applies.items() if holds]
    return prose(*usual, *map(wording.text, wording.exercise.assumptions), between=" ")


def _comment(wording: Wording) -> Prose:
    """The comments that are true of this variant.

    They may count on every requirement and, unless they say when, on a thickness being needed.
    """
    true = []
    for comment in wording.exercise.comments:
        if wording.variant.unmet if wording.variant.outcome in _SOLVED else not comment.when:
            continue
        if all(condition.holds(wording.variant.values) for condition in comment.when):
            with suppress(UnphysicalError):
                true.append(wording.text(comment.text, _COMMENT_FIGURES))
    return prose(*true, between=" ")
