"""What-if cases: a second copy of the equations that a change reaches.

A case keeps every datum and every property of the exercise, except those it replaces and those
that an equation defines from them. Temperatures and heat rates that are not given are found anew.
Its own quantities are named ``case.name``.
"""

from collections.abc import Mapping, Set
from dataclasses import dataclass, replace

from symheat.errors import SymheatError, located, suggest
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver.alterations import altered, check_known, zeroed
from symheat.solver.circuit import state_circuit
from symheat.solver.equations import DEFINITIONS, Equation, Reason, System
from symheat.solver.model import Case, Model, Relation
from symheat.solver.network import fixed_names
from symheat.solver.processes import state_process
from symheat.solver.sites import Member


@dataclass(frozen=True)
class Statement:
    """All the equations of an exercise, its cases included."""

    system: System
    #: What each ``case.name`` stands for: itself, a replacement, or the name that the case shares.
    aliases: Mapping[str, str]
    members: tuple[Member, ...]


def state_all(model: Model) -> Statement:
    plain = replace(model, relations=_plain_relations(model))
    taken = {*model.given, *model.asked, *model.physics_names()}
    base, members = _state(plain, taken, frozenset())
    system = System(taken | base.taken, [], list(base.bounds), set(base.nodes), set(base.heats))
    system.differences, system.checked = set(base.differences), list(base.checked)
    system.temperatures = set(base.temperatures)
    for equation in base.equations:
        system.state(equation)
    aliases: dict[str, str] = {}
    for case in model.cases:
        with located(case.place):
            aliases |= _state_case(plain, case, taken, base, system)
    actual = {name: ex.Name(alias) for name, alias in aliases.items()}
    for relation in model.relations:
        for name in relation.names:
            if "." in name and name not in aliases:
                raise SymheatError(
                    f"no case has a quantity '{name}'",
                    f"{suggest(name, aliases)}Write CASE.NAME, for a [case.CASE] of this file.",
                    relation.place,
                )
        left, right = (ex.substitute(side, actual) for side in (relation.left, relation.right))
        system.state(Equation(left, right, Reason.RELATION, relation.place, topic=relation.topic))
    return Statement(system, aliases, tuple(members))


def _plain_relations(model: Model) -> tuple[Relation, ...]:
    """The relations that hold within any one case, as against those that compare cases."""
    changes = [change for case in model.cases for change in case.replace]
    introduced = {name for change in changes for name in ex.names(change.right)}
    introduced -= {*model.given, *model.network_names(), *(change.key for change in changes)}
    feeding = set(model.network_names())
    while found := {n for r in model.relations if r.key in feeding for n in r.names} - feeding:
        feeding |= found
    introduced -= feeding
    return tuple(
        relation
        for relation in model.relations
        if not any("." in name or name in introduced for name in relation.names)
    )


def _state(model: Model, taken: Set[str], known: Set[str]) -> tuple[System, list[Member]]:
    system = System(set(taken))
    for relation in model.relations:
        sides = relation.left, relation.right
        system.state(Equation(*sides, Reason.RELATION, relation.place, topic=relation.topic))
    members = state_circuit(model, system, known)
    for process in model.processes:
        state_process(process, system)
    return system, members


def _state_case(
    model: Model, case: Case, taken: Set[str], base: System, system: System
) -> dict[str, str]:
    changes = {change.key: change for change in case.replace if change.key}
    in_base = {name for equation in base.equations for name in equation.names} & taken
    for name, change in changes.items():
        if name not in in_base:
            raise SymheatError(
                f"no equation uses '{name}'",
                f"{suggest(name, in_base)}Replace a name of a path or of a relation.",
                change.place,
            )
    check_known(case.keep, in_base, "quantity")
    changes = zeroed(model, case) | changes
    changed, merged = altered(model, case)
    copy, _ = _state(changed, taken, {*changes, *case.keep})
    for lost, kept in merged.items():
        copy.state(
            Equation(ex.Name(lost), ex.Name(kept), Reason.SAME_NODE, case.place, (lost, kept))
        )
    own = _own_names(model, copy, base, {*changes, *merged, *case.free}) - set(case.keep)

    everything = {*model.given, *(name for equation in copy.equations for name in equation.names)}
    actual = {name: f"{case.name}.{name}" if name in own else name for name in everything}
    for name, change in changes.items():
        if isinstance(change.right, ex.Name):
            actual[name] = change.right.name
        else:
            actual[name] = f"{case.name}.{name}"
            new = ex.Name(actual[name])
            system.state(
                Equation(
                    new,
                    change.right,
                    Reason.CHANGE,
                    change.place,
                    case=case.name,
                    topic=change.topic,
                )
            )
    renamed: dict[str, Expr] = {name: ex.Name(new) for name, new in actual.items()}
    for equation in copy.equations:
        reached = own.intersection(equation.names)
        if equation.reason is Reason.RELATION and reached == {equation.subject}:
            continue  # the replacement takes the place of this definition
        left, right = (ex.substitute(side, renamed) for side in equation.sides)
        nodes = tuple(actual[node] for node in equation.nodes)
        system.state(replace(equation, left=left, right=right, nodes=nodes, case=case.name))
    for bound in copy.bounds:
        if own.intersection(ex.names(bound.expr)):
            system.bounds.append(
                replace(bound, expr=ex.substitute(bound.expr, renamed), case=case.name)
            )
    system.nodes.update(actual[node] for node in copy.nodes)
    system.heats.update(actual[heat] for heat in copy.heats)
    system.temperatures.update(actual[name] for name in copy.temperatures)
    system.differences.update(actual[name] for name in copy.differences)
    return {f"{case.name}.{name}": new for name, new in actual.items()}


def _own_names(model: Model, copy: System, base: System, changed: Set[str]) -> set[str]:
    """The names whose values the case does not share with the exercise."""
    state = copy.nodes | copy.heats | base.heats
    state |= {name for process in model.processes for name in process.observed()}
    own = {*changed, *(state - fixed_names(model))}
    definitions = [equation for equation in copy.equations if equation.reason in DEFINITIONS]
    settled = {*model.given, *own, *(equation.subject for equation in definitions)}
    outputs = []
    for equation in definitions:
        if equation.subject and equation.subject not in model.given:
            outputs.append((equation, equation.subject))
        elif output := next((name for name in equation.names if name not in settled), None):
            settled.add(output)
            outputs.append((equation, output))
    while found := {
        output
        for equation, output in outputs
        if output not in own and (equation.sides not in base.stated or own & set(equation.names))
    }:
        own |= found
    return own
