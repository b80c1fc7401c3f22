"""Loss against radius, and temperature against time, depth or distance along a pipe."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from symheat.documents.figures.axes import Axes, ticks
from symheat.documents.figures.canvas import GUIDE, LEVEL
from symheat.documents.figures.naming import Naming
from symheat.documents.figures.sections import by_path
from symheat.notation.atoms import EQUALS, Symbol
from symheat.notation.prose import Math, Prose, prose
from symheat.notation.scene import Figure, Point
from symheat.physics import insulation
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.quantities.numbers import last_place, round_at
from symheat.quantities.units import Unit, read_unit
from symheat.solver import fields
from symheat.solver.model import Process
from symheat.solver.sites import Member

_SAMPLES, _MOST_CURVES = 32, 4


def plots(naming: Naming) -> Iterator[Figure]:
    """A plot whose quantities have no value in this variant is left out."""
    plotter = _Plotter(naming)
    drawn = {"body": plotter.history, "semi_infinite": plotter.depth, "stream": plotter.along}
    for chain in by_path(naming.wording.exercise.derivation.members):
        if len(chain) > 1 and chain[-2].element.outputs.keys() & {"critical_radius", "break_even"}:
            with suppress(KeyError, *ex.UNDEFINED):
                yield plotter.loss(chain).canvas.figure("loss", naming.describe("loss"))
    for process in naming.model.processes:
        if process.kind in drawn:
            with suppress(KeyError, *ex.UNDEFINED):
                kind, axes = drawn[process.kind](process)
                yield axes.canvas.figure(kind, naming.describe(kind))


def _sampled(function: Callable[[float], float], start: float, end: float) -> list[Point]:
    """More closely at the start, where these curves bend most."""
    places = (start + (end - start) * (k / _SAMPLES) ** 1.6 for k in range(_SAMPLES + 1))
    return [(x, function(x)) for x in places]


def _title(letter: str, unit: Unit) -> Prose:
    return prose(Math((Symbol(letter),)), f" ({unit.text})")


class _Plotter:
    def __init__(self, naming: Naming) -> None:
        self.naming = naming
        self.wording = naming.wording
        self.values = naming.wording.variant.values
        self.scale = naming.wording.rounding.scale

    def value(self, expr: Expr) -> float:
        return ex.evaluate(expr, self.values)

    def unit(self, exprs: Sequence[Expr], default: str) -> Unit:
        """That in which the exercise gives or asks one of these."""
        known = {name: question.unit for name, question in self.wording.exercise.questions.items()}
        known |= {name: datum.unit for name, datum in self.wording.variant.given.items()}
        names = (expr.name for expr in exprs if isinstance(expr, ex.Name))
        return next((known[name] for name in names if name in known), read_unit(default))

    def amount(self, value: float, unit: Unit) -> Math:
        number = unit.from_si(value)
        return Math(self.wording.number(round_at(number, last_place(number, 4)), unit.text))

    def degrees(self, kelvin: float) -> float:
        return kelvin / float(self.scale.size) - float(self.scale.zero)

    def temperatures(
        self,
        curves: Sequence[Callable[[float], float]],
        reach: float,
        across: tuple[Prose, Unit],
        marks: Sequence[Point],
        limit: Expr,
    ) -> Axes:
        """Curves that tend to, or start from, ``limit``. All is in SI, with temperatures in K."""
        size, level = float(across[1].size), self.degrees(self.value(limit))
        end = float(ticks([0, reach / size], 6)[-1])
        lines = [
            [(x / size, self.degrees(t)) for x, t in _sampled(curve, 0, end * size)]
            for curve in curves
        ]
        points = [(0, level), *(point for line in lines for point in line)]
        axes = Axes(self.wording, points, across[0], _title("T", self.scale))
        right = axes.level(level, LEVEL)
        for line in lines:
            axes.curve(line)
        dots = [axes.mark((x / size, self.degrees(t))) for x, t in marks]
        sides = "ne e n sw" if lines[0][0][1] > lines[0][-1][1] else "se nw e s"
        for dot, (_, t) in zip(dots, marks, strict=True):
            axes.canvas.label(prose(Math(self.wording.degrees(t))), dot, sides)
        axes.canvas.label(self.naming.formula(limit, "T"), right, "e ne")
        return axes

    def decay(self, start: Expr, end: Expr, constant: float) -> Callable[[float], float]:
        known = {"theta_0": self.value(start) - self.value(end), "tau": constant}
        return lambda t: self.value(end) + ex.evaluate(fields.decay(), known | {"t": t})

    def time_constant(self, body: Process) -> float:
        """Bodies that cool alike share one, which is stated for the first of them only."""
        equations = self.wording.exercise.derivation.equations
        constants = {e.subject for e in equations if e.topic == "time_constant"}
        own = [e for e in equations if e.place == body.place]
        seen = [{*ex.names(*one.values())} for one in body.observations]
        own += [e for e in equations if any(names <= {*e.names} for names in seen)]
        for equation in own:
            for name in constants.intersection(equation.names):
                return self.values[name or ""]
        raise KeyError(body.place)

    def history(self, body: Process) -> tuple[str, Axes]:
        slots, times = body.slots, [seen["time"] for seen in body.observations]
        constant = self.time_constant(body)
        marks = [(self.value(s["time"]), self.value(s["temperature"])) for s in body.observations]
        unit, reach = self.unit(times, "s"), max([2.5 * constant, *(1.1 * t for t, _ in marks)])
        curve = self.decay(slots["initial"], slots["ambient"], constant)
        axes = self.temperatures([curve], reach, (_title("t", unit), unit), marks, slots["ambient"])
        if sum(process.kind == "body" for process in self.naming.model.processes) > 1:
            shape = self.naming.say(f"figure.{body.geometry.name}") if body.geometry else Prose()
            seen = (self.naming.formula(one["temperature"], "T") for one in body.observations)
            axes.canvas.title(prose(shape, prose(*seen, between=", "), between=": "))
        return "history", axes

    def along(self, stream: Process) -> tuple[str, Axes]:
        inlet, outlet, ambient = (stream.slots[key] for key in ("inlet", "outlet", "ambient"))
        first, last = (self.value(end) - self.value(ambient) for end in (inlet, outlet))
        curve = self.decay(inlet, ambient, 1 / math.log(first / last))
        marks = [(0, self.value(inlet)), (1, self.value(outlet))]
        title = prose(Math((Symbol("x"),)), "/", Math((Symbol("L"),)))
        return "along", self.temperatures([curve], 1, (title, read_unit("1")), marks, ambient)

    def depth(self, solid: Process) -> tuple[str, Axes]:
        keys = {"T_0": "initial", "T_s": "surface", "q_0": "flux", "lambda": "conductivity"}
        known = {s: self.value(solid.slots[key]) for s, key in keys.items() if key in solid.slots}
        known["a"], field = (
            self.value(solid.slots["diffusivity"]),
            fields.half_space("T_s" in known),
        )
        times = list(dict.fromkeys(self.value(s["time"]) for s in solid.observations))[
            :_MOST_CURVES
        ]

        def at_time(t: float) -> Callable[[float], float]:
            return lambda x: ex.evaluate(field, known | {"t": t, "x": x})

        seen = [
            s for s in solid.observations if "temperature" in s and self.value(s["time"]) in times
        ]
        marks = [(self.value(s.get("depth", ex.ZERO)), self.value(s["temperature"])) for s in seen]
        reach = max([3.2 * math.sqrt(known["a"] * max(times)), *(1.1 * x for x, _ in marks)])
        unit = self.unit([s["depth"] for s in solid.observations if "depth" in s], "m")
        curves = list(map(at_time, times))
        axes = self.temperatures(
            curves, reach, (_title("x", unit), unit), marks, solid.slots["initial"]
        )
        clock = self.unit([s["time"] for s in solid.observations], "s")
        for t, curve in zip(times, curves, strict=True):
            x = 2 * math.sqrt(known["a"] * t)
            text = prose(Math((Symbol("t"), EQUALS, *self.amount(t, clock).row)))
            point = axes.at((x / float(unit.size), self.degrees(curve(x))))
            axes.canvas.label(text, point, "ne se" if curve(0) > curve(x) else "se ne")
        return "depth", axes

    def loss(self, chain: Sequence[Member]) -> Axes:
        """Relative to the bare loss, between the same two temperatures."""
        *inner, layer, film = chain
        geometry, outputs = layer.site.path.geometry, layer.element.outputs
        here = fields.local(layer, self.values) | {"h": self.value(film.element.properties["film"])}
        within = 0.0
        for member in inner:
            within = (
                0 if member.element.generates else within + fields.resistance(member, self.values)
            )
        lagged, bare = fields.tree(insulation.lagged(geometry)), here["r_1"]
        critical = ex.evaluate(fields.tree(insulation.critical_radius(geometry)), here)

        def ratio(r: float) -> float:
            first, second = (within + ex.evaluate(lagged, {**here, "r": x}) for x in (bare, r))
            return first / second

        reach = max(3 * critical, 1.2 * here["r_2"], 1.5 * bare)
        marks = {here["r_2"]: self.naming.formula(layer.site.symbols["r_2"], "r")}
        even = bare + self.values.get(outputs.get("break_even", ""), 0)
        if bare < even < 4 * reach:
            reach, marks[even] = max(reach, 1.05 * even), self.naming.say("figure.break_even")
        unit = self.unit([layer.site.symbols["r_1"], layer.site.symbols["s"]], "mm")
        size = float(unit.size)
        end = float(ticks([0, reach / size], 6)[-1]) * size
        curve = _sampled(ratio, bare, end)
        if critical > bare:
            curve = sorted([*curve, (critical, ratio(critical))])
        line = [(r / size, share) for r, share in curve]
        up = self.naming.say("figure.relative_loss")
        axes = Axes(self.wording, [(0, 0), *line], _title("r", unit), up)
        axes.level(1, GUIDE)
        axes.curve(line)
        peak = axes.mark((critical / size, ratio(critical) if critical > bare else 0))
        dots = {axes.mark((r / size, ratio(r))): text for r, text in marks.items()}
        dots[axes.mark((bare / size, 1))] = self.naming.formula(layer.site.symbols["r_1"], "r")
        symbol = self.wording.symbols.get(outputs.get("critical_radius", ""), Symbol("r", "cr"))
        text = prose(Math((symbol, EQUALS, *self.amount(critical, unit).row)))
        axes.canvas.label(text, peak, "ne n")
        for dot, name in dots.items():
            axes.canvas.label(name, dot, "ne n se nw")
        return axes
