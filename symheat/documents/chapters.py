"""A derivation as a chapter of a page: SymPy's equations, laid out like any other formula."""

import re
from dataclasses import replace

import sympy
from sympy.core.function import AppliedUndef

from symheat.documents.document import Chapter, Paragraph
from symheat.documents.fitting import aligned
from symheat.documents.languages import Language
from symheat.lessons.stages import Lesson
from symheat.notation.atoms import EQUALS, Brackets, Digits, Fraction, Raised, Row, Symbol
from symheat.notation.formulas import lay_out, number_row
from symheat.notation.prose import Math, Prose, prose
from symheat.notation.spelling import spell_symbol
from symheat.physics.textbook import in_textbook_order
from symheat.quantities import expression as ex


def chapter(lesson: Lesson, language: Language, number: str = "") -> Chapter:
    paragraphs, previous = [], ""
    for passage in lesson.passages:
        rows = (equation_row(eq.lhs, eq.rhs) for eq in passage.equations)
        heading = language.say(f"heading.{passage.name}") if passage.name != previous else Prose()
        sentences = (_sentence(key, language) for key in (passage.key, *passage.remarks))
        paragraphs.append(Paragraph(prose(*sentences, between=" "), aligned(*rows), "", heading))
        previous = passage.name
    title = prose(*(language.say(f"lesson.{key}") for key in lesson.title))
    return Chapter(number, title, tuple(paragraphs))


def equation_row(left: sympy.Expr, right: sympy.Expr) -> Row:
    return (*_row(left), EQUALS, *_row(right))


def _sentence(key: str, language: Language) -> Prose:
    """Its holes are the names of symbols."""
    holes = re.findall(r"\{(\w+)\}", language.phrases[f"stage.{key}"])
    return language.say(f"stage.{key}", **{hole: Math((_symbol(hole),)) for hole in holes})


def _symbol(name: str) -> Symbol:
    symbol = spell_symbol(name)
    return replace(symbol, primes=2) if symbol.base == "q" else symbol


def _row(expr: sympy.Expr) -> Row:
    """What the tree has no node for stands in it as a name."""
    rows: list[Row] = []

    def other(part: sympy.Expr) -> ex.Expr:
        rows.append(_special(part))
        return ex.Name(str(len(rows) - 1))

    def leaf(part: ex.Name | ex.Number) -> Row:
        return rows[int(part.name)] if isinstance(part, ex.Name) else number_row(part.value, ".")

    return lay_out(in_textbook_order(expr, other=other), leaf)


def _special(expr: sympy.Expr) -> Row:
    if isinstance(expr, sympy.Derivative):
        return _derivative(expr)
    if isinstance(expr, sympy.Subs):
        return replace(_symbol(expr.expr.expr.name), primes=1), Brackets(_row(expr.point[0]))
    if isinstance(expr, sympy.LambertW):
        return Symbol("W", "0"), Brackets(_row(expr.args[0]))
    if isinstance(expr, AppliedUndef) and len(expr.args) == 1:
        return _symbol(expr.name), Brackets(_row(expr.args[0]))
    return (_symbol(expr.name),)


def _derivative(derivative: sympy.Derivative) -> Row:
    ((variable, order),) = derivative.variable_count
    partial = any(len(function.args) > 1 for function in derivative.atoms(AppliedUndef))
    d, by = Symbol("∂" if partial else "d"), _symbol(variable.name)
    power = (Digits(str(order)),)
    top, bottom = ((d,), (d, by)) if order == 1 else ((Raised(d, power),), (d, Raised(by, power)))
    if isinstance(derivative.expr, AppliedUndef):
        return (Fraction((*top, _symbol(derivative.expr.name)), bottom),)
    return Fraction(top, bottom), Brackets(_row(derivative.expr))
