"""The paths of an exercise file, read and checked."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from symheat.bank import schema
from symheat.bank.supplies import Supplies
from symheat.bank.terms import arithmetic_at, geometry_at, name_at
from symheat.errors import SymheatError, listing, located
from symheat.physics.elements import KINDS
from symheat.physics.geometry import Geometry
from symheat.physics.radiation import STEFAN_BOLTZMANN
from symheat.physics.tables import FLOWS, surface_resistance
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver.model import Element, Node, Path

_TABULATED = ("surface", "air_gap", "construction")
#: The key that each output needs beside it.
_NEEDS = {
    **dict.fromkeys(("heat_in", "heat_out", "peak", "peak_at"), "generation"),
    **{"mean": "temperature", "coefficient": "radiation"},
}


def read_path(table: schema.Path, place: str, supplies: Supplies) -> Path:
    geometry = geometry_at(table.geometry, place)
    path = Path(
        geometry,
        _sizes(table, geometry, place),
        (),
        None if table.heat is None else name_at(table.heat, f"{place}.heat"),
        None if table.resistance is None else name_at(table.resistance, f"{place}.resistance"),
        place,
        _transmittances(table, geometry, place),
        _flow(table, geometry, place, supplies),
    )
    chain = [
        item
        for number, link in enumerate(table.chain, 1)
        for item in _entries(link, path, f"{place}.chain[{number}]", supplies)
    ]
    if path.solid and chain and isinstance(chain[0], Node):
        chain[0] = replace(chain[0], adiabatic=True, reservoir=False)
    path = replace(path, chain=tuple(chain))
    _check_chain(path)
    return path


def check_adiabatic(paths: Sequence[Path], fed: set[str]) -> None:
    nodes = [node.name for path in paths for node in path.nodes]
    for path in paths:
        for node in path.nodes:
            shared = node in path.nodes[1:-1] or nodes.count(node.name) > 1 or node.name in fed
            if node.adiabatic and shared:
                raise SymheatError(
                    f"{node.name} is adiabatic, or the centre of a solid, yet heat can pass it",
                    "Make it the end of one path only, with no source or flux.",
                    node.place,
                )


def _sizes(table: schema.Path, geometry: Geometry, place: str) -> dict[str, Expr]:
    allowed = ["radius"] * geometry.curved + list((geometry.extent or ())[:1])
    typed = table.model_dump(include={"area", "radius", "length"}, exclude_none=True)
    _check_keys(typed, allowed, f"{geometry.name} path", place)
    if geometry.curved and "radius" not in typed:
        raise SymheatError("'radius' is missing", "Add the innermost radius; 0 for a solid.", place)
    sizes = {key: arithmetic_at(text, f"{place}.{key}") for key, text in typed.items()}
    return {
        key: ex.ZERO if isinstance(size, ex.Number) and not size.value else size
        for key, size in sizes.items()
    }


def _transmittances(table: schema.Path, geometry: Geometry, place: str) -> dict[str, str]:
    sided = ["transmittance_inner", "transmittance_outer"]
    typed = table.model_dump(include={"transmittance", *sided}, exclude_none=True)
    allowed = ["transmittance"] * bool(geometry.extent) + sided * geometry.curved
    _check_keys(typed, allowed, f"{geometry.name} path", place)
    return {key: name_at(name, f"{place}.{key}") for key, name in typed.items()}


def _flow(table: schema.Path, geometry: Geometry, place: str, supplies: Supplies) -> str | None:
    flow: str | None = table.flow
    for number, link in enumerate(table.chain, 1):
        with located(f"{place}.chain[{number}]"):
            if geometry.curved and (keys := link.model_fields_set.intersection(_TABULATED)):
                raise SymheatError(
                    f"'{keys.pop()}' holds for a plane path only", "Use a film or a layer."
                )
            if link.construction:
                flow = flow or supplies.entry("constructions", link.construction)[1]["flow"]
    if not flow and any(link.surface or link.air_gap for link in table.chain):
        raise SymheatError(
            "'flow' is missing, and the tables of ISO 6946 depend on it",
            f"Add the direction of the heat, one of {listing(FLOWS)}.",
            place,
        )
    return flow


def _entries(link: schema.Link, path: Path, place: str, supplies: Supplies) -> list[Node | Element]:
    typed = link.model_dump(exclude_none=True)
    known = ("node", *KINDS, "construction")
    kinds = [key for key in known if key in typed]
    if kinds == ["film", "radiation"]:
        kinds.pop()
    if len(kinds) != 1:
        raise SymheatError(
            f"it is both {listing(kinds)}" if kinds else "it does not say what it is",
            f"Give each entry of a chain exactly one of {listing(known)}.",
            place,
        )
    if link.construction is not None:
        _check_keys(typed, ["construction"], "construction", place)
        return [*_construction(link.construction, path, place, supplies)]
    if link.node is None:
        return [_element(kinds[0], typed, path, place, supplies)]
    _check_keys(typed, ["node", "reservoir", "flux", "adiabatic", "label", "symbol"], "node", place)
    flux = None if link.flux is None else arithmetic_at(link.flux, f"{place}.flux")
    reservoir = False if link.adiabatic else link.reservoir
    return [Node(name_at(link.node, f"{place}.node"), place, reservoir, flux, bool(link.adiabatic))]


def _element(
    name: str, typed: dict[str, Any], path: Path, place: str, supplies: Supplies
) -> Element:
    kind = KINDS[name]
    keys = [slot.key for slot in (*kind.properties, *kind.optional)]
    extras = ["temperature"] * (name == "layer") + [*kind.outputs, "name", "label", "symbol"]
    _check_keys(typed, keys + extras, name, place)
    needs = {slot.key: name for slot in kind.properties}
    needs |= {needed: key for key, needed in _NEEDS.items() if key in typed}
    for key, needer in needs.items():
        if key not in typed:
            raise SymheatError(f"'{key}' is missing", f"'{needer}' needs it.", place)
    if "symbol" in typed and "name" not in typed:
        raise SymheatError("it has a symbol but no name", 'Add name = "R_…".', place)
    if side := typed.get("surface"):
        assert path.flow
        value = f"{surface_resistance(side, path.flow)} m²·K/W"
        properties: dict[str, Expr] = {
            "surface": supplies.datum("R_si" if side == "inside" else "R_se", value)
        }
    else:
        properties = {k: arithmetic_at(typed[k], f"{place}.{k}") for k in keys if k in typed}
    if "radiation" in properties:
        properties["sigma"] = supplies.datum("sigma", STEFAN_BOLTZMANN, any_value=True)
    names = {k: name_at(typed[k], f"{place}.{k}") for k in extras[:-2] if k in typed}
    variable, own = names.pop("temperature", None), names.pop("name", None)
    if variable and variable not in ex.names(properties["conductivity"]):
        raise SymheatError(
            f"the conductivity does not use {variable}",
            f'Write it like "lambda_0 * (1 + beta * {variable})".',
            f"{place}.temperature",
        )
    if variable and "generation" in properties:
        raise SymheatError(
            "a layer that generates heat needs a constant conductivity",
            "Keep one of the two.",
            place,
        )
    return Element(name, properties, place, own, names, variable)


def _construction(name: str, path: Path, place: str, supplies: Supplies) -> list[Element]:
    elements = []
    layers = supplies.entry("constructions", name)[1]["layers"]
    for number, (label, *row) in enumerate(layers, 1):
        own = f"{place}.layer[{number}]"
        supplies.captions[own] = label
        if len(row) == 2:
            elements.append(Element("layer", supplies.layer(row[0], row[1], label), own))
        else:
            gap = supplies.datum("r_a" if "area" in path.sizes else "R_a", f"{row[0]} m²·K/W")
            supplies.labels[gap.name] = label
            elements.append(Element("surface", {"surface": gap}, own))
    return elements


def _check_keys(typed: dict[str, Any], allowed: Sequence[str], what: str, place: str) -> None:
    for key in typed:
        if key not in allowed:
            raise SymheatError(
                f"a {what} has no '{key}'", f"It takes {listing(allowed)}.", f"{place}.{key}"
            )


def _check_chain(path: Path) -> None:
    chain, rated = path.chain, bool(path.resistance or path.outputs)
    rated |= any(element.results() for element in path.elements)
    ended = len(chain) > 1 and isinstance(chain[0], Node) and isinstance(chain[-1], Node)
    needs_nodes = path.heat or path.nodes or any(element.needs_faces for element in path.elements)
    if not ended and (needs_nodes or not rated or not chain):
        raise SymheatError(
            "a chain must start and end with a node",
            'Put a { node = "…" } at each end, and the elements between them.',
            f"{path.place}.chain",
        )
    seen: dict[str, int] = {}
    for index, item in enumerate(chain):
        if isinstance(item, Node):
            # Where heat arises on the way, the same fluid may be at both ends.
            if item.name in seen and (
                seen[item.name] or item is not chain[-1] or len(seen) + path.generates < 2
            ):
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
    if path.solid and (not path.elements[0].generates or path.elements[0].name):
        raise SymheatError(
            "a path of radius 0 starts with a solid core, which has no resistance",
            "Give its first layer a 'generation' and no 'name', or give the path its inner radius.",
            f"{path.place}.radius",
        )
    if path.generates and (path.resistance or path.outputs):
        raise SymheatError(
            "a path that generates heat has no one resistance or transmittance",
            "Name the resistances of its elements.",
            path.place,
        )
