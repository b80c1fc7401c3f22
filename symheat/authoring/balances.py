"""A variant checked apart from the solver: its steps and derived laws play no part here."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from symheat.authoring.checks import Check, as_far_as_defined
from symheat.authoring.networks import network_checks
from symheat.authoring.processes import process_checks
from symheat.bank.sizing import Outcome
from symheat.bank.variants import Variant
from symheat.quantities import expression as ex
from symheat.quantities.arithmetic import write_arithmetic
from symheat.solver.alterations import altered
from symheat.solver.model import Model, Relation


def variant_checks(variant: Variant) -> Iterator[Check]:
    """Of the exercise and of each of its cases."""
    exercise, model = variant.exercise, variant.exercise.model
    values = dict(variant.values)
    values |= {a: values[name] for a, name in exercise.derivation.aliases.items() if name in values}
    if variant.outcome is not Outcome.NONE_ENOUGH:
        yield from model_checks(model, values)
    for case in model.cases:
        prefix = f"{case.name}."
        own = {a.removeprefix(prefix): v for a, v in values.items() if a.startswith(prefix)}
        for check in _physics(altered(model, case)[0], own):
            yield replace(check, what=f"{check.what} in the case '{case.name}'")


def model_checks(model: Model, values: Mapping[str, float]) -> Iterator[Check]:
    yield from _physics(model, values)
    for relation in model.relations:
        yield from as_far_as_defined(_relation(relation, values))


def _physics(model: Model, values: Mapping[str, float]) -> Iterator[Check]:
    yield from network_checks(model, values)
    for process in model.processes:
        yield from as_far_as_defined(process_checks(process, values))


def _relation(relation: Relation, values: Mapping[str, float]) -> Iterator[Check]:
    sides = relation.left, relation.right
    left, right = (ex.evaluate(side, values) for side in sides)
    terms = (abs(ex.evaluate(term, values)) for side in sides for term in ex.terms_of(side))
    what = write_arithmetic(relation.left)
    yield Check(relation.place, what, left, right, 1e-9 * max(terms, default=0.0))
