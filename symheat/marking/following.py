"""Follow-through: an answer that is right, given the student's own earlier values."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import combinations, islice

from symheat.bank.variants import Variant
from symheat.marking.nearness import is_datum, is_near
from symheat.marking.rework import reworked, upstream
from symheat.marking.slips import Slip
from symheat.quantities import expression as ex
from symheat.solver.evaluation import Values
from symheat.solver.isolate import isolate
from symheat.solver.steps import Formula

#: A value further than this factor from the key is followed only if a slip explains it.
_PLAUSIBLE = 10
_MOST_SUBSETS = 32


def is_plausible(variant: Variant, name: str, value: float) -> bool:
    key = variant.values[name]
    if name in variant.exercise.derivation.absolute:
        return abs(value - key) <= variant.span and not is_datum(variant, name, value)
    return key != 0 and 1 / _PLAUSIBLE <= value / key <= _PLAUSIBLE


def follows_from(
    variant: Variant, name: str, value: float, own: Values, slips: Mapping[str, Slip]
) -> tuple[str, ...]:
    """The names in ``own`` that lead to ``value``. ``slips`` are those behind any of them."""
    negative = value <= 0 and name in variant.exercise.derivation.positive
    if negative or is_datum(variant, name, value):
        return ()
    for names, target in _targets(variant, name, own, slips):
        sound = math.isfinite(target) and not is_datum(variant, name, target)
        if sound and is_near(variant, name, value, target):
            return names
    return ()


def _targets(
    variant: Variant, name: str, own: Values, slips: Mapping[str, Slip]
) -> Iterator[tuple[tuple[str, ...], float]]:
    sizes = sorted(range(1, len(own) + 1), key=lambda size: size not in (1, len(own)))
    for names in islice((c for size in sizes for c in combinations(own, size)), _MOST_SUBSETS):
        some = {n: own[n] for n in names}
        yield names, reworked(variant, some).get(name, math.nan)
        yield from ((names, target) for target in _by_one_law(variant, name, some))
        # Whoever has a wrong U had a wrong R, and goes on from that.
        if len(names) in (1, len(own)) and (implied := _implied(variant, some, own)):
            yield names, reworked(variant, implied | some).get(name, math.nan)
    for source, slip in slips.items():
        # The work that led to a slip's answer has been paid for there.
        spent = upstream(variant, source) & slip.values.keys() - own.keys()
        values = {n: slip.values[n] for n in spent} | {source: own[source]}
        yield (source,), reworked(variant, values).get(name, math.nan)


def _by_one_law(variant: Variant, name: str, own: Values) -> Iterator[float]:
    derivation = variant.exercise.derivation
    for equation in (*derivation.equations, *derivation.shortcuts):
        if name in equation.names and own.keys() & set(equation.names):
            with suppress(KeyError, *ex.UNDEFINED):
                if expr := isolate(*equation.sides, name):
                    yield ex.evaluate(expr, {**variant.values, **own})


def _implied(variant: Variant, some: Values, stated: Values) -> Values:
    """What the last value found before each of ``some`` must have been, if it is not stated."""
    steps, found = variant.exercise.derivation.shown, {}
    order = [name for step in steps for name in step.outputs]
    for step in (s for s in steps if isinstance(s, Formula) and s.name in some):
        last = max((n for n in ex.names(step.expr) if n in order), key=order.index, default=None)
        if last and last not in stated and (expr := isolate(ex.Name(step.name), step.expr, last)):
            with suppress(KeyError, *ex.UNDEFINED):
                value = ex.evaluate(expr, {**variant.values, **some})
                if value * variant.values[last] > 0:
                    found[last] = value
    return found
