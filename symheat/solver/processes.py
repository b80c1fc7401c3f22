"""The equations of a thin body, a semi-infinite solid, a stream and moist air."""

from collections.abc import Callable, Mapping

import sympy

from symheat.physics import moist_air, relaxation, semi_infinite
from symheat.physics.conduction import integrate_twice
from symheat.physics.geometry import L
from symheat.physics.relaxation import STREAM, THIN_BODY
from symheat.physics.textbook import in_textbook_order
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver.equations import Bound, Equation, Reason, System
from symheat.solver.model import Process

#: What each slot holds, its unit, and whether it may be zero. The others are temperatures.
_SLOTS = {
    "radius": ("a radius", "m", False),
    "thickness": ("a thickness", "m", False),
    "volume": ("a volume", "m³", False),
    "area": ("an area", "m²", False),
    "density": ("a density", "kg/m³", False),
    "specific_heat": ("a specific heat", "J/(kg·K)", False),
    "conductivity": ("a conductivity", "W/(m·K)", False),
    "diffusivity": ("a diffusivity", "m²/s", False),
    "film": ("a film coefficient", "W/(m²·K)", False),
    "time_constant": ("a time", "s", False),
    "time": ("a time", "s", True),
    "depth": ("a depth", "m", True),
    "mass_flow": ("a mass flow", "kg/s", False),
    "resistance": ("a resistance", "K/W", False),
    "humidity": ("a relative humidity", "1", False),
    "biot": ("a Biot number", "1", False),
}
_SIGNED = {
    "flux": ("a heat flux", "W/m²"),
    "heat": ("a heat rate", "W"),
    "log_mean": ("a drop", "K"),
}


def state_process(process: Process, system: System) -> None:
    tables = {process.place: process.slots} | {
        f"{process.place}.at[{number}]": slots
        for number, slots in enumerate(process.observations, 1)
    }
    for place, slots in tables.items():
        for key, value in slots.items():
            where = f"{place}.{key}"
            if key in _SIGNED:
                system.bounds.append(Bound(value, *_SIGNED[key], where, signed=True))
                continue
            meaning, unit, may_be_zero = _SLOTS.get(key, ("a temperature", "K", False))
            system.bounds.append(Bound(value, meaning, unit, where, may_be_zero))
            if key not in _SLOTS and isinstance(value, ex.Name):
                system.temperatures.add(value.name)
    _KINDS[process.kind](process, _Stater(process, system))


class _Stater:
    def __init__(self, process: Process, system: System) -> None:
        self.process = process
        self.system = system

    def state(self, left: Expr, right: Expr, topic: str, *, shortcut: bool = False) -> Expr:
        place = self.process.place
        self.system.state(
            Equation(left, right, Reason.PHYSICS, place, shortcut=shortcut, topic=topic)
        )
        return left

    def name(self, value: Expr, topic: str, wish: str, key: str = "") -> Expr:
        """State ``value`` under the author's name in the slot ``key``, or else a new one."""
        known = self.process.slots.get(key) or self.system.name_for(value)
        return self.state(known or ex.Name(self.system.fresh(wish)), value, topic)

    def bound(self, bound: Bound) -> None:
        self.system.bounds.append(bound)


def _law(general: sympy.Expr, **symbols: Expr) -> Expr:
    return ex.substitute(in_textbook_order(general), symbols)


def _body(body: Process, to: _Stater) -> None:
    slots, geometry = body.slots, body.geometry
    if geometry:
        volume = integrate_twice(geometry, solid=True).volume
        size = slots["radius"] if geometry.curved else ex.divide(slots["thickness"], ex.TWO)
        ratio = _law(volume / geometry.area, **{geometry.coordinate.name: size})
    else:
        ratio = ex.divide(slots["volume"], slots["area"])
    length = to.name(ratio, f"length_{geometry.name}" if geometry else "length", "L_c")
    number = ex.divide(ex.multiply(slots["film"], length), slots["conductivity"])
    biot = to.name(number, "biot", "Bi", "biot")
    to.system.checked += ex.names(biot)
    remedy = (
        "The body is not at one temperature: make it smaller or a better conductor, or lower h."
    )
    meaning = "the Biot number of a thin body"
    to.bound(Bound(biot, meaning, "1", body.place, below=relaxation.BIOT_LIMIT, remedy=remedy))
    properties = {"rho": slots["density"], "c": slots["specific_heat"], "h": slots["film"]}
    scale = _law(THIN_BODY.scale, V=length, A=ex.ONE, **properties)
    constant = to.name(scale, "time_constant", "tau", "time_constant")
    for seen in body.observations:
        start = ex.subtract(slots["initial"], slots["ambient"])
        excess = _law(relaxation.by_time_constant(), theta_0=start, t=seen["time"], tau=constant)
        to.state(seen["temperature"], ex.add(slots["ambient"], excess), "thin_body")


