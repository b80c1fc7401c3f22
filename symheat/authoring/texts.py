"""What is amiss in an exercise's words: translations, data left out, placeholders and pages."""

import re
from collections.abc import Iterator, Sequence

from symheat.authoring.reports import Finding
from symheat.authoring.trials import Trial
from symheat.bank.exercise import Exercise
from symheat.bank.sizing import Outcome
from symheat.bank.tables import ANY_LANGUAGE
from symheat.bank.text import Text
from symheat.bank.variants import Variant
from symheat.documents import problems
from symheat.documents.document import Front, Page
from symheat.documents.languages import Language
from symheat.documents.wording import Wording
from symheat.errors import SymheatError, listing
from symheat.notation.prose import Prose
from symheat.quantities import expression as ex
from symheat.quantities.arithmetic import write_arithmetic
from symheat.typesetting.templating import LATEX, shipped_templates

_WORDS = re.compile(r"[^\W\d_]{3}\W+[^\W\d_]{2}")


def languages_of(exercise: Exercise) -> list[str]:
    """Those that any of its texts is translated into."""
    return sorted({code for text in exercise.texts() for code in text.passages} - {ANY_LANGUAGE})


def translation_findings(exercise: Exercise, language: str) -> Iterator[Finding]:
    texts, own = {text.place: text for text in exercise.texts()}, languages_of(exercise)
    if "title" not in exercise.file.data:
        del texts["title"]
    for code in dict.fromkeys((*own, language)):
        if places := [place for place, text in texts.items() if text.lacks(code)]:
            cause, remedy = f"no '{code}' text for {_some(places)}", f'Add {code} = "…" there.'
            yield Finding("warning", "translation", places[0], cause, remedy)
    if len(own) > 1 and (places := [place for place, text in texts.items() if _is_plain(text)]):
        cause = f"one text serves {listing(own)} alike in {_some(places)}"
        table = ", ".join(f'{code} = "…"' for code in own)
        yield Finding("warning", "translation", places[0], cause, f"Write {{ {table} }} there.")


def _is_plain(text: Text) -> bool:
    """A symbol or a single word may well be the same in every language."""
    pieces = text.passages.get(ANY_LANGUAGE, ())
    return any(isinstance(piece, str) and _WORDS.search(piece) for piece in pieces)


def _some(places: list[str]) -> str:
    return listing(places if len(places) <= 6 else [*places[:5], f"{len(places) - 5} more"])


def unstated_findings(variant: Variant, languages: Sequence[Language]) -> Iterator[Finding]:
    exercise = variant.exercise
    needed = {name for step in exercise.posed.derivation.shown for name in step.inputs}
    missing: dict[tuple[str, ...], list[str]] = {}
    for language in languages:
        left = needed - exercise.supplied - set(Wording(variant, language).stated())
        missing.setdefault(tuple(n for n in variant.given if n in left), []).append(language.code)
    for names, codes in missing.items():
        if names:
            yield Finding(
                "warning",
                "unstated",
                "statement" if len(missing) == 1 else f"statement.{codes[0]}",
                f"the solution needs {listing(names)}, which the statement does not give",
                f"Write {{{{ {names[0]} }}}} in it; until then the sheet lists such data below it.",
            )


def placeholder_findings(exercise: Exercise, usable: Sequence[Trial]) -> Iterator[Finding]:
    """On every variant, which takes far less time than setting its pages."""
    comments = {comment.text.place for comment in exercise.comments}
    found: dict[str, Finding] = {}
    for trial in usable:
        assert trial.variant
        for place, expr in _placeholders(trial.variant):
            try:
                ex.evaluate(expr, trial.variant.values)
            except (KeyError, *ex.UNDEFINED):
                mild = place in comments
                cause = f"{{{{ {write_arithmetic(expr)} }}}} has no value with some data"
                finding = Finding(
                    "warning" if mild else "fault",
                    "placeholder",
                    place,
                    cause + ", and the comment is then left out" * mild,
                    f"Correct it, or rule such data out in '{'when' if mild else 'require'}'.",
                    trial.settings,
                )
                found.setdefault(place, finding)
    yield from found.values()


def _placeholders(variant: Variant) -> Iterator[tuple[str, ex.Expr]]:
    """Those that its pages would print, less the data, which always have a value."""
    exercise, data = variant.exercise, variant.given

    def by_place() -> dict[str, set[ex.Expr]]:
        plain = {ex.Name(name) for name in data}
        found = {t.place: {value.expr for value in t.values()} - plain for t in exercise.texts()}
        return {place: exprs for place, exprs in found.items() if exprs}

    solved = variant.outcome in (None, Outcome.NEEDED)
    silent = {
        comment.text.place
        for comment in exercise.comments
        if not (all(c.holds(variant.values) for c in comment.when) if comment.when else solved)
    }
    for place, exprs in exercise.once("placeholders", by_place).items():
        # The labels and captions of a layer that is not there are not printed.
        if place not in silent and (solved or place.startswith(("comment", "statement", "title"))):
            yield from ((place, expr) for expr in exprs)


def page_finding(trial: Trial, language: Language) -> Finding | None:
    """Sets the solution, which holds all of the sheet, as far as its LaTeX."""
    assert trial.variant
    try:
        worked = problems.worked(Wording(trial.variant, language), "1")
        page = Page("solution", language, Front(Prose()), exercises=[worked])
        shipped_templates().render(page, LATEX)
    except SymheatError as error:
        place, cause, remedy = error.place, error.cause, error.remedy
    except Exception as error:  # it would sink a build, so it is what the author must hear of
        place, cause = "", f"symheat cannot set its pages ({error!r})"
        remedy = "Report this with the file; meanwhile rule such data out in 'require'."
    else:
        return None
    return Finding("fault", "page", place or "given", cause, remedy, trial.settings)
