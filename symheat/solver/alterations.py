"""A model with some elements taken out, and some nodes joined, as a case asks."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import replace
from itertools import pairwise

from symheat.errors import SymheatError, suggest
from symheat.physics.elements import KINDS
from symheat.quantities import expression as ex
from symheat.solver.model import Case, Element, Model, Node, Path, Relation
from symheat.solver.network import balanced_nodes, fixed_names, junctions


def zeroed(model: Model, case: Case) -> dict[str, Relation]:
    """The heat of radiation that is left out; and a thickness, where a size depends on it."""
    elements = model.elements
    left_out = [e.properties.get("layer") for e in elements if _mentions(e) & set(case.without)]
    staying = {n for e in elements if not _mentions(e) & set(case.without) for n in e.inputs()}
    sizes = [size for path in model.paths for size in path.sizes.values()]
    sizes += [r.right for r in model.relations if r.key and r.key not in model.given]
    dark = [path.heat for path in model.paths if path.heat and not _unradiating(path, case)]
    return {heat: Relation(ex.Name(heat), ex.ZERO, case.place, "dark") for heat in dark} | {
        thickness.name: Relation(thickness, ex.ZERO, case.place, "vanished")
        for thickness in left_out
        if isinstance(thickness, ex.Name) and thickness.name in set(ex.names(*sizes)) - staying
    }


def altered(model: Model, case: Case) -> tuple[Model, dict[str, str]]:
    """The model without some elements and with some nodes joined; and where each lost node went."""
    nodes = [node.name for path in model.paths for node in path.nodes]
    mentioned = {name for element in model.elements for name in _mentions(element)}
    mentioned.update(model.power_names())
    check_known(case.without, mentioned, "element or source that uses")
    check_known([name for group in case.join for name in group], set(nodes), "node")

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
    fixed, fed = fixed_names(model) - set(case.free), model.fed
    merged: dict[str, str] = {}
    for group in groups:
        names = dict.fromkeys(merged.get(name, name) for name in group)
        kept, *lost = sorted(names, key=lambda name: (name not in fixed, name not in fed))
        # A reservoir swallows what is fed into a node that it absorbs.
        reservoir = kept in fixed and kept not in balanced_nodes(model)
        if lost and (lost[0] in fixed or (lost[0] in fed and not reservoir)):
            raise SymheatError(
                f"nothing is left between {kept} and {lost[0]}, which are both set",
                "Keep at least one element between them.",
            )
        merged = {old: kept if new in lost else new for old, new in merged.items()}
        merged |= dict.fromkeys(lost, kept)
    paths = [_merge(path, chain, merged) for path, chain in zip(model.paths, chains, strict=True)]
    emptied = [old for old, new in zip(model.paths, paths, strict=True) if not new.elements]
    paths = [path for path in paths if path.elements]
    if emptied and not (paths and model.limit and case.place == model.limit.place):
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
        if source.key not in merged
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


def check_known(names: Sequence[str], known: Set[str], what: str) -> None:
    for name in names:
        if name not in known:
            raise SymheatError(
                f"there is no {what} '{name}'", f"{suggest(name, known)}Use a name from a chain."
            )