def _stream(stream: Process, to: _Stater) -> None:
    slots = stream.slots
    start, end = (ex.subtract(slots[key], slots["ambient"]) for key in ("inlet", "outlet"))
    mean = _law(relaxation.log_mean(), theta_0=start, theta_L=end)
    assert isinstance(mean, ex.Quotient)
    cooling = ex.subtract(slots["inlet"], slots["outlet"])  # the surroundings cancel in θ_0 − θ_L
    difference = to.name(ex.Quotient(cooling, mean.bottom), "log_mean", "dT_ml", "log_mean")
    to.system.differences.update(ex.names(difference))
    heat = slots.get("heat") or ex.Name(to.system.fresh("Q"))
    flows = "mass_flow" in slots
    to.state(heat, ex.divide(difference, slots["resistance"]), "stream_heat", shortcut=flows)
    if flows:
        carried = {"mdot": slots["mass_flow"], "c": slots["specific_heat"]}
        at_outlet = STREAM.excess.subs(STREAM.coordinate, L)
        excess = _law(at_outlet, theta_0=start, R=slots["resistance"], **carried)
        to.state(slots["outlet"], ex.add(slots["ambient"], excess), "stream")
        to.state(heat, ex.multiply(_law(STREAM.capacity, **carried), cooling), "stream_balance")


def _semi_infinite(solid: Process, to: _Stater) -> None:
    slots, physics = solid.slots, semi_infinite
    diffusivity = slots["diffusivity"]
    if not isinstance(diffusivity, ex.Name | ex.Number):
        diffusivity = to.name(diffusivity, "diffusivity", "a")
    keys = {"T_0": "initial", "T_s": "surface", "q_0": "flux", "lambda": "conductivity"}
    shared = {symbol: slots[key] for symbol, key in keys.items() if key in slots}
    for seen in solid.observations:
        symbols = {**shared, "a": diffusivity, "t": seen["time"]}
        to.bound(Bound(seen["time"], "the time since the start", "s", solid.place))
        if seen.get("depth", ex.ZERO) != ex.ZERO:
            similarity = _law(physics.SIMILARITY, x=seen["depth"], **symbols)
            symbols["eta"] = to.name(similarity, "similarity", "eta")
            to.bound(Bound(symbols["eta"], "a depth over a length", "1", solid.place, True))
        _observe(seen, symbols, to)


def _observe(seen: Mapping[str, Expr], symbols: Mapping[str, Expr], to: _Stater) -> None:
    physics, stepped = semi_infinite, "T_s" in symbols

    def here(general: sympy.Expr, **more: Expr) -> Expr:
        return _law(
            general if "eta" in symbols else general.subs(physics.eta, 0), **symbols, **more
        )

    if "temperature" in seen and stepped and "eta" in symbols:
        # erf(η) gets a step of its own, as a student reads it from a table in either direction.
        shape, theta = physics.similar().shape, sympy.Symbol("theta")
        fraction = to.name(here(shape), "erf", "theta")
        to.bound(
            Bound(fraction, "the share of the step still to come", "1", to.process.place, True)
        )
        field = here(physics.step_field().subs(shape, theta), theta=fraction)
        to.state(seen["temperature"], field, "step")
    elif "temperature" in seen:
        field = physics.step_field() if stepped else physics.flux_field()
        to.state(seen["temperature"], here(field), "step" if stepped else "flux_field")
    if "flux" in seen:
        flux = physics.step_flux() if stepped else physics.imposed_flux()
        to.state(seen["flux"], here(flux), "step_flux" if stepped else "imposed_flux")


def _air(air: Process, to: _Stater) -> None:
    slots, place = air.slots, air.place
    constants = moist_air.CONSTANTS
    celsius = ex.subtract(slots["temperature"], slots["zero"])
    vapour = _law(moist_air.VAPOUR, theta=celsius, phi=slots["humidity"], **constants)
    gamma = to.name(vapour, "vapour", "gamma")
    dew = ex.add(slots["zero"], _law(moist_air.dew_point(), gamma=gamma, **constants))
    to.state(slots["dew_point"], dew, "dew_point")
    hint = "Write a percentage with its %, as in 60 %."
    to.bound(Bound(slots["humidity"], "a relative humidity", "1", place, most=1, remedy=hint))
    meaning = "air for which Magnus's formula holds"
    to.bound(Bound(slots["temperature"], meaning, "K", place, most=moist_air.WARMEST))


_KINDS: dict[str, Callable[[Process, _Stater], None]] = {
    "body": _body,
    "stream": _stream,
    "semi_infinite": _semi_infinite,
    "air": _air,
}
