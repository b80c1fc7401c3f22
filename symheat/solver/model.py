"""What the solver is told about an exercise: its physics, without numbers or prose.

A ``place`` is where a thing stands in the exercise file, for messages and for finding its label.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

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


@dataclass(frozen=True)
class Element:
    kind: str
    properties: Mapping[str, Expr]
    place: str
    #: The author's name for its resistance.
    name: str | None = None


@dataclass(frozen=True)
class Path:
    geometry: Geometry
    #: Some of "area", "radius" and "length".
    sizes: Mapping[str, Expr]
    chain: tuple[Node | Element, ...]
    heat: str | None
    resistance: str | None
    place: str

    @property
    def nodes(self) -> list[Node]:
        return [item for item in self.chain if isinstance(item, Node)]

    @property
    def elements(self) -> list[Element]:
        return [item for item in self.chain if isinstance(item, Element)]

    def names(self) -> Iterator[str]:
        yield from ex.names(*self.sizes.values())
        yield from (node.name for node in self.nodes)
        for element in self.elements:
            yield from ex.names(*element.properties.values())
        yield from self.results()

    def results(self) -> Iterator[str]:
        """The author's names for what follows from the path."""
        named = (self.heat, self.resistance, *(element.name for element in self.elements))
        yield from filter(None, named)


@dataclass(frozen=True)
class Relation:
    left: Expr
    right: Expr
    place: str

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

    def network_names(self) -> list[str]:
        in_paths = [name for path in self.paths for name in path.names()]
        return in_paths + [name for source in self.sources for name in source.names]

    def physics_names(self) -> list[str]:
        """Every name in a path, a source, a relation or a case, once each."""
        relations = [*self.relations, *(change for case in self.cases for change in case.replace)]
        in_relations = [name for relation in relations for name in relation.names]
        return list(dict.fromkeys(self.network_names() + in_relations))
