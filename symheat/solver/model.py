"""What the solver is told about an exercise: its physics, without numbers or prose.

A ``place`` is where a thing stands in the exercise file, for messages and for finding its label.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from symheat.physics.geometry import Geometry
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.quantities.units import Unit


@dataclass(frozen=True)
class Node:
    name: str
    place: str
    #: None leaves it to the rule in ``network.balanced_nodes``.
    reservoir: bool | None = None
    #: Fed into the node, per unit of the path's area there.
    flux: Expr | None = None
    #: True at an end of a path that no heat crosses.
    adiabatic: bool = False


@dataclass(frozen=True)
class Element:
    kind: str
    properties: Mapping[str, Expr]
    place: str
    #: The author's name for its resistance.
    name: str | None = None
    #: The author's names for other things that follow from it, by their keys.
    outputs: Mapping[str, str] = field(default_factory=dict)
    #: What the conductivity calls the local temperature, where it varies with it.
    variable: str | None = None

    @property
    def generates(self) -> bool:
        return "generation" in self.properties

    @property
    def needs_faces(self) -> bool:
        """Whether its law needs the temperature on each side, and not only their difference."""
        return self.generates or "radiation" in self.properties or self.variable is not None

    def inputs(self) -> list[str]:
        return [name for name in ex.names(*self.properties.values()) if name != self.variable]

    def results(self) -> list[str]:
        return [name for name in (self.name, *self.outputs.values()) if name]


@dataclass(frozen=True)
class Path:
    geometry: Geometry
    #: Some of "area", "radius" and "length".
    sizes: Mapping[str, Expr]
    #: With no node at all, it only gives a resistance or a transmittance.
    chain: tuple[Node | Element, ...]
    heat: str | None
    resistance: str | None
    place: str
    #: The author's names for its transmittances, by their keys.
    outputs: Mapping[str, str] = field(default_factory=dict)
    #: The direction of the heat, for the tables of ISO 6946.
    flow: str | None = None

    @property
    def nodes(self) -> list[Node]:
        return [item for item in self.chain if isinstance(item, Node)]

    @property
    def elements(self) -> list[Element]:
        return [item for item in self.chain if isinstance(item, Element)]

    @property
    def solid(self) -> bool:
        return self.sizes.get("radius") == ex.ZERO

    @property
    def generates(self) -> bool:
        return any(element.generates for element in self.elements)

    def faces(self, element: Element) -> tuple[Node, Node]:
        """The nodes on the two sides of an element that ``needs_faces``."""
        index = self.chain.index(element)
        first, second = self.chain[index - 1], self.chain[index + 1]
        assert isinstance(first, Node)
        assert isinstance(second, Node)
        return first, second

    def names(self) -> Iterator[str]:
        yield from ex.names(*self.sizes.values())
        yield from (node.name for node in self.nodes)
        yield from (name for element in self.elements for name in element.inputs())
        yield from ex.names(*(node.flux for node in self.nodes if node.flux))
        yield from self.results()

    def results(self) -> Iterator[str]:
        """The author's names for what follows from the path."""
        yield from filter(None, (self.heat, self.resistance, *self.outputs.values()))
        yield from (name for element in self.elements for name in element.results())


@dataclass(frozen=True)
class Process:
    """Physics that is no chain: a thin body, a semi-infinite solid, a stream, moist air."""

    kind: str
    slots: Mapping[str, Expr]
    place: str
    #: The slots of each time or depth at which it is looked at.
    observations: tuple[Mapping[str, Expr], ...] = ()
    geometry: Geometry | None = None

    def observed(self) -> tuple[str, ...]:
        """What describes a moment or a state of it, as against its properties."""
        own = (self.slots[key] for key in ("outlet", "heat", "humidity") if key in self.slots)
        return ex.names(*own, *(value for seen in self.observations for value in seen.values()))

    def names(self) -> tuple[str, ...]:
        tables = (self.slots, *self.observations)
        return ex.names(*(value for table in tables for value in table.values()))


@dataclass(frozen=True)
class Relation:
    left: Expr
    right: Expr
    place: str
    #: The key of its sentence, where it is symheat's own and not the author's.
    topic: str = ""

    @property
    def key(self) -> str | None:
        """The name that it sets, if its left side is one."""
        return self.left.name if isinstance(self.left, ex.Name) else None

    @property
    def names(self) -> tuple[str, ...]:
        return ex.names(self.left, self.right)


@dataclass(frozen=True)
class Case:
    """The same situation with something changed."""

    name: str
    #: Each sets a name, in this case only, to arithmetic on the names of the exercise.
    replace: tuple[Relation, ...]
    #: Elements that mention one of these names are taken out.
    without: tuple[str, ...]
    #: Each group of nodes is held at one temperature.
    join: tuple[tuple[str, ...], ...]
    place: str
    #: Names that stay as the exercise has them, and fixed names that are found anew.
    keep: tuple[str, ...] = ()
    free: tuple[str, ...] = ()

    @property
    def sets(self) -> set[str | None]:
        """The names of which the author has said what becomes."""
        return {*self.keep, *(change.key for change in self.replace)}


@dataclass(frozen=True)
class Limit:
    """``thickness`` is the least for which ``subject`` is at least, or at most, ``bound``."""

    thickness: str
    subject: str
    at_least: bool
    bound: Expr
    place: str


@dataclass(frozen=True)
class Model:
    given: Mapping[str, Unit]
    asked: Mapping[str, Unit | None]
    paths: tuple[Path, ...]
    relations: tuple[Relation, ...]
    #: Each feeds a power, its right side, into the node on its left.
    sources: tuple[Relation, ...]
    cases: tuple[Case, ...]
    #: Names that the author calls a temperature (True) or a temperature difference (False).
    absolute: Mapping[str, bool]
    #: Sizes, masses and times that the author allows to be negative.
    signed: frozenset[str]
    processes: tuple[Process, ...] = ()
    limit: Limit | None = None
    #: Names that the solution works out before the answers, whether or not they are asked.
    first: tuple[str, ...] = ()

    @property
    def fed(self) -> set[str]:
        """The nodes that a source or a flux feeds."""
        fluxes = {node.name for path in self.paths for node in path.nodes if node.flux}
        return fluxes | {source.key for source in self.sources if source.key}

    @property
    def elements(self) -> list[Element]:
        return [element for path in self.paths for element in path.elements]

    def power_names(self) -> tuple[str, ...]:
        """The names in what the sources and the fluxes feed."""
        fluxes = (node.flux for path in self.paths for node in path.nodes if node.flux)
        return ex.names(*(source.right for source in self.sources), *fluxes)

    def network_names(self) -> list[str]:
        names = [name for path in self.paths for name in path.names()]
        names += [name for source in self.sources for name in source.names]
        return names + [name for process in self.processes for name in process.names()]

    def physics_names(self) -> list[str]:
        """Every name in a path, a source, a process, a relation or a case, once each."""
        relations = [*self.relations, *(change for case in self.cases for change in case.replace)]
        names = self.network_names() + [name for relation in relations for name in relation.names]
        return list(dict.fromkeys([*names, *(ex.names(self.limit.bound) if self.limit else ())]))
