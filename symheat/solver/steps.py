"""The kinds of step that a solution is made of."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from symheat.physics import lambert
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver.equations import Equation


@dataclass(frozen=True)
class Formula:
    """``name = expr``, which is ``equation`` rearranged."""

    name: str
    expr: Expr
    equation: Equation
    #: The other equations that were first put into this one, so that the page must show it.
    sources: tuple[Equation, ...] = field(default=(), kw_only=True)
    #: The names that decided between the options of a choice.
    tested: tuple[str, ...] = field(default=(), kw_only=True)

    @property
    def combined(self) -> bool:
        return bool(self.sources)

    @property
    def outputs(self) -> tuple[str, ...]:
        return (self.name,)

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        """A name that cancels is still one, as the page may show the equation."""
        names = dict.fromkeys((*ex.names(self.expr, *self.equation.sides), *self.tested))
        return tuple(name for name in names if name != self.name)


@dataclass(frozen=True)
class Root:
    """Unknowns found numerically: from a guess the ``inner`` formulas lead to the ``residuals``."""

    outputs: tuple[str, ...]
    inputs: tuple[str, ...]
    inner: tuple[Formula, ...]
    residuals: tuple[Equation, ...]
    #: The equations as a page shows them: written out where that keeps them short.
    shown: tuple[Equation, ...]
    linear: bool

    @property
    def equation(self) -> Equation:
        return self.residuals[0]


@dataclass(frozen=True)
class Coefficient(Formula):
    """B or C of the ``form`` that the ``origin`` takes under the ``scaling`` of its unknown."""

    origin: Equation
    scaling: Equation
    form: Equation

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        unknown = self.scaling.names[1]
        return tuple(name for name in self.origin.names if name != unknown)


@dataclass(frozen=True)
class Lambert(Root):
    """The root x of ln x + B/x = C, in closed form."""

    b: Expr
    c: Expr

    def roots(self, values: Mapping[str, float]) -> list[float]:
        return lambert.roots(ex.evaluate(self.b, values), ex.evaluate(self.c, values))


Step = Formula | Root
