"""A sheet must be solvable, so it gives any datum, table or formula that its text leaves out."""

import math
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import groupby

from symheat.documents.document import Table
from symheat.documents.wording import Wording
from symheat.notation.atoms import EQUALS
from symheat.notation.formulas import in_line
from symheat.notation.prose import Math, Prose, prose
from symheat.physics import moist_air
from symheat.physics.tables import air_gaps
from symheat.physics.textbook import in_textbook_order
from symheat.quantities import expression as ex

_ERF_ROWS = [Decimal(tenths).scaleb(-1) for tenths in (*range(1, 16), *range(16, 26, 2))]


def supplement(wording: Wording) -> Prose:
    """The same however a least-thickness problem turns out, so that it gives nothing away."""
    paragraphs = list(_data(wording))
    if any(process.kind == "air" for process in wording.posed.model.processes):
        exponent = ex.substitute(in_textbook_order(moist_air.SATURATION), moist_air.CONSTANTS)
        formula = Math(in_line(wording.general(ex.Call("exp", exponent))))
        paragraphs.append(wording.language.say("aid.magnus", formula=formula))
    return prose(*paragraphs, between="\n")


def tables(wording: Wording) -> Iterator[Table]:
    say, model = wording.language.say, wording.posed.model

    def columns(rows: Iterable[tuple[Decimal, Decimal]]) -> tuple[tuple[Math, Math], ...]:
        return tuple((Math(wording.number(a)), Math(wording.number(b))) for a, b in rows)

    gaps = (p.flow for p in model.paths if any(e.kind == "air_gap" for e in p.elements))
    for flow in dict.fromkeys(filter(None, gaps)):
        caption = say("aid.air_gap", flow=say(f"aid.{flow}"))
        yield Table(caption, (prose("mm"), prose("m²·K/W")), columns(air_gaps(flow)))
    if any("depth" in seen for process in model.processes for seen in process.observations):
        eta = ex.Name("eta")
        first, second = (prose(Math(wording.general(part))) for part in (eta, ex.Call("erf", eta)))
        values = columns((z, Decimal(f"{math.erf(z):.4f}")) for z in _ERF_ROWS)
        yield Table(say("aid.erf"), (first, second), values)


def _data(wording: Wording) -> Iterator[Prose]:
    """What symheat supplies to a labelled path stands under that label."""
    exercise, supplied, posed = wording.exercise, wording.exercise.supplied, wording.posed
    steps = posed.derivation.shown
    needed = {name for step in steps for name in step.inputs} - set(wording.stated())
    needed -= supplied & {
        *ex.names(*(p.slots["zero"] for p in posed.model.processes if p.kind == "air"))
    }
    by_path = [
        (wording.text(exercise.captions[path.place]), own)
        for path in posed.model.paths
        if path.place in exercise.captions
        and (own := [name for name in dict.fromkeys(path.names()) if name in needed & supplied])
    ]
    needed -= {name for _, own in by_path for name in own}
    if rest := [name for name in wording.variant.given if name in needed]:
        yield wording.language.say("page.unstated", data=_listed(wording, rest))
    for label, own in by_path:
        yield prose(label, ": ", _listed(wording, own), ".")


def _listed(wording: Wording, names: Iterable[str]) -> Prose:
    entries = []
    for label, alike in groupby(names, wording.label):
        values = (
            Math((wording.symbols[name], EQUALS, *wording.amount(wording.variant.given[name])))
            for name in alike
        )
        entries.append(
            prose(prose(*values, between=", "), prose(" (", label, ")") if label else "")
        )
    return prose(*entries, between="; ")
