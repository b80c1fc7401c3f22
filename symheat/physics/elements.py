"""The elements of a chain, and the resistance that each one's law gives."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import sympy

from symheat.physics.conduction import T_1, T_2, conduct
from symheat.physics.geometry import Geometry, r, r_1, r_2
from symheat.physics.textbook import in_textbook_order
from symheat.quantities.expression import Expr

s, h, r_c, R = sympy.symbols("s h r_c R", positive=True)


@dataclass(frozen=True)
class Property:
    """A value that an element takes: its key in a file, and its symbol in the element's law."""

    key: str
    symbol: str
    meaning: str
    #: None where the unit is that of the path's resistances.
    unit: str | None
    may_be_zero: bool = False


@dataclass(frozen=True)
class Kind:
    """A kind of element. Its first property's key is also its name in a file."""

    properties: tuple[Property, ...]
    resistance: Callable[[Geometry], sympy.Expr]
    #: The subscript of its resistance when the author's names suggest none.
    subscript: str

    @property
    def name(self) -> str:
        return self.properties[0].key


def _layer(geometry: Geometry) -> sympy.Expr:
    resistance = conduct(geometry.area).resistance
    by_thickness = sympy.factor(resistance.subs(r_2, r_1 + s))
    return resistance if by_thickness.has(r_1) else by_thickness


def _surface(flux: sympy.Expr) -> Callable[[Geometry], sympy.Expr]:
    """The resistance of a surface whose law gives the flux between its two sides."""
    return lambda geometry: sympy.factor((T_1 - T_2) / (flux * geometry.area))


THICKNESS = Property("layer", "s", "a thickness", "m")
KINDS = {
    kind.name: kind
    for kind in (
        Kind(
            (THICKNESS, Property("conductivity", "lambda", "a conductivity", "W/(m·K)")),
            _layer,
            "cond",
        ),
        Kind(
            (Property("film", "h", "a film coefficient", "W/(m²·K)"),),
            _surface(h * (T_1 - T_2)),
            "conv",
        ),
        Kind(
            (Property("contact", "r_c", "a contact resistance", "m²·K/W", may_be_zero=True),),
            _surface((T_1 - T_2) / r_c),
            "c",
        ),
        Kind(
            (Property("resistance", "R", "a resistance", None, may_be_zero=True),), lambda _: R, "0"
        ),
    )
}
_READING_ORDER = ("s", "r_c", "lambda", "h", r.name, r_1.name, r_2.name, "L", "A")


@cache
def law(kind: str, geometry: Geometry) -> Expr:
    """An element's resistance in the symbols of its properties and of the geometry."""
    return in_textbook_order(KINDS[kind].resistance(geometry), _READING_ORDER)
