"""The two kinds of step that a solution is made of."""

from dataclasses import dataclass
from functools import cached_property

from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver.equations import Equation


@dataclass(frozen=True)
class Formula:
    """``name = expr``, which is ``equation`` rearranged."""

    name: str
    expr: Expr
    equation: Equation
    #: True where other equations were first put into this one, so that the page must show it.
    combined: bool = False

    @property
    def outputs(self) -> tuple[str, ...]:
        return (self.name,)

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        """A name that cancels is still one, as the page may show the equation."""
        return tuple(n for n in ex.names(self.expr, *self.equation.sides) if n != self.name)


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


Step = Formula | Root
