"""Labels that come in rows: names over the layers of a wall, and the sizes under them."""

import re
from collections.abc import Sequence
from itertools import accumulate, pairwise

from symheat.documents.figures.canvas import HAIR, PITCH, Canvas, extent
from symheat.notation.prose import Math, Prose, prose, runs

_SPACE = 6.0

#: Where a layer starts and ends.
Span = tuple[float, float]


def wrapped(text: Prose, room: float) -> list[Prose]:
    """In lines of this width, where its words allow."""
    if extent(text) <= room:
        return [text] * bool(text)
    words: list[list[str | Math]] = [[]]
    for run in runs(text):
        for part in re.split("( )", run) if isinstance(run, str) else [run]:
            if part == " ":
                words.append([])
            else:
                words[-1].append(part)
    lines: list[Prose] = []
    for word in filter(None, (prose(*parts) for parts in words)):
        if lines and extent(longer := prose(lines[-1], word, between=" ")) <= room:
            lines[-1] = longer
        else:
            lines.append(word)
    return lines


def spread(wished: Sequence[float], sizes: Sequence[float]) -> list[float]:
    """The centres nearest to those wished for, at which things of these sizes keep their order."""
    offsets = [end - size / 2 for end, size in zip(accumulate(sizes), sizes, strict=True)]
    pools: list[list[float]] = []
    for wish, offset in zip(wished, offsets, strict=True):
        pools.append([wish - offset])
        while len(pools) > 1 and _mean(pools[-2]) > _mean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    starts = (_mean(pool) for pool in pools for _ in pool)
    return [start + offset for start, offset in zip(starts, offsets, strict=True)]


def _mean(values: Sequence[float]) -> float:
    return sum(values) / len(values)


def row_of_labels(
    canvas: Canvas,
    spans: Sequence[Span],
    texts: Sequence[Sequence[Prose]],
    y: float,
    side: str,
    *,
    led: bool = False,
) -> None:
    """Each label over ("n") or under ("s") its span, with a leader if ``led`` or any gave way."""
    entries = [(span, lines) for span, lines in zip(spans, texts, strict=True) if any(lines)]
    middles = [(left + right) / 2 for (left, right), _ in entries]
    centres = spread(middles, [extent(*lines) + _SPACE for _, lines in entries])
    astray = any(
        abs(centre - middle) > max((right - left) / 2, 3)
        for ((left, right), _), middle, centre in zip(entries, middles, centres, strict=True)
    )
    astray |= led
    # A leader that is nearly level would be hard to follow.
    furthest = max((abs(c - m) for c, m in zip(centres, middles, strict=True)), default=0)
    rise = min(max(9, furthest / 4), 24) * (1 if side == "n" else -1) * astray
    for middle, centre in zip(middles, centres, strict=True) if astray else ():
        canvas.line((middle, y), (centre, y + rise), pen=HAIR)
    for (_, lines), centre in zip(entries, centres, strict=True):
        canvas.label(lines, (centre, y + rise), side)


def names_above(canvas: Canvas, spans: Sequence[Span], names: Sequence[Prose], y: float) -> bool:
    """Returns False where there was room only for numbers, so that a ``legend`` must follow."""
    total = spans[-1][1] - spans[0][0]
    for room, overhang in ((90, 24), (60, 70), (40, 100)):
        texts = [wrapped(name, room) for name in names]
        needed = sum(extent(*lines) + _SPACE for lines in texts if lines)
        if needed <= total + overhang and max(map(len, texts)) <= 3:
            row_of_labels(canvas, spans, texts, y, "n")
            return True
    numbers = _numbers(names)
    row_of_labels(canvas, spans, [[prose(numbers.get(name, ""))] for name in names], y, "n")
    return False


def legend(canvas: Canvas, names: Sequence[Prose], top: float) -> None:
    x = canvas.bounds()[2] + 6
    for name, number in _numbers(names).items():
        lines = wrapped(name, 150)
        canvas.label(prose(number), (x + 14, top - PITCH / 2), "w")
        canvas.label(lines, (x + 14, top - PITCH * len(lines) / 2), "e")
        top -= PITCH * len(lines)


def _numbers(names: Sequence[Prose]) -> dict[Prose, str]:
    return {name: str(number) for number, name in enumerate(dict.fromkeys(filter(None, names)), 1)}


def sizes_below(canvas: Canvas, spans: Sequence[Span], sizes: Sequence[Prose], y: float) -> None:
    for (left, right), size in zip(spans, sizes, strict=True):
        if size:
            canvas.line((left, y), (right, y), pen=HAIR)
            for x in (left, right):
                canvas.line((x, y - 2), (x, y + 2.5), pen=HAIR)
    row_of_labels(canvas, spans, [[size] for size in sizes], y, "s")


def spans_of(widths: Sequence[float]) -> list[Span]:
    return list(pairwise([0.0, *accumulate(widths)]))
