"""Roots of equations that have no closed form. Nothing here is random."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import pairwise

from mpmath import fp

from symheat.quantities.expression import UNDEFINED

#: The residuals at a point, each as the two sides of its equation. Raises where undefined.
Sides = Callable[[Sequence[float]], list[tuple[float, float]]]

_GRID = [10 ** (k / 8) for k in range(-12 * 8, 12 * 8 + 1)]
_REFINEMENTS = 4


def scan(sides: Sides, *, positive: bool, near: Sequence[float] = ()) -> list[float]:
    """Every root of one equation in one unknown, in order of size.

    Sign changes are bracketed on a logarithmic grid. The grid is refined where a pair of roots, or
    a root beside a pole or the edge of the domain, could hide inside one cell. It is
    also made fine around the values in ``near``: one cell would hold every everyday temperature.
    """

    def f(x: float) -> float:
        try:
            ((left, right),) = sides([x])
        except UNDEFINED:
            return math.nan
        # Where the unknown cancels, rounding noise must not pass for sign changes.
        return 0.0 if math.isclose(left, right, rel_tol=1e-15) else left - right

    grid = _GRID if positive else [*(-x for x in reversed(_GRID)), 0.0, *_GRID]
    if near:
        low, span = min(near), max(max(near) - min(near), 10.0)
        grid = [*grid, *(x for k in range(-100, 200) if (x := low + span * (k + 0.5) / 100) > 0)]
    points = {x: f(x) for x in grid}
    for _ in range(_REFINEMENTS):
        xs = sorted(points)
        for a, b, c in zip(xs, xs[1:], xs[2:], strict=False):
            rise, next_rise = points[b] - points[a], points[c] - points[b]
            turns = rise * next_rise < 0 and abs(rise) + abs(next_rise) > 1e-6 * abs(points[b])
            if turns or math.isnan(points[a]) != math.isnan(points[c]):
                points |= {x: f(x) for x in (a + (c - a) * k / 7 for k in range(1, 7))}
    xs = [x for x in sorted(points) if points[x] != 0]
    roots = []
    for low, high in pairwise(xs):
        if points[low] * points[high] < 0:
            root = _bisect(f, low, high)
            if abs(f(root)) <= 1e-6 * max(abs(points[low]), abs(points[high])) or _holds(
                sides, [root]
            ):
                roots.append(root)
    return sorted(roots, key=abs)


def _bisect(f: Callable[[float], float], low: float, high: float) -> float:
    rising = f(low) < 0
    for _ in range(100):
        middle = (low + high) / 2
        value = f(middle)
        if value == 0 or middle in (low, high):
            break
        low, high = (middle, high) if (value < 0) == rising else (low, middle)
    return middle


def newton(sides: Sides, start: Sequence[float], logarithmic: Sequence[bool]) -> list[float] | None:
    """The root that Newton's method reaches from ``start``, if it is an isolated one.

    A ``logarithmic`` unknown moves by factors, and so stays positive.
    """

    def point(u: Sequence[float]) -> list[float]:
        return [math.exp(v) if log else v for v, log in zip(u, logarithmic, strict=True)]

    def f(u: Sequence[float]) -> list[float]:
        return [left - right for left, right in sides(point(u))]

    u = [math.log(x) if log else x for x, log in zip(start, logarithmic, strict=True)]
    with suppress(*UNDEFINED, TypeError):  # mpmath meets a column of zeros with the last
        for _ in range(60):
            scales = [
                1.0 if log else max(abs(v), 1.0) for v, log in zip(u, logarithmic, strict=True)
            ]
            here = f(u)
            columns = [
                f([v + 1e-6 * scale * (i == j) for j, v in enumerate(u)])
                for i, scale in enumerate(scales)
            ]
            rows = [[(column[i] - here[i]) / 1e-6 for column in columns] for i in range(len(u))]
            norms = [max(map(abs, row)) for row in rows]
            matrix = fp.matrix([[x / n for x in row] for row, n in zip(rows, norms, strict=True)])
            move = list(fp.lu_solve(matrix, [-y / n for y, n in zip(here, norms, strict=True)]))
            longest = max(map(abs, move))
            u = [v + m * s / max(longest, 1.0) for v, m, s in zip(u, move, scales, strict=True)]
            if longest < 1e-10:
                isolated = fp.mnorm(fp.inverse(matrix), 1) < 1e8
                return point(u) if isolated else None
    return None


def _holds(sides: Sides, at: Sequence[float]) -> bool:
    with suppress(*UNDEFINED):
        return all(math.isclose(left, right, rel_tol=1e-9) for left, right in sides(at))
    return False
