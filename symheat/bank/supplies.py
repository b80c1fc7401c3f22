"""Data that a file names and does not type: materials, constructions, constants and table entries.

They become data like any other, so a sheet lists them and ``--set`` can change them.
"""

import json
import re
from collections.abc import Mapping
from decimal import Decimal
from itertools import count
from typing import Any

from symheat.bank import schema
from symheat.bank.parameters import Parameter, read_parameter, spanning
from symheat.errors import SymheatError, listing, located, suggest
from symheat.physics.tables import table
from symheat.quantities import expression as ex
from symheat.quantities.arithmetic import NAME, is_name
from symheat.quantities.units import Measure, read_measure, read_unit

_UNITS = {"conductivity": "W/(m·K)", "diffusivity": "m²/s", "contact": "m²·K/W"}
_PHYSICS = {"path", "source", "body", "semi_infinite", "stream", "air"}


class Supplies:
    def __init__(self, file: schema.ExerciseFile, chosen: Mapping[str, str]) -> None:
        self.chosen = chosen
        self.parameters: dict[str, Parameter] = {}
        #: What a table calls the thing that a name, or a place, belongs to.
        self.labels: dict[str, str] = {}
        self.captions: dict[str, str] = {}
        self.supplied: dict[tuple[str, Measure], str] = {}
        physics = json.dumps(file.model_dump(include=_PHYSICS), ensure_ascii=False)
        self.taken = {*file.given, *file.relations, *file.ask, *re.findall(NAME, physics)}
        for name, given in file.given.items():
            with located(f"given.{name}"):
                self.parameters[name] = self._parameter(given)

    def _parameter(self, given: schema.Given) -> Parameter:
        if given.material is None:
            if given.property:
                raise SymheatError("it has a property but no material", 'Add material = "…".')
            return read_parameter(given)
        if given.model_fields_set & {"value", "min", "max", "step", "choices"}:
            raise SymheatError("it has both a material and values", "Keep one of the two.")
        name, entry = self.entry("materials", given.material)
        key = given.property or ("contact" if "contact" in entry else "conductivity")
        if key not in entry:
            others = [other for other, own in table("materials").items() if key in own]
            raise SymheatError(
                f"the table has no {key} for {name}", f"It has one for {listing(others)}."
            )
        low, high = entry[key] if isinstance(entry[key], list) else [entry[key]] * 2
        return spanning(Decimal(low), Decimal(high), read_unit(_UNITS[key]))

    def entry(self, kind: str, name: str) -> tuple[str, Mapping[str, Any]]:
        """A table's entry, by its own name or by that of a choice."""
        name, entries = self.chosen.get(name, name), table(kind)
        if name not in entries:
            hint = suggest(name, [*entries, *self.chosen])
            raise SymheatError(
                f"'{name}' is not among the {kind}", f"{hint}They are {listing(entries)}."
            )
        return name, entries[name]

    def datum(self, wish: str, text: str, *, any_value: bool = False) -> ex.Name:
        """The author's own datum of that name if it is the same thing, or else a new one."""
        measure = read_measure(text)
        own = self.parameters.get(wish)
        alike = own and own.nominal.unit.dimension == measure.unit.dimension
        if own and alike and (any_value or (len(own.values) == 1 and own.nominal.si == measure.si)):
            return ex.Name(wish)
        if (wish, measure) not in self.supplied:
            names = (wish if number == 1 else f"{wish}_{number}" for number in count(1))
            name = next(name for name in names if name not in self.taken)
            self.supplied[wish, measure] = self.add(name, measure)
        return ex.Name(self.supplied[wish, measure])

    def layer(self, thickness: Decimal, conductivity: Decimal, label: str) -> dict[str, ex.Expr]:
        """The properties of a construction's layer, under the next free number."""
        n = next(n for n in count(1) if self.taken.isdisjoint((f"s_{n}", f"lambda_{n}")))
        names = {
            "layer": self.add(f"s_{n}", Measure(Decimal(thickness), read_unit("mm"))),
            "conductivity": self.add(
                f"lambda_{n}", Measure(Decimal(conductivity), read_unit("W/(m·K)"))
            ),
        }
        self.labels |= dict.fromkeys(names.values(), label)
        return {key: ex.Name(name) for key, name in names.items()}

    def add(self, name: str, measure: Measure) -> str:
        self.taken.add(name)
        self.parameters[name] = Parameter(measure, (measure.number,))
        return name


def read_choices(file: schema.ExerciseFile) -> dict[str, tuple[str, ...]]:
    for name, options in file.choose.items():
        with located(f"choose.{name}"):
            if not is_name(name) or name in file.given or name in file.ask:
                raise SymheatError(f"'{name}' cannot name a choice", "Use a name of its own.")
            for option in options:
                check_option(option)
    return {name: tuple(options) for name, options in file.choose.items()}


def check_option(option: str) -> None:
    entries = table("materials") | table("constructions")
    if option not in entries:
        raise SymheatError(
            f"'{option}' is neither a material nor a construction",
            f"{suggest(option, entries)}They are {listing(entries)}.",
        )
