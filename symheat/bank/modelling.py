"""The physics of an exercise file, turned into the solver's model."""

import re
from collections.abc import Iterator
from contextlib import suppress

from symheat.bank import schema
from symheat.bank.chains import check_adiabatic, read_path
from symheat.bank.processes import read_processes
from symheat.bank.supplies import Supplies
from symheat.bank.terms import arithmetic_at, name_at
from symheat.errors import SymheatError, located, suggest
from symheat.quantities import expression as ex
from symheat.quantities.arithmetic import NAME, is_name
from symheat.quantities.expression import Expr
from symheat.quantities.units import Unit, read_unit
from symheat.solver.model import Case, Limit, Model, Path, Relation

_LIMIT = re.compile(rf"\s*({NAME})\s*([<>]=?|[≤≥])\s*([^<>=≤≥]+)")


def read_model(file: schema.ExerciseFile, supplies: Supplies) -> Model:
    """Adds to ``supplies`` whatever data the physics calls for."""
    asked: dict[str, Unit | None] = {}
    for name in file.given:
        name_at(name, f"given.{name}")
    for name, ask in file.ask.items():
        if name_at(name, f"ask.{name}") in file.given:
            raise SymheatError(
                f"{name} is both given and asked", "Take it out of one of the two.", f"ask.{name}"
            )
        with located(f"ask.{name}.unit"):
            asked[name] = None if ask.unit is None else read_unit(ask.unit)
    paths = tuple(read_path(path, f"path[{n}]", supplies) for n, path in enumerate(file.path, 1))
    processes, limit = tuple(read_processes(file, supplies)), _limit(file, supplies)
    relations = tuple(
        Relation(arithmetic_at(key, place), arithmetic_at(entry.equals, place, cases=True), place)
        for key, entry in file.relations.items()
        for place in [f"relations.{key}"]
    )
    variables = list(_variables(file))
    model = Model(
        given={name: parameter.nominal.unit for name, parameter in supplies.parameters.items()},
        asked=asked,
        paths=paths,
        relations=relations,
        sources=tuple(_source(node, power, paths) for node, power in file.source.items()),
        cases=tuple(_case(name, case) for name, case in file.case.items()),
        absolute={name: entry.kind == "temperature" for name, entry in variables if entry.kind},
        signed=frozenset(name for name, entry in variables if entry.signed),
        processes=processes,
        limit=limit,
    )
    check_adiabatic(paths, model.fed)
    return model


def _variables(file: schema.ExerciseFile) -> Iterator[tuple[str, schema.Variable]]:
    yield from ((key, entry) for key, entry in file.relations.items() if is_name(key))
    yield from file.given.items()
    yield from file.ask.items()


def _limit(file: schema.ExerciseFile, supplies: Supplies) -> Limit | None:
    limit = None
    for name, ask in file.ask.items():
        if ask.least is None:
            continue
        place = f"ask.{name}.least"
        if limit:
            raise SymheatError("an exercise can seek only one least thickness", "Keep one.", place)
        if not (found := _LIMIT.fullmatch(ask.least)):
            raise SymheatError(
                f"'{ask.least}' is not a limit",
                "Write it like 'T_s >= T_dew' or 'Q <= 2 kW'.",
                place,
            )
        subject, operator, text = found.groups()
        bound = _bound(text, subject, place, supplies)
        limit = Limit(name, subject, operator[0] in ">≥", bound, place)
    return limit


def _bound(text: str, subject: str, place: str, supplies: Supplies) -> Expr:
    """Arithmetic, or else a number with its unit, which becomes a datum."""
    try:
        return arithmetic_at(text, place, cases=True)
    except SymheatError:
        with suppress(SymheatError):
            return supplies.datum(f"{subject}_lim", text)
        raise


def _source(node: str, power: str, paths: tuple[Path, ...]) -> Relation:
    place = f"source.{node}"
    nodes = [known.name for path in paths for known in path.nodes]
    if node not in nodes:
        raise SymheatError(
            f"no chain has a node '{node}'",
            f'{suggest(node, nodes)}Write NODE = "POWER", for a node of a chain.',
            place,
        )
    return Relation(ex.Name(node), arithmetic_at(power, place), place)


def _case(name: str, case: schema.Case) -> Case:
    place = f"case.{name}"
    if not (case.replace or case.without or case.join):
        raise SymheatError("the case changes nothing", "Add replace, without or join.", place)
    if any(len(set(group)) < 2 for group in case.join):
        raise SymheatError("a group has fewer than two nodes", "Complete it.", f"{place}.join")
    changes = tuple(
        Relation(ex.Name(name_at(key, where)), arithmetic_at(change.equals, where), where)
        for key, change in case.replace.items()
        for where in [f"{place}.replace.{key}"]
    )
    groups = tuple(map(tuple, case.join))
    return Case(name_at(name, place), changes, tuple(case.without), groups, place, tuple(case.keep))
