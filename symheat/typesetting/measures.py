"""Sizes that a template needs. Estimating them here spares the engine a trial typesetting."""

from collections.abc import Sequence
from dataclasses import dataclass

from symheat.documents.document import Datum, Problem
from symheat.notation.prose import Centred, Items, Picture, Prose
from symheat.notation.scene import PAGE_WIDTH
from symheat.notation.widths import prose_width, text_width, width

#: In em: the width of the text, and what two columns of values may take beside their labels.
_LINE, _WIDEST_PAIR = 44, 27
#: In points: a line of text, and the most of a page that is kept together.
_LEADING, _TALLEST = 14, 560


class Length(float):
    """Printed as the markup's own number."""


@dataclass(frozen=True)
class DataTable:
    rows: list[list[Datum]]
    #: For each column: in em, the width of its values; and its share of the line.
    widths: list[Length]
    shares: list[Length]


def unit_width(problems: Sequence[Problem], least: float = 2, most: float = 14) -> Length:
    """In em: the room after the answer boxes."""
    widths = (text_width(q.unit) for problem in problems for q in problem.questions)
    return Length(min(max(least, *widths, 0), most))


def symbol_width(problem: Problem) -> Length:
    """In em: the room before them."""
    return Length(min(max(width(q.symbol.row) for q in problem.questions), 12) + 2.5)


def table(data: Sequence[Datum]) -> DataTable:
    """Rows of two data where they fit, to be read down each column."""
    half = (len(data) + 1) // 2
    widths = [width(datum.value.row) + 0.3 for datum in data]
    if len(data) < 3 or max(widths[:half]) + max(widths[half:]) > _WIDEST_PAIR:
        return DataTable([[datum] for datum in data], [Length(min(max(widths), 36))], [Length(1)])
    first, second = max(widths[:half]), max(widths[half:])
    share = round(0.5 + (first - second) / (2 * _LINE), 2)
    rows = [list(data[row::half]) for row in range(half)]
    return DataTable(rows, [Length(first), Length(second)], [Length(share), Length(0.999 - share)])


def is_tall(problem: Problem) -> bool:
    """Whether it may need more than a page."""
    across = sum(figure.width * figure.scale + 20 for figure in problem.figures)
    heights = sorted((figure.height * figure.scale for figure in problem.figures), reverse=True)
    figures = sum(heights[: int(1 + 1.6 * across // PAGE_WIDTH)])
    tables = sum(20 + 45 * (len(one.columns) // 10 + 1) for one in problem.tables)
    questions = sum(max(35, _height(q.text, _LINE / 2.5)) for q in problem.questions)
    text = _height(problem.statement, _LINE) + _height(problem.supplement, _LINE)
    return text + figures + tables + questions > _TALLEST


def _height(text: Prose, line: float) -> float:
    """In points."""
    extra = 0.0
    for piece in text.pieces:
        if isinstance(piece, str):
            extra += 1.5 * _LEADING * piece.count("\n")
        elif isinstance(piece, Items):
            extra += sum(_height(item, line) for item in piece.items)
        elif isinstance(piece, Picture):
            extra += 3 * piece.height + 2 * _LEADING
        elif isinstance(piece, Centred):
            extra += 3 * _LEADING
    return _LEADING * (prose_width(text) / line + 1) + extra
