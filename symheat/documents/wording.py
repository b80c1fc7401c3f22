"""One variant in one language: its symbols, its numbers and its author's text, filled in."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property

from symheat.bank.scope import usual_unit
from symheat.bank.text import Mention, Text, Value, Word, in_language
from symheat.bank.variants import Variant
from symheat.documents.languages import Language
from symheat.documents.rounding import FIGURES, Rounding, is_decimal_multiple
from symheat.documents.symbols import symbols_of
from symheat.errors import UnphysicalError
from symheat.notation.atoms import Row
from symheat.notation.formulas import lay_out, number_row
from symheat.notation.markup import read_markup
from symheat.notation.prose import Math, Prose
from symheat.notation.spelling import spell_symbol
from symheat.quantities import expression as ex
from symheat.quantities.arithmetic import write_arithmetic
from symheat.quantities.expression import Expr
from symheat.quantities.numbers import last_place, round_at, to_decimal
from symheat.quantities.units import Measure, si_unit


class Wording:
    def __init__(self, variant: Variant, language: Language) -> None:
        self.variant = variant
        self.exercise = variant.exercise
        self.posed = variant.exercise.posed
        self.language = language
        cases = tuple(s.equation.case for s in self.exercise.derivation.shown)
        key = (language, variant.outcome, cases)
        self.symbols = self.exercise.once(key, lambda: symbols_of(self.exercise, language.code))
        #: What no datum changes is laid out for the first variant alone.
        self._formulas: dict[Expr, Row] = self.exercise.once(("formulas", key), dict)
        self._texts: dict[str, Prose] = self.exercise.once(("texts", key), dict)
        self.rounding = Rounding(variant)
        self._digits: dict[tuple[str, bool], Row] = {}

    def symbol(self, name: str) -> Math:
        return Math((self.symbols[name],))

    def number(self, value: Decimal, unit: str = "") -> Row:
        return number_row(value, self.language.decimal_mark, unit)

    def digits(self, name: str, *, kelvin: bool) -> Row:
        """A value as every step prints it, with no unit."""
        if (name, kelvin) not in self._digits:
            self._digits[name, kelvin] = self.number(self.rounding.digits(name, kelvin=kelvin))
        return self._digits[name, kelvin]

    def amount(self, measure: Measure) -> Row:
        return self.number(measure.number, measure.unit.text)

    def degrees(self, kelvin: float) -> Row:
        """A temperature, on the scale of the steps and as precise as they start."""
        scale, place = self.rounding.scale, self.rounding.temperature_place
        return self.number(round_at(scale.from_si(kelvin), place), scale.text)

    def formula(self, expr: Expr) -> Row:
        def leaf(part: ex.Name | ex.Number) -> Row:
            if isinstance(part, ex.Name):
                return (self.symbols[part.name],)
            return self.number(part.value, part.unit.text if part.unit else "")

        if not (row := self._formulas.get(expr)):
            row = self._formulas[expr] = lay_out(expr, leaf)
        return row

    def general(self, expr: Expr) -> Row:
        """A law in its own symbols, which are not the exercise's."""

        def leaf(part: ex.Name | ex.Number) -> Row:
            if isinstance(part, ex.Name):
                return (spell_symbol(part.name),)
            return self.number(part.value)

        return lay_out(expr, leaf)

    def substituted(self, expr: Expr, known: tuple[str, ...], *, kelvin: bool) -> Row:
        """The formula with the printed digits of the ``known`` names put in."""

        def leaf(part: ex.Name | ex.Number) -> Row:
            if isinstance(part, ex.Number):
                return self.number(to_decimal(part.si) if part.unit else part.value)
            if part.name in known:
                return self.digits(part.name, kelvin=kelvin)
            return (self.symbols[part.name],)

        return lay_out(expr, leaf, numeric=True)

    def text(self, text: Text | None, figures: int = FIGURES) -> Prose:
        if not text:
            return Prose()
        if text.place in self._texts:
            return self._texts[text.place]
        parts: list[str | Math] = []
        for piece in in_language(text.passages, self.language.code):
            if isinstance(piece, str):
                parts.append(piece)
            elif isinstance(piece, Word):
                parts.append(self.language.phrases[f"names.{piece.name}"])
            elif isinstance(piece, Mention):
                parts.append(self.symbol(piece.name))
            else:
                parts.append(Math(self.amount(self._measure(piece, figures, text.place))))
        filled = read_markup(parts, text.gallery)
        if not any(text.values()):
            self._texts[text.place] = filled
        return filled

    def label(self, name: str) -> Prose:
        """The author's label, or else the part that the name plays in a path."""
        if name in self.exercise.labels:
            return self.text(self.exercise.labels[name])
        role = self._roles.get(name)
        return self.language.say(f"role.{role}") if role else Prose()

    def stated(self) -> Iterator[str]:
        """The data that the sheet's own text gives in full."""
        for text in self.exercise.sheet_texts():
            for piece in in_language(text.passages, self.language.code):
                if isinstance(piece, Value) and (name := self._exact_datum(piece)):
                    yield name

    @cached_property
    def _roles(self) -> dict[str, str]:
        roles: dict[Expr, str] = {}
        model = self.posed.model
        for path in model.paths:
            roles |= {size: key for key, size in path.sizes.items()}
            roles |= {ex.Name(node.name): "temperature" for node in path.nodes}
            for element in path.elements:
                roles |= {value: key for key, value in element.properties.items()}
                roles |= {ex.Name(name): key for key, name in element.outputs.items()}
            roles |= {ex.Name(name): "transmittance" for name in path.outputs.values()}
            roles |= {node.flux: "flux" for node in path.nodes if node.flux}
            named = (path.resistance, *(element.name for element in path.elements))
            roles |= {ex.Name(name): "resistance" for name in named if name}
            if path.solid:
                roles[path.elements[0].properties["layer"]] = "body_radius"
            if path.heat:
                unit = si_unit(self.posed.derivation.dimensions[path.heat]).text
                roles[ex.Name(path.heat)] = {"W/m²": "flux", "W/m": "heat_per_length"}.get(
                    unit, "heat"
                )
        for process in model.processes:
            for slots in (process.slots, *process.observations):
                own = {"radius": "body_radius", "surface": "surface_temperature"}
                roles |= {value: own.get(key, key) for key, value in slots.items()}
        roles |= {source.right: "power" for source in model.sources}
        return {expr.name: role for expr, role in roles.items() if isinstance(expr, ex.Name)}

    def _exact_datum(self, value: Value) -> str | None:
        if isinstance(value.expr, ex.Name) and (datum := self.variant.given.get(value.expr.name)):
            return (
                value.expr.name
                if is_decimal_multiple(datum.unit, value.unit or datum.unit)
                else None
            )
        return None

    def _measure(self, value: Value, figures: int, place: str) -> Measure:
        expr, scope = value.expr, self.exercise.scope
        if name := self._exact_datum(value):
            datum = self.variant.given[name]
            return Measure(value.unit.from_si(datum.si), value.unit) if value.unit else datum
        asked = self.exercise.questions
        if isinstance(expr, ex.Name) and expr.name in asked and expr.name in self.variant.values:
            answer = self.rounding.answer(expr.name)
            if value.unit in (None, answer.unit):
                return answer
        unit = value.unit or usual_unit(scope, expr)
        try:
            number = unit.from_si(ex.evaluate(expr, self.variant.values))
        except (KeyError, *ex.UNDEFINED):
            raise UnphysicalError(
                f"{write_arithmetic(expr)} has no value with these data",
                "Correct it, or exclude such data with 'require'.",
                place,
                str(self.exercise.file.path),
            ) from None
        if scope.is_absolute(expr):
            last = min(self.rounding.temperature_place + FIGURES - figures, 0)
        else:
            last = last_place(number, figures)
        return Measure(round_at(number, last), unit)
