"""An author's text, with its ``$mathematics$``, ``*emphasis*``, lists and pictures.

Markdown's parsers would take ``_`` and ``#`` for markup, and emphasise the b of ``a*b*c``.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from symheat.errors import SymheatError
from symheat.notation.atoms import EQUALS, Operator, Row
from symheat.notation.prose import Centred, Emphasis, Items, Math, Picture, Piece, Prose, prose
from symheat.notation.tex_math import HOLE, read_math
from symheat.notation.widths import width

#: Opens the picture of a name, with the width asked for in mm, if any.
Gallery = Callable[[str, float | None], Picture]

#: In em: the widest formula that is kept on one line, and the widest that a line can hold.
_WIDEST_INLINE, _WIDEST_LINE = 16, 38
_MATH = r"\$(?=\S)(?:[^$\\]|\\.){1,2000}?(?<=\S)\$(?![0-9\0])"
_MARKUP = re.compile(
    rf"""\\(?P<escaped>[$*!]) | (?P<hole>\0)
    | \$\$(?P<centred>[^$]{{1,2000}})\$\$ | (?P<math>{_MATH})
    | !\[(?P<description>[^\]\0]{{0,300}})\]\((?P<picture>[^)\0]{{1,300}})\)
      (?:\{{\ *width\ *=\ *(?P<size>[0-9]{{1,3}}(?:\.[0-9]+)?)\ *(?P<unit>mm|cm)\ *\}})?
    | (?<![\w*\0)])(?P<stars>\*{{1,3}})(?=[^\s*])
      (?P<inner>(?>{_MATH}|\\.|(?!\s(?P=stars)[^\s*])[^\\]){{1,1000}}?)
      (?<=[^\s*])(?P=stars)(?![\w*\0])
    """,
    re.VERBOSE,
)
_ITEM = re.compile(r" *(?:[-*•]|(?P<number>[0-9]{1,2})[.)]) +(?=\S)")
_BEFORE_UNIT = re.compile(
    r"(?<=[0-9]) (?=[%€°]|"
    r"(?:[kMG]?(?:Wh?|J|Pa)|[µcmk]?m|k?g|kcal|Btu|ft|min|bar|[KshLl])(?![^\W²³]|'))"
)


def read_markup(parts: Iterable[str | Math], gallery: Gallery | None = None) -> Prose:
    """The formulas among the parts are placeholders, filled in.

    With no gallery the text is a phrase, which has no room for a list or a second paragraph.
    """
    parts = list(parts)
    source = "".join(part if isinstance(part, str) else HOLE for part in parts)
    holes = iter([part.row for part in parts if isinstance(part, Math)])

    def inline(lines: Iterable[str]) -> Prose:
        text = re.sub(" +", " ", " ".join(lines)).strip(" ")
        return prose(*_inline(text, holes, gallery))

    if not gallery:
        return inline(source.split("\n"))
    blocks: list[Piece | Prose] = []
    for numbered, group in groupby(_blocks(source), lambda block: block[0]):
        texts = tuple(inline(lines) for _, lines in group)
        blocks.append(prose(*texts, between="\n") if numbered is None else Items(texts, numbered))
    return prose(*blocks)


def _blocks(source: str) -> list[tuple[bool | None, list[str]]]:
    """The lines of each paragraph (None) and of each item, which is numbered or not."""
    blocks: list[tuple[bool | None, list[str]]] = []
    fresh, counted = True, 0
    for line in source.split("\n"):
        item = _ITEM.match(line)
        # A wrapped sentence may well start a line with "20. " or, inside a formula, with "- ".
        if item and item["number"] and int(item["number"]) not in (1, counted + 1):
            item = None
        if item and not fresh and " ".join(blocks[-1][1]).count("$$") % 2:
            item = None
        if item:
            counted = int(item["number"] or 0)
            blocks.append((bool(counted), [line[item.end() :]]))
        elif line.strip() and fresh:
            counted = 0
            blocks.append((None, [line]))
        elif line.strip():
            blocks[-1][1].append(line)
        fresh = not line.strip()
    return blocks


def _inline(text: str, holes: Iterator[Row], gallery: Gallery | None) -> Iterator[Piece]:
    at = 0
    for found in _MARKUP.finditer(text):
        before, at = text[at : found.start()], found.end()
        if gallery and (found["centred"] or found["picture"]):
            # It takes a line of its own, and a space would indent the next.
            before, at = before.rstrip(" "), at + text.startswith(" ", at)
        yield _BEFORE_UNIT.sub("\u00a0", before)
        if found["escaped"]:
            yield found["escaped"]
        elif found["hole"]:
            yield Math(next(holes))
        elif found["math"] or found["centred"]:
            row = read_math(found["centred"] or found["math"][1:-1], holes)
            if found["centred"] and gallery:
                yield from map(Centred, _broken(row, _WIDEST_LINE))
            else:
                yield from prose(*map(Math, _broken(row, _WIDEST_INLINE)), between=" ").pieces
        elif found["stars"]:
            inner = prose(*_inline(found["inner"], holes, None))
            if len(found["stars"]) == 3:
                inner = prose(Emphasis(inner, strong=False))
            yield Emphasis(inner, strong=len(found["stars"]) > 1)
        elif gallery:
            size = (
                float(found["size"]) * (10 if found["unit"] == "cm" else 1)
                if found["size"]
                else None
            )
            yield replace(gallery(found["picture"].strip(), size), description=found["description"])
        else:
            raise SymheatError("there is no room for a picture here", "Put it in the statement.")
    yield _BEFORE_UNIT.sub("\u00a0", text[at:])


def _broken(row: Row, room: float) -> list[Row]:
    """No engine is left to break a formula, so a long one is cut after its signs."""
    rows: list[Row] = [()]
    start = 0
    for end, atom in enumerate(row, 1):
        if atom in (EQUALS, Operator("+"), Operator("−"), Operator("·")) or end == len(row):
            if rows[-1] and width(rows[-1] + row[start:end]) > room:
                rows.append(())
            rows[-1] += row[start:end]
            start = end
    return [row for row in rows if row]
