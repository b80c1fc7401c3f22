"""Which of three things a variant of a least-thickness problem turns out to be."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from enum import StrEnum
from functools import cached_property

from symheat.bank.scope import Scope
from symheat.errors import SymheatError, UnphysicalError
from symheat.quantities import expression as ex
from symheat.solver import limits
from symheat.solver.derivation import Derivation, derive, short_of
from symheat.solver.evaluation import Values, solutions
from symheat.solver.model import Model

#: In metres.
THICKEST = 100
_THICKNESSES = [THICKEST / 10 ** (k / 6) for k in range(7 * 6 + 1)]
#: Among a variant's values where no thickness is enough: the best that the limit's subject gets.
NEAREST = "#nearest"


class Outcome(StrEnum):
    NEEDED = "needed"
    NONE_NEEDED = "none_needed"
    NONE_ENOUGH = "none_enough"


class Sizing:
    def __init__(self, posed: Model) -> None:
        self.posed = posed
        model = limits.designed(posed)
        self.scope = Scope(model, derive(model))
        assert model.limit
        self.limit = model.limit

    def solve(self, data: Mapping[str, float]) -> tuple[Outcome, Scope, list[Values]]:
        """The outcome, the steps that lead to it, and their solutions."""
        short = solutions(self._short.derivation, data)
        compared = self.scope.model.first
        if compared and self._meets(short[0][compared[-1]], short[0]):
            self._check_sign(short[0][compared[-1]], short[0])
            case, found = compared[-1].partition(".")[0], solutions(self._bare.derivation, data)
            found = [
                own | {f"{case}.{name}": value for name, value in own.items()} for own in found
            ]
            return Outcome.NONE_NEEDED, self._bare, found
        try:
            return Outcome.NEEDED, self.scope, solutions(self.scope.derivation, data)
        except UnphysicalError:
            # A failed solve proves nothing, so the problem is also run forwards.
            reached = list(self._reached(data)) if compared else []
            if not reached or any(self._meets(v, short[0]) for v in reached):
                raise
            nearest = max(reached) if self.limit.at_least else min(reached)
            return Outcome.NONE_ENOUGH, self._short, [short[0] | {NEAREST: nearest}]

    def _check_sign(self, subject: float, values: Values) -> None:
        """A limit on the size of a heat rate must not be met merely by its direction."""
        bound, name = ex.evaluate(self.limit.bound, values), self.limit.subject
        if subject * bound < 0:
            raise UnphysicalError(
                f"{name} is {subject:.4g} and its limit {bound:.4g}, in SI: their signs differ",
                "Heat counts as positive along the chain. If it flows against it, "
                f"write {name} >= -limit.",
                self.limit.place,
            )

    def _meets(self, subject: float, values: Values) -> bool:
        bound = ex.evaluate(self.limit.bound, values)
        return (
            math.isclose(subject, bound, rel_tol=1e-13) or (subject > bound) == self.limit.at_least
        )

    def _reached(self, data: Mapping[str, float]) -> Iterator[float]:
        for thickness in _THICKNESSES:
            with suppress(SymheatError):
                found = solutions(self._forwards, {**data, self.limit.thickness: thickness})
                yield found[0][self.limit.subject]

    @cached_property
    def _forwards(self) -> Derivation:
        return derive(limits.forwards(self.posed))

    @cached_property
    def _short(self) -> Scope:
        short = short_of(self.scope.derivation, limits.JUST_MET, self.posed.asked)
        return replace(self.scope, derivation=short)

    @cached_property
    def _bare(self) -> Scope:
        model = limits.bare(self.posed)
        return Scope(model, derive(model))
