"""Which of three things a variant of a least-thickness problem turns out to be."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from enum import StrEnum
from functools import cached_property

from symheat.bank.scope import Scope
from symheat.errors import SymheatError, UnphysicalError
from symheat.quantities import expression as ex
from symheat.quantities.units import read_unit
from symheat.solver import limits
from symheat.solver.derivation import Derivation, derive, short_of
from symheat.solver.evaluation import Values, solutions
from symheat.solver.model import Model

#: In metres.
_THICKNESSES = [10 ** (k / 2) for k in range(-10, 5)]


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
            case, found = compared[-1].partition(".")[0], solutions(self._bare.derivation, data)
            found = [
                own | {f"{case}.{name}": value for name, value in own.items()} for own in found
            ]
            return Outcome.NONE_NEEDED, self._bare, found
        try:
            return Outcome.NEEDED, self.scope, solutions(self.scope.derivation, data)
        except UnphysicalError:
            if not compared or not self._none_is_enough(data, short[0]):
                raise
            return Outcome.NONE_ENOUGH, self._short, short

    def _meets(self, subject: float, values: Values) -> bool:
        bound = ex.evaluate(self.limit.bound, values)
        return (
            math.isclose(subject, bound, rel_tol=1e-13) or (subject > bound) == self.limit.at_least
        )

    def _none_is_enough(self, data: Mapping[str, float], short: Values) -> bool:
        """A failed solve proves nothing, so the problem is also run forwards."""
        reached = []
        for thickness in _THICKNESSES:
            with suppress(SymheatError):
                forwards = solutions(self._forwards, {**data, self.limit.thickness: thickness})
                reached.append(forwards[0][self.limit.subject])
        return bool(reached) and not any(self._meets(subject, short) for subject in reached)

    @cached_property
    def _forwards(self) -> Derivation:
        given = {**self.posed.given, self.limit.thickness: read_unit("m")}
        return derive(replace(self.posed, given=given, asked={self.limit.subject: None}))

    @cached_property
    def _short(self) -> Scope:
        short = short_of(self.scope.derivation, limits.JUST_MET, self.posed.asked)
        return replace(self.scope, derivation=short)

    @cached_property
    def _bare(self) -> Scope:
        model = limits.bare(self.posed)
        return Scope(model, derive(model))
