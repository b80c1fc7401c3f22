"""A variant's steps run again, from a student's own values."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from symheat.bank.variants import Variant
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver.evaluation import Values, outcomes
from symheat.solver.steps import Formula


def reworked(
    variant: Variant, own: Mapping[str, float], change: Callable[[Expr], Expr] | None = None
) -> Values:
    """The values that differ, with ``own`` taken as found and each formula put to ``change``."""
    derivation, changed = variant.exercise.derivation, dict(own)
    values = {**variant.values, **own}
    for step in derivation.shown:
        altered = step
        if change and isinstance(step, Formula) and (expr := change(step.expr)) != step.expr:
            altered = replace(
                step,
                expr=expr,
                sources=(),
                equation=replace(step.equation, left=ex.Name(step.name), right=expr),
            )
        if altered is step and changed.keys().isdisjoint(step.inputs):
            continue
        found = outcomes(derivation, altered, values) if values.keys() >= set(step.inputs) else []
        # Of several roots, a student keeps the one that the solution takes.
        found.sort(key=lambda root: sum(abs(v - variant.values[n]) for n, v in root.items()))
        for name in (name for name in step.outputs if name not in own):
            if found:
                values[name] = changed[name] = found[0][name]
            else:
                values.pop(name, None)
                changed[name] = float("nan")
    return changed


def upstream(variant: Variant, name: str) -> set[str]:
    """The values that the solution finds on its way to ``name``."""
    needed, found = {name}, set[str]()
    for step in reversed(variant.exercise.derivation.shown):
        if needed.intersection(step.outputs):
            found.update(needed.intersection(step.outputs))
            needed.update(step.inputs)
    return found - {name}
