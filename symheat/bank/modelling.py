"""The physics of an exercise file, turned into the solver's model."""

from collections.abc import Iterator, Mapping

from symheat.bank import schema
from symheat.errors import SymheatError, listing, located, suggest
from symheat.physics.elements import KINDS
from symheat.physics.geometry import GEOMETRIES
from symheat.quantities import expression as ex
from symheat.quantities.arithmetic import is_name, read_arithmetic
from symheat.quantities.expression import Expr
from symheat.quantities.units import Unit, read_unit
from symheat.solver.model import Case, Element, Model, Node, Path, Relation


def read_model(file: schema.ExerciseFile, given: Mapping[str, Unit]) -> Model:
    asked: dict[str, Unit | None] = {}
    for name in given:
        _name(name, f"given.{name}")
    for name, ask in file.ask.items():
        if _name(name, f"ask.{name}") in given:
            raise SymheatError(
                f"{name} is both given and asked", "Take it out of one of the two.", f"ask.{name}"
            )
        with located(f"ask.{name}.unit"):
            asked[name] = None if ask.unit is None else read_unit(ask.unit)
    paths = tuple(_path(path, f"path[{number}]") for number, path in enumerate(file.path, 1))
    relations = tuple(
        Relation(_arithmetic(key, place), _arithmetic(relation.equals, place, cases=True), place)
        for key, relation in file.relations.items()
        for place in [f"relations.{key}"]
    )
    variables = list(_variables(file))
    return Model(
        given=given,
        asked=asked,
        paths=paths,
        relations=relations,
        sources=tuple(_source(node, power, paths) for node, power in file.source.items()),
        cases=tuple(_case(name, case) for name, case in file.case.items()),
        absolute={name: entry.kind == "temperature" for name, entry in variables if entry.kind},
        signed=frozenset(name for name, entry in variables if entry.signed),
    )


def _variables(file: schema.ExerciseFile) -> Iterator[tuple[str, schema.Variable]]:
    yield from ((key, entry) for key, entry in file.relations.items() if is_name(key))
    yield from file.given.items()
    yield from file.ask.items()


def _name(text: str, place: str) -> str:
    if not is_name(text):
        raise SymheatError(
            f"'{text}' cannot be a name",
            "A name is a letter, then letters, digits and _; pi, ln, exp and sqrt are taken. "
            "A value belongs in [given].",
            place,
        )
    return text


def _arithmetic(text: str, place: str, *, cases: bool = False) -> Expr:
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


def _path(path: schema.Path, place: str) -> Path:
    geometry = GEOMETRIES.get(path.geometry)
    if geometry is None:
        raise SymheatError(
            f"unknown geometry '{path.geometry}'",
            f"{suggest(path.geometry, GEOMETRIES)}The geometries are {listing(GEOMETRIES)}.",
            f"{place}.geometry",
        )
    allowed = ["radius"] * geometry.curved + list((geometry.extent or ())[:1])
    sizes = {}
    for key, text in path.model_dump(
        include={"area", "radius", "length"}, exclude_none=True
    ).items():
        if key not in allowed:
            raise SymheatError(
                f"a {geometry.name} path has no {key}",
                f"It takes {listing(allowed)}; or change its geometry.",
                f"{place}.{key}",
            )
        sizes[key] = _arithmetic(text, f"{place}.{key}")
    if geometry.curved and "radius" not in sizes:
        raise SymheatError("'radius' is missing", "Add the innermost radius.", place)

    chain = tuple(_link(link, f"{place}.chain[{n}]") for n, link in enumerate(path.chain, 1))
    if len(chain) < 2 or not isinstance(chain[0], Node) or not isinstance(chain[-1], Node):
        raise SymheatError(
            "a chain must start and end with a node",
            'Put a { node = "…" } at each end, and the elements between them.',
            f"{place}.chain",
        )
    seen: dict[str, int] = {}
    for index, item in enumerate(chain):
        if isinstance(item, Node):
            if item.name in seen:
                raise SymheatError(
                    f"the chain comes back to {item.name}",
                    "Give each node of a chain its own name.",
                    item.place,
                )
            if index - 1 in seen.values():
                raise SymheatError(
                    f"nothing lies between {item.name} and the node before it",
                    "Put an element between them, or keep only one.",
                    item.place,
                )
            seen[item.name] = index
    heat = None if path.heat is None else _name(path.heat, f"{place}.heat")
    total = None if path.resistance is None else _name(path.resistance, f"{place}.resistance")
    return Path(geometry, sizes, chain, heat, total, place)


def _link(link: schema.Link, place: str) -> Node | Element:
    typed = link.model_dump(exclude_none=True)
    kinds = [key for key in ("node", *KINDS) if key in typed]
    if len(kinds) != 1:
        raise SymheatError(
            f"it is both {listing(kinds)}" if kinds else "it does not say what it is",
            f"Give each entry of a chain exactly one of {listing(['node', *KINDS])}.",
            place,
        )
    needed = ["node"] if link.node is not None else [p.key for p in KINDS[kinds[0]].properties]
    allowed = [*needed, "name" if link.node is None else "reservoir", "label", "symbol"]
    for key in typed:
        if key not in allowed:
            raise SymheatError(
                f"a {kinds[0]} has no '{key}'", f"It takes {listing(allowed)}.", f"{place}.{key}"
            )
    for key in needed:
        if key not in typed:
            raise SymheatError(f"'{key}' is missing", f"A {kinds[0]} needs it.", place)
    if link.node is not None:
        return Node(_name(link.node, f"{place}.node"), place, link.reservoir)
    if link.symbol and link.name is None:
        raise SymheatError("it has a symbol but no name", 'Add name = "R_…".', place)
    properties = {key: _arithmetic(typed[key], f"{place}.{key}") for key in needed}
    name = None if link.name is None else _name(link.name, f"{place}.name")
    return Element(kinds[0], properties, place, name)


def _source(node: str, power: str, paths: tuple[Path, ...]) -> Relation:
    place = f"source.{node}"
    nodes = [known.name for path in paths for known in path.nodes]
    if node not in nodes:
        raise SymheatError(
            f"no chain has a node '{node}'",
            f'{suggest(node, nodes)}Write NODE = "POWER", for a node of a chain.',
            place,
        )
    return Relation(ex.Name(node), _arithmetic(power, place), place)


def _case(name: str, case: schema.Case) -> Case:
    place = f"case.{name}"
    if not (case.replace or case.without or case.join):
        raise SymheatError("the case changes nothing", "Add replace, without or join.", place)
    if any(len(set(group)) < 2 for group in case.join):
        raise SymheatError("a group has fewer than two nodes", "Complete it.", f"{place}.join")
    changes = tuple(
        Relation(ex.Name(_name(key, where)), _arithmetic(change.equals, where), where)
        for key, change in case.replace.items()
        for where in [f"{place}.replace.{key}"]
    )
    groups = tuple(map(tuple, case.join))
    return Case(_name(name, place), changes, tuple(case.without), groups, place, tuple(case.keep))
