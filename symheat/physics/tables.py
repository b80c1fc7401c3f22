"""The shipped tables: materials, constructions, and the resistances of ISO 6946."""

import tomllib
from decimal import Decimal
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.quantities.units import read_unit

FLOWS = ("upward", "horizontal", "downward")


@cache
def table(name: str) -> dict[str, Any]:
    text = (Path(__file__).parent / "data" / f"{name}.toml").read_text(encoding="utf-8")
    return tomllib.loads(text, parse_float=Decimal)


def surface_resistance(side: str, flow: str) -> Decimal:
    """In m²·K/W."""
    return Decimal(table("iso6946")["surface"][side][flow])


def air_gaps(flow: str) -> list[tuple[Decimal, Decimal]]:
    """Each row's thickness in mm, and its resistance in m²·K/W."""
    gaps = table("iso6946")["air_gap"]
    return [(Decimal(s), Decimal(r)) for s, r in zip(gaps["thickness"], gaps[flow], strict=True)]


def air_gap(thickness: Expr, flow: str) -> Expr:
    """The resistance of a square metre, by linear interpolation between two rows."""
    rows = [
        (ex.Number(s, read_unit("mm")), ex.Number(r, read_unit("m²·K/W")))
        for s, r in air_gaps(flow)
    ]

    def interpolated(a: Expr, low: Expr, b: Expr, high: Expr) -> Expr:
        share = ex.divide(ex.subtract(thickness, a), ex.subtract(b, a))
        return low if low == high else ex.add(low, ex.multiply(ex.subtract(high, low), share))

    options = tuple(interpolated(*first, *second) for first, second in pairwise(rows))
    return ex.Choice(tuple(ex.subtract(s, thickness) for s, _ in rows[1:-1]), options)
