"""Equations, each with its reason, and the bounds that make a solution physical."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from itertools import chain, count

from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr


class Reason(StrEnum):
    RELATION = "relation"
    CHANGE = "change"
    SIZE = "size"
    RADIUS = "radius"
    LAW = "law"
    SERIES = "series"
    PARALLEL = "parallel"
    #: Heat rate = ΔT/R over a whole chain, and over a stretch of one.
    CHAIN = "chain"
    STRETCH = "stretch"
    SAME_HEAT = "same_heat"
    SAME_NODE = "same_node"
    BRANCHES = "branches"
    BALANCE = "balance"
    #: Both have a ``topic``: one defines a quantity, the other says how heat flows.
    PHYSICS = "physics"
    FLOW = "flow"


#: The equations that say what a quantity is, as against how heat flows.
DEFINITIONS = (
    Reason.RELATION,
    Reason.SIZE,
    Reason.RADIUS,
    Reason.LAW,
    Reason.SERIES,
    Reason.PARALLEL,
    Reason.PHYSICS,
)


@dataclass(frozen=True)
class Equation:
    left: Expr
    right: Expr
    reason: Reason
    place: str
    #: The nodes that it is about.
    nodes: tuple[str, ...] = ()
    #: For an element's law: the element's kind and the path's geometry.
    law: tuple[str, str] | None = None
    #: True where it follows from the others, and serves only to shorten a solution.
    shortcut: bool = False
    case: str | None = None
    #: The key of its sentence, where the reason alone does not tell.
    topic: str = ""
    #: True for a shortcut that is worth taking only to its subject.
    one_way: bool = False

    @cached_property
    def names(self) -> tuple[str, ...]:
        return ex.names(self.left, self.right)

    @property
    def sides(self) -> tuple[Expr, Expr]:
        return self.left, self.right

    @property
    def subject(self) -> str | None:
        """The name that it gives when read forwards."""
        if self.reason is Reason.BALANCE:
            return None
        if self.reason is Reason.PARALLEL:
            return self.names[0]
        return self.left.name if isinstance(self.left, ex.Name) else None


@dataclass(frozen=True)
class Bound:
    """A value that must be positive, or at least not negative, and perhaps in a certain unit."""

    expr: Expr
    meaning: str
    unit: str | None
    place: str
    may_be_zero: bool = False
    case: str | None = None
    #: In SI: what it may reach, and what it must stay under.
    most: float | None = None
    below: float | None = None
    #: True where only its unit is bound.
    signed: bool = False
    remedy: str = ""


@dataclass
class System:
    """Equations and bounds as they are gathered, with the names that are in use."""

    taken: set[str]
    equations: list[Equation] = field(default_factory=list)
    bounds: list[Bound] = field(default_factory=list)
    nodes: set[str] = field(default_factory=set)
    heats: set[str] = field(default_factory=set)
    stated: set[tuple[Expr, Expr]] = field(default_factory=set)
    #: Names, besides the nodes, that are known to be temperatures, differences or pure numbers.
    temperatures: set[str] = field(default_factory=set)
    differences: set[str] = field(default_factory=set)
    pure: set[str] = field(default_factory=set)
    #: Names that a solution shows even if no answer needs them, as they justify its model.
    checked: list[str] = field(default_factory=list)

    def state(self, equation: Equation) -> None:
        """Add an equation, unless it says nothing or has been said."""
        if equation.left != equation.right and equation.sides not in self.stated:
            self.stated.add(equation.sides)
            self.equations.append(equation)

    def name_for(self, value: Expr) -> Expr | None:
        """The name that an equation already gives to ``value``."""
        found = (eq.left for eq in self.equations if eq.right == value and eq.subject)
        return next((name for name in found if isinstance(name, ex.Name)), None)

    def fresh(self, *wishes: str) -> str:
        """The first of these names that is free, or else the last of them with a number."""
        numbered: Iterable[str] = (f"{wishes[-1]}_{number}" for number in count(2))
        name = next(name for name in chain(wishes, numbered) if name not in self.taken)
        self.taken.add(name)
        return name


def subscript(expr: Expr) -> str:
    """ "i" for ``h_i`` and "1" for ``h1``; nothing for ``h`` or for arithmetic."""
    if not isinstance(expr, ex.Name):
        return ""
    return expr.name.partition("_")[2] or expr.name[len(expr.name.rstrip("0123456789")) :]


def subscripted(*parts: str) -> str:
    return "_".join(filter(None, parts))
