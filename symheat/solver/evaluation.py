"""A derivation run on numbers: plain float arithmetic, in SI, with temperatures in kelvin."""

import math
from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean

from symheat.errors import UnphysicalError, listing
from symheat.quantities import expression as ex
from symheat.quantities.arithmetic import write_arithmetic
from symheat.quantities.units import read_unit, si_unit
from symheat.solver import roots
from symheat.solver.derivation import Derivation
from symheat.solver.dimensions import dimension_of
from symheat.solver.equations import Bound, Equation, Reason
from symheat.solver.steps import Formula, Lambert, Root, Step

Values = dict[str, float]
_MOST_SOLUTIONS = 8
_STARTS = (1.0, 1e-2, 1e2, 1e-4, 1e4)


def solutions(derivation: Derivation, data: Mapping[str, float]) -> list[Values]:
    """Every physical solution, the one with the smallest roots first. Raises if there is none.

    A quantity that no answer needs is left out where it is undefined.
    """
    run = _Run(derivation, data)
    for bound in derivation.checks[0]:
        if bound.case in run.cases:
            run.check(bound, data)
    found = [dict(data)]
    for index, step in enumerate(run.steps):
        following: list[Values] = []
        failures = []
        for values in found:
            try:
                following += run.take(index, step, values)
            except UnphysicalError as failure:
                failures.append(failure)
        if not following:
            raise failures[0]
        found = following[:_MOST_SOLUTIONS]
    if searched := [step for step in run.steps if isinstance(step, Root)]:
        # A later step may recompute what a root rested on, and take the other of two signs.
        equations = [eq for eq in derivation.equations if eq.case in run.cases]
        found = [values for values in found if all(_holds(eq, values) for eq in equations)]
        if not found:
            raise run.unsolvable(searched[0])
    return found


def outcomes(derivation: Derivation, step: Step, values: Values) -> list[Values]:
    """What one step gives from any values, physical or not."""
    return list(_Run(derivation, values).outcomes(step, values))


