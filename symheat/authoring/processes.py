"""Bodies, solids, streams and moist air against the textbook's formulas, typed anew here."""

import math
from collections.abc import Iterator, Mapping

from symheat.authoring.checks import Check
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver.model import Process

Slots = dict[str, float]
#: A key of a table, the table, and the value that the key should have.
Expected = Iterator[tuple[str, Slots, float]]


def process_checks(process: Process, values: Mapping[str, float]) -> Iterator[Check]:
    def read(slots: Mapping[str, Expr]) -> Slots:
        return {key: ex.evaluate(expr, values) for key, expr in slots.items()}

    law = {"body": _body, "semi_infinite": _solid, "stream": _stream, "air": _air}[process.kind]
    shape = process.geometry.name if process.geometry else ""
    for key, table, expected in law(read(process.slots), [*map(read, process.observations)], shape):
        if key in table:
            yield Check(process.place, f"its {key}", table[key], expected, 1e-12)


def _body(body: Slots, moments: list[Slots], shape: str) -> Expected:
    if shape:
        length = body["thickness" if shape == "plane" else "radius"] / (2 + (shape == "sphere"))
    else:
        length = body["volume"] / body["area"]
    tau = body["density"] * body["specific_heat"] * length / body["film"]
    yield "biot", body, body["film"] * length / body["conductivity"]
    yield "time_constant", body, tau
    for seen in moments:
        left = (body["initial"] - body["ambient"]) * math.exp(-seen["time"] / tau)
        yield "temperature", seen, body["ambient"] + left


def _solid(solid: Slots, points: list[Slots], _: str) -> Expected:
    for seen in points:
        x, reach = seen.get("depth", 0.0), math.sqrt(solid["diffusivity"] * seen["time"])
        bell = math.exp(-(x**2) / (4 * reach**2)) / math.sqrt(math.pi)
        tail = math.erfc(x / (2 * reach))
        if "surface" in solid:
            step = solid["surface"] - solid["initial"]
            rise, flux = step * tail, solid.get("conductivity", 0.0) * step * bell / reach
        else:
            rise = solid["flux"] / solid["conductivity"] * (2 * reach * bell - x * tail)
            flux = solid["flux"] * tail
        yield "temperature", seen, solid["initial"] + rise
        yield "flux", seen, flux


def _stream(stream: Slots, _: list[Slots], __: str) -> Expected:
    start, end = stream["inlet"] - stream["ambient"], stream["outlet"] - stream["ambient"]
    if "mass_flow" in stream:
        # From the inlet, as an outlet that has all but reached the ambient tells nothing.
        units = 1 / (stream["resistance"] * stream["mass_flow"] * stream["specific_heat"])
        yield "outlet", stream, stream["ambient"] + start * math.exp(-units)
        mean = -start * math.expm1(-units) / units
    else:
        mean = (start - end) / math.log(start / end)
    yield "log_mean", stream, mean
    yield "heat", stream, mean / stream["resistance"]


def _air(air: Slots, _: list[Slots], __: str) -> Expected:
    def saturation(kelvin: float) -> float:
        celsius = kelvin - air["zero"]
        return math.exp(17.62 * celsius / (243.12 + celsius))

    yield "humidity", air, saturation(air["dew_point"]) / saturation(air["temperature"])
