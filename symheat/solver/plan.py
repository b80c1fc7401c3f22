"""Put the equations in a teacher's order: the shortest way to each answer in turn."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from itertools import count

from symheat.solver.blocks import solve_block
from symheat.solver.equations import DEFINITIONS, Equation, Reason, System
from symheat.solver.isolate import isolate
from symheat.solver.model import Model
from symheat.solver.steps import Formula, Step
from symheat.solver.structure import Block

_PRELIMINARY = (Reason.RELATION, Reason.SIZE, Reason.RADIUS, Reason.CHANGE)


@dataclass(frozen=True)
class Plan:
    #: The steps that the answers need.
    shown: tuple[Step, ...]
    #: Steps for every other unknown, for comments, conditions and the physical checks.
    hidden: tuple[Step, ...]


def make_plan(model: Model, system: System, blocks: Sequence[Block]) -> Plan:
    planner = _Planner(system.equations, model.given.keys())
    preferred = [*model.asked, *model.physics_names()]
    routes = planner.routes(model.given.keys())
    for block in blocks:
        if not block.keys() <= routes.keys():
            planner.blocks += solve_block(block, preferred, system)
            routes = planner.routes(model.given.keys())

    # An equivalent resistance is the short way to a total heat rate, but a detour where later
    # questions need the heat of each branch anyway.
    order = _order(model, system, routes)
    ways = (_answer(model, order, planner, shunned) for shunned in (None, Reason.PARALLEL))
    shown = min(ways, key=len)
    known = {*model.given, *(name for step in shown for name in step.outputs)}
    routes = planner.routes(known)
    return Plan(tuple(shown), tuple(_needed(routes, routes, known)))


def _order(model: Model, system: System, routes: Mapping[str, Step]) -> list[str]:
    """A check of the model comes first, unless it has to wait for an answer."""
    early = [
        name
        for name in system.checked
        if name not in model.asked
        and all(
            model.asked.keys().isdisjoint(s.outputs)
            for s in _needed([name], routes, {*model.given})
        )
    ]
    return [*model.first, *early, *model.asked, *system.checked]


def _answer(
    model: Model, order: Sequence[str], planner: "_Planner", shunned: Reason | None
) -> list[Step]:
    known = set(model.given)
    shown: list[Step] = []
    for name in order:
        before = set(known)
        steps = _needed([name], planner.routes(known, name, shunned), known)
        shown += _preliminaries_first(steps, before)
    return shown


class _Planner:
    def __init__(self, equations: Sequence[Equation], given: Set[str]) -> None:
        self.equations = equations
        self.given = given
        self.blocks: list[Step] = []
        self.formulas: dict[tuple[int, str], Formula | None] = {}
        self.using = defaultdict(list)
        for index, equation in enumerate(equations):
            for name in equation.names:
                self.using[name].append(index)
        # A resistance that the data give is never inferred as ΔT/Q̇, which is 0/0 at rest.
        self.defined = set(given)
        while found := {
            eq.subject
            for eq in equations
            if eq.reason in DEFINITIONS
            and eq.subject
            and set(eq.names) - self.defined == {eq.subject}
        }:
            self.defined |= found

    def formula(self, index: int, name: str) -> Formula | None:
        if (index, name) not in self.formulas:
            equation = self.equations[index]
            roundabout = name in self.defined and equation.reason not in DEFINITIONS
            roundabout |= equation.one_way and name != equation.subject
            expr = None if roundabout else isolate(*equation.sides, name)
            self.formulas[index, name] = None if expr is None else Formula(name, expr, equation)
        return self.formulas[index, name]

    def cost(self, step: Step) -> int:
        """One step, plus a little for its length and for leaning on earlier results."""
        return 100 + sum(10 if name in self.given else 12 for name in step.inputs)

    def routes(
        self, known: Set[str], target: str | None = None, shunned: Reason | None = None
    ) -> dict[str, Step]:
        """The last step of the cheapest way to each name (Knuth's variant of Dijkstra's method)."""
        # For each name reached: the cost of every step on the way to it, by that step's number.
        ways: dict[str, dict[int, int]] = {name: {} for name in known}
        routes: dict[str, Step] = {}
        waiting = [sum(name not in known for name in eq.names) for eq in self.equations]
        blocks = list(self.blocks)
        queue: list[tuple[int, int, Step, dict[int, int]]] = []
        numbers = count()

        def offer(step: Step) -> None:
            number = next(numbers)
            way = {number: self.cost(step) * (100 if step.equation.reason is shunned else 1)}
            for name in step.inputs:
                way |= ways[name]
            heapq.heappush(queue, (sum(way.values()), number, step, way))

        def offer_ready(indices: Iterable[int]) -> None:
            for index in indices:
                if waiting[index] == 1:
                    name = next(name for name in self.equations[index].names if name not in ways)
                    if formula := self.formula(index, name):
                        offer(formula)

        offer_ready(range(len(self.equations)))
        while target not in ways:
            if not queue:  # a block is the last resort
                ready = [block for block in blocks if all(name in ways for name in block.inputs)]
                if not ready:
                    break
                for block in ready:
                    blocks.remove(block)
                    offer(block)
            _, _, step, way = heapq.heappop(queue)
            for name in step.outputs:
                if name not in ways:
                    ways[name], routes[name] = way, step
                    for index in self.using[name]:
                        waiting[index] -= 1
                    offer_ready(self.using[name])
        return routes


def _needed(targets: Iterable[str], routes: Mapping[str, Step], known: set[str]) -> list[Step]:
    """The steps to the targets, each after its inputs, in reading order. Updates ``known``."""
    steps = []
    pending = list(targets)[::-1]
    while pending:
        name = pending[-1]
        if name in known:
            pending.pop()
        elif first := next((n for n in routes[name].inputs if n not in known), None):
            pending.append(first)
        else:
            steps.append(routes[name])
            known.update(routes[name].outputs)
    return steps


def _preliminaries_first(steps: Sequence[Step], known: set[str]) -> list[Step]:
    """Sizes that follow from the data come first, so that the resistances stand together."""
    first, rest = [], []
    for step in steps:
        if step.equation.reason in _PRELIMINARY and known.issuperset(step.inputs):
            first.append(step)
            known.update(step.outputs)
        else:
            rest.append(step)
    return first + rest
