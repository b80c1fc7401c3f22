"""What a figure calls things, and the tint that it gives each material."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from symheat.bank.text import Text
from symheat.documents.figures.canvas import WHITE, extent
from symheat.documents.figures.sections import Section, Side, is_exchange
from symheat.documents.wording import Wording
from symheat.notation.atoms import Brackets, Symbol
from symheat.notation.formulas import in_line
from symheat.notation.prose import Emphasis, Math, Prose, prose
from symheat.notation.scene import Colour
from symheat.notation.spelling import spell_symbol
from symheat.physics.elements import KINDS
from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver.model import Model, Node, Path
from symheat.solver.sites import Member

#: Pale enough to write on, and neighbours differ in lightness too.
TINTS: Sequence[Colour] = (
    (0.95, 0.89, 0.74),
    (0.82, 0.82, 0.82),
    (0.88, 0.94, 0.98),
    (0.86, 0.77, 0.72),
    (0.89, 0.95, 0.85),
    (0.78, 0.8, 0.88),
)
_WIDEST_FORMULA = 80


class Naming:
    def __init__(self, wording: Wording, model: Model) -> None:
        self.wording = wording
        self.model = model
        self.say = wording.language.say
        self._materials: dict[object, int] = {}

    def describe(self, kind: str) -> str:
        return self.wording.language.phrases[f"figure.{kind}"]

    def formula(self, expr: Expr | None, general: str = "") -> Prose:
        """Long arithmetic gives way to the ``general`` symbol."""
        if expr is None or not self.wording.symbols.keys() >= set(ex.names(expr)):
            return Prose()
        if isinstance(expr, ex.Name):
            return prose(self.wording.symbol(expr.name))
        text = prose(Math(in_line(self.wording.formula(expr))))
        if general and extent(text) > _WIDEST_FORMULA:
            return prose(Math((spell_symbol(general),)))
        return text

    def symbol(self, name: str | None) -> Prose:
        return self.formula(ex.Name(name)) if name else Prose()

    def words(self, text: Text | None) -> Prose:
        """Nothing for a text that holds a result, which a sketch would give away."""
        given = self.wording.variant.given.keys()
        if not text or not all(given >= set(ex.names(value.expr)) for value in text.values()):
            return Prose()
        return self.wording.text(text)

    def caption(self, member: Member) -> Prose:
        element = member.element
        own = self.words(self.wording.exercise.captions.get(element.place))
        return own or (self.say("figure.air_gap") if element.kind == "air_gap" else Prose())

    def heading(self, *paths: Path) -> Prose:
        captions = (self.words(self.wording.exercise.captions.get(path.place)) for path in paths)
        text = prose(*dict.fromkeys(captions), between=", ")
        return prose(Emphasis(text, strong=False)) if text else text

    def node_words(self, name: str) -> Prose:
        return self.words(self.wording.exercise.labels.get(name))

    def size(self, member: Member) -> Prose:
        properties = member.element.properties
        return self.formula(properties.get("layer") or properties.get("air_gap"), "s")

    def properties(self, member: Member) -> list[Prose]:
        """All but its thickness."""
        element = member.element
        kind = KINDS[element.kind]
        return [
            prose(Math((Symbol("λ"), Brackets((Symbol("T"),)))))
            if slot.key == "conductivity" and element.variable
            else self.formula(element.properties[slot.key], slot.symbol)
            for slot in (*kind.properties, *kind.optional)
            if slot.key in element.properties and slot.symbol != "s"
        ]

    def entry(self, member: Member) -> Prose:
        """Its name and its symbols, on one line."""
        symbols = prose(self.size(member), *self.properties(member), between=", ")
        return prose(self.caption(member), symbols, between=": ")

    def fluids(self, side: Side) -> Iterator[tuple[str, list[Prose]]]:
        """Each node beyond a face, with its symbol and those of the exchange."""
        for node in dict.fromkeys(member.faces[1] for member in side.exchanges):
            own = (member for member in side.exchanges if member.faces[1] == node)
            symbols = [self.symbol(node), *(p for member in own for p in self.properties(member))]
            for air in self.model.processes:
                if air.kind == "air" and air.slots["temperature"] == ex.Name(node):
                    symbols.append(self.formula(air.slots["humidity"], "phi"))
            yield node, [symbol for symbol in symbols if symbol]

    def heat(self, section: Section, way: int = 1) -> Prose:
        """The name of the heat that leaves by its second face, or by its first."""
        end = section.parts[-1 if way > 0 else 0] if section.parts else None
        path = end.site.path if end else section.path
        if (end and end.turned != (way < 0)) or self._runs_backwards(path):
            return Prose()
        return self.symbol(path.heat)

    def _runs_backwards(self, path: Path) -> bool:
        """Whether the data alone show that an arrow would point against the heat.

        That of a heat rate which is given or asked stays, since it defines the sign.
        """
        data = self.wording.exercise.parameters
        ends = [data.get(node.name) for node in path.nodes[:1] + path.nodes[-1:]]
        known = [end.nominal.si for end in ends if end]
        return not self.is_stated(path.heat or "") and len(known) == 2 and known[0] < known[1]

    def is_stated(self, node: str) -> bool:
        return node in self.model.given or node in self.model.asked

    def tint(self, member: Member) -> Colour:
        element = member.element
        if is_exchange(member) or element.kind == "air_gap":
            return WHITE
        properties = element.properties
        material = properties.get("conductivity") or properties.get("conductance") or element.place
        return TINTS[self._materials.setdefault(material, len(self._materials)) % len(TINTS)]

    @cached_property
    def feeds(self) -> Mapping[str, Prose]:
        """The power or the flux that enters at each node that has one."""
        fed = {node.name: node.flux for node in self._nodes if node.flux}
        fed |= {source.names[0]: source.right for source in self.model.sources}
        return {node: self.formula(power, "P") for node, power in fed.items()}

    @cached_property
    def adiabatic(self) -> set[str]:
        return {node.name for node in self._nodes if node.adiabatic}

    @property
    def _nodes(self) -> list[Node]:
        return [node for path in self.model.paths for node in path.nodes]
