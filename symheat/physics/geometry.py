"""A geometry is only the area A(r) that the heat crosses."""

from dataclasses import dataclass

import sympy

r, r_1, r_2, x, s, A, L = sympy.symbols("r r_1 r_2 x s A L", positive=True)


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

    @property
    def coordinate(self) -> sympy.Symbol:
        return r if self.curved else x

    def faces(self, *, solid: bool = False) -> tuple[sympy.Expr, sympy.Symbol]:
        """Where a layer starts and ends. A solid one starts at the axis or the centre."""
        return (r_1 if self.curved and not solid else sympy.S.Zero), (r_2 if self.curved else s)


GEOMETRIES = {
    geometry.name: geometry
    for geometry in (
        Geometry("plane", A, ("area", "A")),
        Geometry("cylinder", 2 * sympy.pi * r * L, ("length", "L")),
        Geometry("sphere", 4 * sympy.pi * r**2),
    )
}
