"""What a case does with a design problem's targets.

A surface temperature or a heat rate that is given in order to find a property is not a condition of
the situation. A case keeps the property, so it must let the target go.
"""

from contextlib import suppress
from dataclasses import replace

from symheat.errors import SymheatError, listing
from symheat.physics.boundaries import TWO_FLUXES
from symheat.solver import network
from symheat.solver.cases import Statement, state_all
from symheat.solver.model import Case, Model
from symheat.solver.structure import Block, find_blocks


def state_and_match(model: Model) -> tuple[Statement, list[Block]]:
    """The equations and their blocks, with the targets freed in each case that needs it."""
    statement = state_all(model)
    try:
        blocks = find_blocks(model, statement.system.equations)
    except SymheatError as error:
        _check_anchored(model)
        case = next((c for c in model.cases if c.place == error.place and not c.free), None)
        for freed in _guesses(model, case) if case else ():
            cases = tuple(replace(c, free=freed) if c is case else c for c in model.cases)
            with suppress(SymheatError):
                return state_and_match(replace(model, cases=cases))
        raise
    for case in model.cases:
        _check_plain(model, case, statement)
    return statement, blocks


def _guesses(model: Model, case: Case) -> list[tuple[str, ...]]:
    """The targets; failing that, the data whose value in this case a relation asks for."""
    used = {name for relation in model.relations for name in relation.names}
    asked_for = [name for name in model.given if f"{case.name}.{name}" in used]
    options = (
        tuple(n for n in names if n not in case.sets) for names in (targets(model), asked_for)
    )
    return list(filter(None, options))


def targets(model: Model) -> list[str]:
    """The fixed names that would be results if the problem ran forwards."""
    fixed = network.fixed_names(model)
    powers = set(model.power_names())
    results = [name for path in model.paths for name in path.results()]
    results += [r.key for r in model.relations if r.key and not fixed.issuperset(r.names)]
    named = [*network.inner_nodes(model), *(name for name in results if name in model.given)]
    named += [path.heat for path in model.paths if path.heat]
    return [name for name in dict.fromkeys(named) if name in fixed - powers]


def _check_anchored(model: Model) -> None:
    settled = {*network.inner_nodes(model)} - network.fixed_names(model)
    for part in network.connected(model.paths):
        if all(node.name in settled for path in part for node in path.nodes):
            raise SymheatError(
                TWO_FLUXES, "End a chain at a node of known temperature.", part[0].place
            )


def _check_plain(model: Model, case: Case, statement: Statement) -> None:
    """Refuse a case that could as well be meant the other way round."""
    inner = network.inner_nodes(model)
    ends = [node.name for path in model.paths for node in path.nodes if node.name not in inner]
    actual = {name: statement.aliases.get(f"{case.name}.{name}") for name in (*inner, *ends)}
    held = [name for name in inner if actual[name] == name and name not in case.sets]
    moving = [name for name in ends if actual[name] != name and name not in case.sets]
    if held and moving:
        raise SymheatError(
            f"it is not clear whether {held[0]} or {moving[0]} stays as it is",
            f'Write keep = "{held[0]}" or keep = "{moving[0]}".',
            case.place,
        )
    used = {name for relation in model.relations for name in relation.names}
    for name in ends if case.free else ():
        if f"{case.name}.{name}" in used and actual[name] == name:
            raise SymheatError(
                f"{name} stays as it is here, and {listing(case.free)} changes",
                f'If {name} is to change, write replace.{name} = "{name}_new".',
                case.place,
            )