class _Run:
    def __init__(self, derivation: Derivation, data: Mapping[str, float]) -> None:
        self.derivation = derivation
        self.data = data
        self.steps = [*derivation.shown, *derivation.hidden]
        #: The exercise must be physical throughout, and so must each case that is asked about.
        self.cases = {None, *(step.equation.case for step in derivation.shown)}

    def take(self, index: int, step: Step, values: Values) -> list[Values]:
        """The ways in which one step extends ``values``."""
        shown = index < len(self.derivation.shown)
        if not all(name in values for name in step.inputs):
            return [values]
        outcomes = list(self.outcomes(step, values))
        if not outcomes and (shown or (step.equation.case in self.cases and self.vital(step))):
            raise self.unsolvable(step)
        extended, failures = [], []
        for outcome in outcomes:
            trial = values | outcome
            try:
                for bound in self.derivation.checks[index + 1]:
                    self.check(bound, trial)
                extended.append(trial)
            except UnphysicalError as failure:
                failures.append(failure)
        if failures and not extended and step.equation.case in self.cases:
            raise failures[0]
        return extended or [values]

    def vital(self, step: Step) -> bool:
        """Whether the exercise is wrong without it. A ratio for a comment may be 0/0."""
        if isinstance(step, Root):
            return True
        return step.name in self.derivation.positive and step.name != step.equation.subject

    def outcomes(self, step: Step, values: Values) -> Iterator[Values]:
        if isinstance(step, Root):
            for root in self.roots(step, values):
                yield dict(zip(step.outputs, root, strict=True))
            return
        try:
            outcome = {step.name: ex.evaluate(step.expr, values)}
            if _is_sound(step, values, outcome):
                yield outcome
        except ex.UNDEFINED:
            return

    def roots(self, step: Root, values: Values) -> list[list[float]]:
        if isinstance(step, Lambert):
            return [[x] for x in step.roots(values)]
        trial = {name: values[name] for name in step.inputs}

        def sides(guess: Sequence[float]) -> list[tuple[float, float]]:
            trial.update(zip(step.outputs, guess, strict=True))
            for formula in step.inner:
                trial[formula.name] = ex.evaluate(formula.expr, trial)
            return [
                (ex.evaluate(eq.left, trial), ex.evaluate(eq.right, trial)) for eq in step.residuals
            ]

        def is_firm(root: float) -> bool:
            """Where a resistance passes through zero, an equation can hold as 0 = 0."""
            signs = []
            for nudge in (1 - 1e-9, 1 + 1e-9):
                try:
                    sides([root * nudge])
                except ex.UNDEFINED:
                    return False
                signs.append(
                    [trial[f.name] > 0 for f in step.inner if f.name in self.derivation.positive]
                )
            return signs[0] == signs[1]

        def is_physical(root: Sequence[float]) -> bool:
            """T⁴ takes a temperature below zero as readily as one above it."""
            sides(root)
            return all(trial[f.name] > 0 for f in step.inner if f.name in absolute)

        absolute = self.derivation.absolute
        positive = [name in self.derivation.positive for name in step.outputs]
        temperatures = [values[name] for name in step.inputs if name in absolute]
        if len(step.outputs) == 1:
            near = temperatures if step.outputs[0] in absolute else []
            scanned = roots.scan(sides, positive=positive[0], near=near)
            return [[root] for root in scanned if is_firm(root) and is_physical([root])]
        logarithmic = [p and n not in absolute for n, p in zip(step.outputs, positive, strict=True)]
        ambient = fmean(temperatures or [300.0])
        found: list[list[float]] = []
        for size in _STARTS[: 1 if step.linear and not any(logarithmic) else None]:
            # Temperatures start apart, as no heat flows and nothing is learnt where they are equal.
            start = [ambient + 1 + i if n in absolute else size for i, n in enumerate(step.outputs)]
            root = roots.newton(sides, start, logarithmic)
            if root and is_physical(root) and not any(_same(root, other) for other in found):
                found.append(root)
        return sorted(found)

    def check(self, bound: Bound, values: Mapping[str, float]) -> None:
        names = ex.names(bound.expr)
        try:
            value = ex.evaluate(bound.expr, values)
        except (KeyError, *ex.UNDEFINED):
            return  # the step that needs it will say so
        if value < 0 or (value == 0 and not bound.may_be_zero):
            limit = "cannot be negative" if bound.may_be_zero else "must be greater than zero"
            limit = "cannot be below absolute zero" if self.is_absolute(bound) else limit
        elif bound.most is not None and value > bound.most * (1 + 1e-9):
            limit = f"cannot exceed {self.amount(bound.most, bound)}"
        elif bound.below is not None and value >= bound.below * (1 - 1e-9):
            limit = f"must be below {self.amount(bound.below, bound)}"
        else:
            return
        amount = self.amount(value, bound)
        if isinstance(bound.expr, ex.Name) and names[0] in self.data:
            raise UnphysicalError(
                f"{names[0]} is {amount}, but {bound.meaning} {limit}",
                bound.remedy or "Correct its value or its range.",
                f"given.{names[0]}",
            )
        raise UnphysicalError(
            f"{'the model does not hold' if bound.below else 'there is no physical solution'}: "
            f"{write_arithmetic(bound.expr)} would be {amount}, "
            f"but {bound.meaning} {limit}",
            bound.remedy if bound.remedy and bound.most is None else self.remedy(names),
            bound.place,
        )

    def is_absolute(self, bound: Bound) -> bool:
        return isinstance(bound.expr, ex.Name) and bound.expr.name in self.derivation.absolute

    def amount(self, value: float, bound: Bound) -> str:
        if self.is_absolute(bound):
            return f"{float(read_unit('°C').from_si(value)):.5g} °C"
        dimension = dimension_of(bound.expr, self.derivation.dimensions)
        return f"{value:.5g} {'' if dimension is None else si_unit(dimension).text}".rstrip()

    def unsolvable(self, step: Step) -> UnphysicalError:
        if isinstance(step, Lambert):
            cause = "no thickness meets these data"
        elif isinstance(step, Formula):
            cause = f"{step.name} = {write_arithmetic(step.expr)} has no value with these data"
        else:
            cause = f"the data do not lead to one physical value of {listing(step.outputs)}"
        return UnphysicalError(cause, self.remedy(step.inputs), step.equation.place)

    def remedy(self, names: Sequence[str]) -> str:
        behind = set(names)
        for step in reversed(self.steps):
            if behind.intersection(step.outputs):
                behind.update(step.inputs)
        return f"Check the data behind it: {listing(n for n in self.data if n in behind)}."


def _is_sound(step: Formula, values: Values, outcome: Values) -> bool:
    """Squaring away a root, or clearing a denominator, can yield a value that solves nothing."""
    equation = step.equation
    if equation.subject == step.name or not (step.combined or equation.reason is Reason.RELATION):
        return True
    values = values | outcome
    terms = [ex.evaluate(term, values) for side in equation.sides for term in ex.terms_of(side)]
    left, right = (ex.evaluate(side, values) for side in equation.sides)
    return abs(left - right) <= 1e-6 * max(map(abs, terms))


def _holds(equation: Equation, values: Values) -> bool:
    """True also where it cannot be told."""

    def size(expr: ex.Expr) -> float:
        """What the value would be if nothing cancelled, which bounds its noise."""
        match expr:
            case ex.Sum(parts):
                return sum(map(size, parts))
            case ex.Product(parts):
                return math.prod(map(size, parts))
            case ex.Negative(operand):
                return size(operand)
            case ex.Quotient(top, bottom):
                return size(top) * size(bottom) / ex.evaluate(bottom, values) ** 2
        return abs(ex.evaluate(expr, values))

    try:
        left, right = (ex.evaluate(side, values) for side in equation.sides)
        return abs(left - right) <= 1e-6 * size(ex.Sum(equation.sides))
    except (KeyError, *ex.UNDEFINED):
        return True


def _same(one: Sequence[float], other: Sequence[float]) -> bool:
    return all(math.isclose(a, b, rel_tol=1e-6) for a, b in zip(one, other, strict=True))
