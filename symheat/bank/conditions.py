"""Comparisons that a variant must meet, or under which a comment is true."""

import math
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

from symheat.bank.scope import Scope
from symheat.errors import SymheatError, located
from symheat.quantities import expression as ex
from symheat.quantities.arithmetic import MAX_LENGTH
from symheat.quantities.expression import Expr
from symheat.quantities.units import Measure, read_measure
from symheat.solver.dimensions import check_alike

#: The signs of left − right that each operator accepts.
_ACCEPTS = {
    "<": (-1,),
    "<=": (-1, 0),
    "≤": (-1, 0),
    ">": (1,),
    ">=": (0, 1),
    "≥": (0, 1),
    "==": (0,),
}
_OPERATOR = re.compile(r"(<=|>=|==|[<>≤≥])")


@dataclass(frozen=True)
class Condition:
    text: str
    comparisons: tuple[tuple[Expr, str, Expr], ...]

    def holds(self, values: Mapping[str, float]) -> bool:
        """Round data often meet a limit exactly, and float noise must not decide which side."""
        for left, operator, right in self.comparisons:
            try:
                a, b = ex.evaluate(left, values), ex.evaluate(right, values)
            except (KeyError, *ex.UNDEFINED):
                return False
            sign = 0 if math.isclose(a, b, rel_tol=1e-9) else 1 if a > b else -1
            if sign not in _ACCEPTS[operator]:
                return False
        return True


def read_conditions(texts: list[str], scope: Scope, place: str) -> tuple[Condition, ...]:
    conditions = []
    for number, text in enumerate(texts, 1):
        with located(f"{place}[{number}]"):
            conditions.append(_read(text, scope))
    return tuple(conditions)


def _read(text: str, scope: Scope) -> Condition:
    if len(text) > MAX_LENGTH:
        raise SymheatError(f"it is longer than {MAX_LENGTH} characters", "Split it in two.")
    parts = [part.strip() for part in _OPERATOR.split(text)]
    if len(parts) < 3 or not all(parts):
        raise SymheatError(
            f"'{text}' is not a comparison", "Write it like 'T_s > 60 °C' or 'a < b'."
        )
    sides = [(part, _side(part, scope)) for part in parts[::2]]
    comparisons = []
    for operator, (first, second) in zip(parts[1::2], pairwise(sides), strict=True):
        left, right = _beside(first[1], *second, scope), _beside(second[1], *first, scope)
        check_alike(
            left, right, scope.derivation.dimensions, "Give a limit its unit, as in '60 °C'."
        )
        comparisons.append((left, operator, right))
    return Condition(text, tuple(comparisons))


def _side(text: str, scope: Scope) -> Expr | Measure:
    """Arithmetic, or else a limit with its unit."""
    try:
        return scope.read(text)
    except SymheatError:
        with suppress(SymheatError):
            return read_measure(re.sub(r"\[(.*)\]$", r" \1", text))
        raise


def _beside(side: Expr | Measure, other_text: str, other: Expr | Measure, scope: Scope) -> Expr:
    """A limit in °C is a temperature beside a temperature, and a drop beside a drop."""
    if not isinstance(side, Measure):
        return side
    if isinstance(other, Measure):
        raise SymheatError("it compares two constants", "Put a name on one side.")
    return ex.Number(side.number, scope.fitted(side.unit, other, other_text))
