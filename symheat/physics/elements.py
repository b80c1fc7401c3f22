"""The elements of a chain, and the resistance that each one's law gives."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import sympy

from symheat.physics.conduction import T_1, T_2, layer_resistance
from symheat.physics.geometry import Geometry
from symheat.physics.radiation import h_r
from symheat.physics.textbook import in_textbook_order
from symheat.quantities.expression import Expr

h, r_c, C, R = sympy.symbols("h r_c C R", positive=True)


@dataclass(frozen=True)
class Property:
    """A value that an element takes: its key in a file, and its symbol in the element's law."""

    key: str
    symbol: str
    meaning: str
    #: None where the unit is that of the path's resistances.
    unit: str | None
    may_be_zero: bool = False
    #: In SI: the most that it can be.
    most: float | None = None


@dataclass(frozen=True)
class Kind:
    """A kind of element. Its first property's key is also its name in a file."""

    properties: tuple[Property, ...]
    resistance: Callable[[Geometry], sympy.Expr]
    #: The subscript of its resistance when the author's names suggest none.
    subscript: str
    optional: tuple[Property, ...] = ()
    #: The keys under which the author may name something that follows from it.
    outputs: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.properties[0].key


def _surface(flux: sympy.Expr) -> Callable[[Geometry], sympy.Expr]:
    """The resistance of a surface whose law gives the flux between its two sides."""
    return lambda geometry: sympy.factor((T_1 - T_2) / (flux * geometry.area))


THICKNESS = Property("layer", "s", "a thickness", "m")
_EMISSIVITY = Property("radiation", "epsilon", "an emissivity", "1", most=1)
_PER_AREA = _surface((T_1 - T_2) / r_c)
KINDS = {
    kind.name: kind
    for kind in (
        Kind(
            (THICKNESS, Property("conductivity", "lambda", "a conductivity", "W/(m·K)")),
            layer_resistance,
            "cond",
            (Property("generation", "H", "a generation rate", "W/m³", may_be_zero=True),),
            ("mean", "critical_radius", "break_even", "heat_in", "heat_out", "peak", "peak_at"),
        ),
        Kind(
            (Property("film", "h", "a film coefficient", "W/(m²·K)"),),
            _surface(h * (T_1 - T_2)),
            "conv",
            (_EMISSIVITY,),
            ("coefficient",),
        ),
        Kind((_EMISSIVITY,), _surface(h_r * (T_1 - T_2)), "rad", (), ("coefficient",)),
        Kind((Property("contact", "r_c", "a contact resistance", "m²·K/W", True),), _PER_AREA, "c"),
        Kind((Property("resistance", "R", "a resistance", None, True),), lambda _: R, "0"),
        Kind(
            (Property("conductance", "C", "a conductance", "W/(m²·K)"),),
            _surface(C * (T_1 - T_2)),
            "C",
        ),
        Kind((Property("surface", "r_c", "a surface resistance", "m²·K/W"),), _PER_AREA, "s"),
        Kind((Property("air_gap", "s", "an air gap of ISO 6946", "m", most=0.3),), _PER_AREA, "a"),
    )
}


@cache
def law(kind: str, geometry: Geometry) -> Expr:
    """An element's resistance in the symbols of its properties and of the geometry."""
    return in_textbook_order(KINDS[kind].resistance(geometry))
