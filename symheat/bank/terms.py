"""A name or a piece of arithmetic, read at its place in a file."""

from symheat.errors import SymheatError, listing, located, suggest
from symheat.physics.geometry import GEOMETRIES, Geometry
from symheat.quantities import expression as ex
from symheat.quantities.arithmetic import is_name, read_arithmetic
from symheat.quantities.expression import Expr


def name_at(text: str, place: str) -> str:
    if not is_name(text):
        raise SymheatError(
            f"'{text}' cannot be a name",
            "A name is a letter, then letters, digits and _; pi and the functions are taken. "
            "A value belongs in [given].",
            place,
        )
    return text


def arithmetic_at(text: str, place: str, *, cases: bool = False) -> Expr:
    with located(place):
        expr = read_arithmetic(text)
        refuse_degrees(expr)
        for name in ex.names(expr):
            if "." in name and not cases:
                raise SymheatError(
                    f"'{name}' belongs to a case", "Use it on the right side of a relation."
                )
    return expr


def refuse_degrees(expr: Expr) -> None:
    for leaf in ex.leaves(expr):
        if isinstance(leaf, ex.Number) and leaf.unit and leaf.unit.zero:
            raise SymheatError(
                f"{leaf.value}[{leaf.unit.text}] could be a temperature or a difference",
                "Put a temperature in [given], and write a difference in kelvin, as in 2[K].",
            )


def geometry_at(name: str, place: str) -> Geometry:
    if name not in GEOMETRIES:
        raise SymheatError(
            f"unknown geometry '{name}'",
            f"{suggest(name, GEOMETRIES)}The geometries are {listing(GEOMETRIES)}.",
            f"{place}.geometry",
        )
    return GEOMETRIES[name]
