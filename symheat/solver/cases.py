"""What-if cases: a second copy of the equations that a change reaches.

A case keeps every datum and every property of the exercise, except those it replaces and those
that an equation defines from them. Temperatures and heat rates that are not given are found anew.
Its own quantities are named ``case.name``.
"""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, replace
from itertools import pairwise

from symheat.errors import SymheatError, located, suggest
from symheat.physics.elements import KINDS
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver.circuit import state_circuit
from symheat.solver.equations import DEFINITIONS, Equation, Reason, System
from symheat.solver.model import Case, Element, Model, Node, Path, Relation
from symheat.solver.network import fixed_names, junctions
from symheat.solver.processes import state_process


@dataclass(frozen=True)
class Statement:
    """All the equations of an exercise, its cases included."""

    system: System
    #: What each ``case.name`` stands for: itself, a replacement, or the name that the case shares.
    aliases: Mapping[str, str]


def state_all(model: Model) -> Statement:
    plain = replace(model, relations=_plain_relations(model))
    taken = {*model.given, *model.asked, *model.physics_names()}
    base = _state(plain, taken, frozenset())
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
    return Statement(system, aliases)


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


def _state(model: Model, taken: Set[str], known: Set[str]) -> System:
    system = System(set(taken))
    for relation in model.relations:
        sides = relation.left, relation.right
        system.state(Equation(*sides, Reason.RELATION, relation.place, topic=relation.topic))
    state_circuit(model, system, known)
    for process in model.processes:
        state_process(process, system)
    return system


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
    _check_known(case.keep, in_base, "quantity")
    dark = [path.heat for path in model.paths if path.heat and not _unradiating(path, case)]
    changes |= {heat: Relation(ex.Name(heat), ex.ZERO, case.place, "dark") for heat in dark}
    changes = _vanished(model, case) | changes
    changed, merged = altered(model, case)
    copy = _state(changed, taken, {*changes, *case.keep})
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


def _vanished(model: Model, case: Case) -> dict[str, Relation]:
    """A layer that is left out has no thickness in any size, such as another path's radius."""
    elements = [element for path in model.paths for element in path.elements]
    left_out = [e.properties.get("layer") for e in elements if _mentions(e) & set(case.without)]
    staying = {n for e in elements if not _mentions(e) & set(case.without) for n in e.inputs()}
    sizes = [size for path in model.paths for size in path.sizes.values()]
    sizes += [r.right for r in model.relations if r.key and r.key not in model.given]
    return {
        thickness.name: Relation(thickness, ex.ZERO, case.place, "vanished")
        for thickness in left_out
        if isinstance(thickness, ex.Name) and thickness.name in set(ex.names(*sizes)) - staying
    }


def _own_names(model: Model, copy: System, base: System, changed: Set[str]) -> set[str]:
    """The names whose values the case does not share with the exercise."""
    state = copy.nodes | copy.heats | base.heats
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


