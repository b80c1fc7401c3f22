"""The tables of an exercise file that are no chain: bodies, solids, streams and moist air."""

from collections.abc import Iterator, Set
from dataclasses import replace

from symheat.bank import schema
from symheat.bank.supplies import Supplies
from symheat.bank.tables import Table
from symheat.bank.terms import arithmetic_at, geometry_at, name_at
from symheat.errors import SymheatError, listing
from symheat.quantities.expression import Expr
from symheat.solver.model import Process

_NAMES = ("biot", "time_constant", "log_mean", "dew_point")


def read_processes(file: schema.ExerciseFile, supplies: Supplies) -> Iterator[Process]:
    for number, body in enumerate(file.body, 1):
        process = _process("body", number, body)
        geometry = geometry_at(body.geometry, process.place) if body.geometry else None
        sizes = (
            {"volume", "area"} if not geometry else {"radius" if geometry.curved else "thickness"}
        )
        if process.slots.keys() & {"volume", "area", "radius", "thickness"} != sizes:
            raise SymheatError(
                "its size is not stated in one way",
                "Give a volume and an area, or a geometry and its radius (if plane, thickness).",
                process.place,
            )
        _need(process, {"initial", "ambient"} if body.at else set(), "A temperature in 'at'")
        yield replace(process, geometry=geometry)
    for number, solid in enumerate(file.semi_infinite, 1):
        process = _process("semi_infinite", number, solid)
        if (solid.surface is None) == (solid.flux is None):
            raise SymheatError(
                "its surface needs exactly one condition",
                "Give either 'surface', the new temperature, or 'flux'.",
                process.place,
            )
        for index, seen in enumerate(solid.at, 1):
            if seen.temperature is None and seen.flux is None:
                place = f"{process.place}.at[{index}]"
                raise SymheatError("it names nothing", "Add a temperature or a flux.", place)
        fluxes = solid.flux or any(seen.flux for seen in solid.at)
        _need(process, {"conductivity"} if fluxes else set(), "A flux")
        yield process
    for number, stream in enumerate(file.stream, 1):
        process = _process("stream", number, stream)
        carried = {"mass_flow", "specific_heat"}
        _need(process, carried if carried & process.slots.keys() else set(), "The balance")
        yield process
    for number, air in enumerate(file.air, 1):
        process = _process("air", number, air)
        yield replace(process, slots={**process.slots, "zero": supplies.datum("T_0", "0 °C")})


def _process(kind: str, number: int, table: Table) -> Process:
    place = f"{kind}[{number}]"
    seen = enumerate(getattr(table, "at", ()), 1)
    observations = tuple(_slots(one, f"{place}.at[{index}]") for index, one in seen)
    return Process(kind, _slots(table, place), place, observations)


def _slots(table: Table, place: str) -> dict[str, Expr]:
    slots = {}
    for key, text in table.model_dump(exclude={"at", "geometry"}, exclude_none=True).items():
        where = f"{place}.{key}"
        slots[key] = arithmetic_at(name_at(text, where) if key in _NAMES else text, where)
    return slots


def _need(process: Process, keys: Set[str], needer: str) -> None:
    if missing := sorted(keys - process.slots.keys()):
        raise SymheatError(
            f"it has no {listing(missing)}",
            f"{needer} needs {listing(sorted(keys))}.",
            process.place,
        )
