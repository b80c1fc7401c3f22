"""A geometry is only the area A(r) that the heat crosses."""

from dataclasses import dataclass

import sympy

r, r_1, r_2, A, L = sympy.symbols("r r_1 r_2 A L", positive=True)


@dataclass(frozen=True)
class Geometry:
    name: str
    area: sympy.Expr
    #: The key of a path that scales the area, and its symbol. A path that leaves it out is worked
    #: per unit of that size.
    extent: tuple[str, str] | None = None

    @property
    def curved(self) -> bool:
        return bool(self.area.has(r))


GEOMETRIES = {
    geometry.name: geometry
    for geometry in (
        Geometry("plane", A, ("area", "A")),
        Geometry("cylinder", 2 * sympy.pi * r * L, ("length", "L")),
        Geometry("sphere", 4 * sympy.pi * r**2),
    )
}