def altered(model: Model, case: Case) -> tuple[Model, dict[str, str]]:
    """The model without some elements and with some nodes joined; and where each lost node went."""
    elements = [element for path in model.paths for element in path.elements]
    nodes = [node.name for path in model.paths for node in path.nodes]
    mentioned = {name for element in elements for name in _mentions(element)}
    mentioned.update(ex.names(*(source.right for source in model.sources)))
    mentioned.update(ex.names(*(n.flux for path in model.paths for n in path.nodes if n.flux)))
    _check_known(case.without, mentioned, "element or source that uses")
    _check_known([name for group in case.join for name in group], set(nodes), "node")

    model = replace(model, paths=tuple(filter(None, (_unradiating(p, case) for p in model.paths))))
    chains = [
        [rest for item in path.chain if (rest := _less(item, set(case.without)))]
        for path in model.paths
    ]
    groups: list[Sequence[str]] = list(case.join)
    for chain in chains:
        neighbours = pairwise(chain)
        groups += [
            (a.name, b.name) for a, b in neighbours if isinstance(a, Node) and isinstance(b, Node)
        ]
    anchored = fixed_names(model) - set(case.free) | model.fed
    merged: dict[str, str] = {}
    for group in groups:
        kept, *lost = sorted(
            dict.fromkeys(merged.get(name, name) for name in group), key=lambda n: n not in anchored
        )
        if lost and lost[0] in anchored:
            raise SymheatError(
                f"nothing is left between {kept} and {lost[0]}, which are both set",
                "Keep at least one element between them.",
            )
        merged = {old: kept if new in lost else new for old, new in merged.items()}
        merged |= dict.fromkeys(lost, kept)
    paths = [_merge(path, chain, merged) for path, chain in zip(model.paths, chains, strict=True)]
    emptied = [old for old, new in zip(model.paths, paths, strict=True) if not new.elements]
    paths = [path for path in paths if path.elements]
    if not paths or (emptied and not (model.limit and case.place == model.limit.place)):
        raise SymheatError(
            "a path is left with no element, which would short it and not remove it",
            "Keep at least one in each path.",
        )
    if any(path.solid and not path.elements[0].generates for path in paths):
        raise SymheatError("a solid core is left with no generation", "Use 'replace' to lower it.")
    sources = [
        source
        if set(ex.names(source.right)).isdisjoint(case.without)
        else replace(source, right=ex.ZERO)
        for source in model.sources
    ]
    sources += [heat for path in emptied if (heat := _heat_of_emptied(model, path, merged))]
    return replace(model, paths=tuple(paths), sources=tuple(sources)), merged


def _unradiating(path: Path, case: Case) -> Path | None:
    """A layer that is left out lets heat pass freely; radiation that is left out passes none."""
    for index, item in enumerate(path.chain):
        if (
            isinstance(item, Element)
            and item.kind == "radiation"
            and _mentions(item) & {*case.without}
        ):
            before, after = path.chain[:index], path.chain[index + 1 :]
            if len(before) > 1 and len(after) > 1:
                raise SymheatError(
                    "it would cut a path in two", "Give the radiation a path of its own."
                )
            rest = max(before, after, key=len)
            return replace(path, chain=rest, resistance=None, outputs={}) if len(rest) > 1 else None
    return path


def _heat_of_emptied(model: Model, path: Path, merged: Mapping[str, str]) -> Relation | None:
    """A path with no element left still carries heat: what the rest takes from its own end."""
    if path.heat:
        for end, sign in ((path.nodes[0], ex.ONE), (path.nodes[-1], ex.minus(ex.ONE))):
            if end.name not in junctions(model):
                node = ex.Name(merged.get(end.name, end.name))
                return Relation(node, ex.multiply(sign, ex.Name(path.heat)), path.place)
    return None


def _less(item: Node | Element, names: Set[str]) -> Node | Element | None:
    """What is left of an entry. A layer can lose just its generation, and a film its radiation."""
    if isinstance(item, Node):
        return replace(item, flux=ex.ZERO) if item.flux and names & {*ex.names(item.flux)} else item
    for extra in (slot.key for slot in KINDS[item.kind].optional):
        if extra in item.properties and names & set(ex.names(item.properties[extra])):
            own = {key: value for key, value in item.properties.items() if key != extra}
            item = replace(item, properties=own, outputs={})
    return None if _mentions(item) & names else item


def _merge(path: Path, chain: Sequence[Node | Element], merged: Mapping[str, str]) -> Path:
    items: list[Node | Element] = []
    for item in chain:
        if isinstance(item, Node) and item.name in merged:
            item = Node(merged[item.name], item.place)
            if items and isinstance(items[-1], Node):
                continue
        elif isinstance(item, Node) and items and isinstance(items[-1], Node):
            items.pop()
        items.append(item)
    return replace(path, chain=tuple(items))


def _mentions(element: Element) -> set[str]:
    return {*element.inputs(), *filter(None, [element.name])}


def _check_known(names: Sequence[str], known: Set[str], what: str) -> None:
    for name in names:
        if name not in known:
            raise SymheatError(
                f"there is no {what} '{name}'", f"{suggest(name, known)}Use a name from a chain."
            )
