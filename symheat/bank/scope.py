"""Arithmetic on an exercise's solved quantities, as conditions and placeholders use it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from symheat.bank.terms import refuse_degrees
from symheat.errors import SymheatError, suggest
from symheat.quantities import expression as ex
from symheat.quantities.arithmetic import read_arithmetic
from symheat.quantities.expression import Expr
from symheat.quantities.units import (
    DIMENSIONLESS,
    TEMPERATURE,
    Dimension,
    Unit,
    describe,
    read_unit,
    si_unit,
)
from symheat.solver.derivation import Derivation
from symheat.solver.dimensions import check_expression, dimension_of
from symheat.solver.model import Model
from symheat.solver.temperatures import holds_on_any_scale


@dataclass(frozen=True)
class Scope:
    model: Model
    derivation: Derivation
    #: The option that each choice takes.
    chosen: Mapping[str, str] = field(default_factory=dict)

    def read(self, text: str) -> Expr:
        """Only the author's own names count: those that the solver makes up may change."""
        expr = read_arithmetic(text)
        refuse_degrees(expr)
        aliases = self.derivation.aliases
        own = {*self.model.given, *self.model.physics_names()}
        known = own | {alias for alias in aliases if alias.partition(".")[2] in own}
        for name in ex.names(expr):
            if name not in known or aliases.get(name, name) not in self.derivation.dimensions:
                raise SymheatError(
                    f"unknown name '{name}'",
                    f"{suggest(name, known)}Use a name from [given], a path or a relation.",
                )
        expr = ex.substitute(expr, {alias: ex.Name(name) for alias, name in aliases.items()})
        check_expression(expr, self.derivation.dimensions)
        return expr

    def dimension(self, expr: Expr) -> Dimension:
        return dimension_of(expr, self.derivation.dimensions) or DIMENSIONLESS

    def is_absolute(self, expr: Expr) -> bool:
        """Whether it is a temperature: (T_i + T_e)/2 is one, and T_i − T_e is not."""
        if self.dimension(expr) != TEMPERATURE:
            return False
        return not holds_on_any_scale(expr, ex.ZERO, self.derivation.absolute)

    def fitted(self, unit: Unit, expr: Expr, shown: str) -> Unit:
        """``unit`` as it measures ``expr``, where a drop of 2 °C is 2 K."""
        if unit.dimension != self.dimension(expr):
            found = f"in {unit.text}" if unit.text else "a pure number"
            raise SymheatError(
                f"{shown} is {describe(self.dimension(expr))}, not {found}", "Correct the unit."
            )
        if unit.is_difference and self.is_absolute(expr):
            raise SymheatError(f"{shown} is a temperature, not a difference", "Use °C, °F or K.")
        return unit if self.is_absolute(expr) else unit.as_difference()


def usual_unit(scope: Scope, expr: Expr) -> Unit:
    """SI; but temperatures are in °C, unless the data give them all in kelvin."""
    if not scope.is_absolute(expr):
        return si_unit(scope.dimension(expr))
    scales = {u.text for n, u in scope.model.given.items() if n in scope.derivation.absolute}
    return read_unit("K" if scales == {"K"} else "°C")
