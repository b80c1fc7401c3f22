"""Where each entry of a chain lies: the sizes, radii and properties that its law is written in."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise

import sympy

from symheat.physics.elements import KINDS, THICKNESS
from symheat.physics.textbook import in_textbook_order
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver.equations import Bound, Equation, Reason, System, subscript, subscripted
from symheat.solver.model import Element, Model, Node, Path

_SIZES = {"area": ("an area", "m²"), "length": ("a length", "m"), "radius": ("a radius", "m")}


@dataclass(frozen=True)
class Site:
    path: Path
    #: What each symbol of ``physics`` stands for here.
    symbols: Mapping[str, Expr]

    def law(self, general: sympy.Expr | Expr, **more: Expr) -> Expr:
        tree = in_textbook_order(general) if isinstance(general, sympy.Basic) else general
        return ex.substitute(tree, {**self.symbols, **more})

    @property
    def area(self) -> Expr:
        return self.law(self.path.geometry.area)


@dataclass(frozen=True)
class Member:
    """An element in its place in the circuit."""

    element: Element
    site: Site
    #: None for a solid core.
    resistance: Expr | None
    #: The nodes on its two sides. One that has no name is called by a place, after a "#".
    faces: tuple[str, str]
    #: True where the faces are listed against the direction of its path.
    turned: bool = False


def members_of(path: Path, sites: Sequence[Site], resistances: Mapping[str, Expr]) -> list[Member]:
    def node(index: int) -> str:
        """Between the entry at ``index`` and the one before it."""
        beside = path.chain[max(index - 1, 0) : index + 1]
        return next(
            (item.name for item in beside if isinstance(item, Node)), f"#{path.place}.{index}"
        )

    return [
        Member(item, site, resistances.get(item.place), (node(index), node(index + 1)))
        for index, (item, site) in enumerate(zip(path.chain, sites, strict=True))
        if isinstance(item, Element)
    ]


def with_named_faces(model: Model) -> Model:
    """With a node on each side of every element whose law needs both temperatures."""
    system = System({*model.given, *model.asked, *model.physics_names()})
    paths = []
    for path in model.paths:
        chain = list(path.chain[:1])
        for before, after in pairwise(path.chain):
            pair = [item for item in (before, after) if isinstance(item, Element)]
            if len(pair) == 2 and any(element.needs_faces for element in pair):
                wishes = ["T_s"] * any(element.kind != "layer" for element in pair)
                name = system.fresh(*wishes, *(f"T_{number}" for number in range(1, 10)))
                chain.append(Node(name, pair[1].place))
            chain.append(after)
        paths.append(replace(path, chain=tuple(chain)))
    return replace(model, paths=tuple(paths))


def path_tag(model: Model, path: Path) -> str:
    """The subscript that tells one path's quantities from another's."""
    if len(model.paths) == 1:
        return ""
    named = next(filter(None, (path.heat, path.resistance, *path.outputs.values())), None)
    return subscript(ex.Name(named)) if named else str(model.paths.index(path) + 1)


def sites_along(model: Model, path: Path, system: System) -> list[Site]:
    """One for each entry of the chain. States the sizes and radii that need a name."""
    sizes = _named_sizes(model, path, system)
    shared: dict[str, Expr] = {}
    if path.geometry.extent:
        key, symbol = path.geometry.extent
        shared[symbol] = sizes.get(key, ex.ONE)
    radius = sizes.get("radius", ex.ZERO)
    sites = []
    for item in path.chain:
        symbols = shared | {"r": radius, "r_1": radius}
        if isinstance(item, Element):
            kind = KINDS[item.kind]
            slots = {slot.key: slot.symbol for slot in (*kind.properties, *kind.optional)}
            symbols |= {slots.get(key, key): value for key, value in item.properties.items()}
            if path.geometry.curved and THICKNESS.key in item.properties:
                radius = symbols["r_2"] = _outer_radius(model, item, radius, system)
            if item.needs_faces:
                symbols["T_1"], symbols["T_2"] = (ex.Name(face.name) for face in path.faces(item))
        sites.append(Site(path, symbols))
    return sites


def _named_sizes(model: Model, path: Path, system: System) -> Mapping[str, Expr]:
    """A size written as arithmetic gets a name and a step, as every law would repeat it."""
    sizes = {}
    for key, size in path.sizes.items():
        place = f"{path.place}.{key}"
        system.bounds.append(Bound(size, *_SIZES[key], place, key == "radius" and path.solid))
        sizes[key] = size
        if not isinstance(size, ex.Name | ex.Number):
            letter = {"area": "A", "length": "L", "radius": "r"}[key]
            tag = "1" if key == "radius" else path_tag(model, path)
            wishes = (subscripted(letter, tag), *(f"{letter}_{n}" for n in range(2, 10)))
            sizes[key] = system.name_for(size) or ex.Name(system.fresh(*wishes))
            system.state(Equation(sizes[key], size, Reason.SIZE, place))
    return sizes


def _outer_radius(model: Model, layer: Element, inner: Expr, system: System) -> Expr:
    """The author's own name for inner radius + thickness if there is one, or else a new name."""
    thickness = layer.properties[THICKNESS.key]
    for spelled in (thickness, *(r.right for r in model.relations if r.left == thickness)):
        match spelled:
            case ex.Sum((ex.Name() as outer, ex.Negative(subtracted))) if subtracted == inner:
                return outer
    total = ex.add(inner, thickness)
    if isinstance(total, ex.Name):
        return total
    if known := system.name_for(total) or system.name_for(ex.add(thickness, inner)):
        return known
    first, reason = (1, Reason.SIZE) if inner == ex.ZERO else (2, Reason.RADIUS)
    name = next(f"r_{number}" for number in count(first) if f"r_{number}" not in system.taken)
    radius = ex.Name(system.fresh(name))
    system.state(Equation(radius, total, reason, f"{layer.place}.layer"))
    return radius
