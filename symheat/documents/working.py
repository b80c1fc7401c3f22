"""The steps of a solution as paragraphs: a reason, then formula = numbers = result."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby

from symheat.documents import fitting, verdicts
from symheat.documents.document import Display, Paragraph
from symheat.documents.reasons import Reasons, is_forward
from symheat.documents.rounding import FIGURES
from symheat.documents.wording import Wording
from symheat.notation.atoms import EQUALS, Boxed, Row
from symheat.notation.formulas import in_line
from symheat.notation.prose import Math, Prose, prose
from symheat.notation.widths import prose_width, width
from symheat.quantities import expression as ex
from symheat.quantities.arithmetic import write_arithmetic
from symheat.quantities.numbers import as_arithmetic, round_at, to_decimal
from symheat.solver.equations import Reason
from symheat.solver.steps import Coefficient, Formula, Lambert, Root, Step

#: In em: the widest equation that is set within a sentence.
_WIDEST_INLINE = 16


@dataclass(frozen=True)
class PrintedStep:
    """One line of the worked solution, as arithmetic text."""

    name: str
    formula: str
    #: None for a root that is found numerically.
    substituted: str | None
    printed: str
    #: The unit of ``printed``, as Pint reads it.
    unit: str


def printed_steps(wording: Wording) -> Iterator[PrintedStep]:
    derivation, rounding = wording.exercise.derivation, wording.rounding
    for step in derivation.shown:
        kelvin = step.outputs[0] in derivation.in_kelvin
        digits = partial(rounding.digits, kelvin=kelvin)
        if isinstance(step, Formula):
            formula, substituted = write_arithmetic(step.expr), write_arithmetic(step.expr, digits)
        else:
            equations = (" = ".join(map(write_arithmetic, eq.sides)) for eq in step.shown)
            formula, substituted = "; ".join(equations), None
        for name in step.outputs:
            unit = rounding.unit(name, kelvin=kelvin).pint_name
            yield PrintedStep(name, formula, substituted, as_arithmetic(digits(name)), unit)


def paragraphs(wording: Wording, markers: Mapping[str, str]) -> tuple[Paragraph, ...]:
    writer = _Writer(wording, markers)
    found: list[Paragraph] = []
    compared = set(wording.exercise.model.first) - wording.variant.given.keys()
    for _, group in groupby(wording.exercise.derivation.shown, writer.company):
        steps = list(group)
        case = writer.reasons.case(steps[0].equation.case)
        if isinstance(steps[0], Root):
            first, *rest = writer.root(steps[0])
        else:
            first, *rest = writer.formulas([step for step in steps if isinstance(step, Formula)])
        found += [replace(first, text=prose(case, first.text, between=" ")), *rest]
        if compared and not (compared := compared - {n for step in steps for n in step.outputs}):
            found.append(verdicts.comparison(wording))
    return (*found, *verdicts.unanswered(wording, markers))


class _Writer:
    def __init__(self, wording: Wording, markers: Mapping[str, str]) -> None:
        self.wording = wording
        self.markers = markers
        self.reasons = Reasons(wording)
        self.say = wording.language.say

    def company(self, step: Step) -> object:
        """Neighbouring steps for which this is equal share a sentence."""
        equation = step.equation
        if isinstance(step, Coefficient):
            return step.form
        if isinstance(step, Root) or not is_forward(step) or step.name in self.markers:
            return step.outputs
        if equation.reason is Reason.LAW:
            path = self.reasons.path_of(equation)
            return equation.reason, equation.case, path and self.reasons.caption(path.place)
        if equation.reason in (Reason.RELATION, Reason.RADIUS, Reason.SIZE):
            caption = self.reasons.caption(equation.place)
            return equation.reason, equation.topic, equation.case, caption
        return step.outputs

    def formulas(self, steps: Sequence[Formula]) -> list[Paragraph]:
        step, reasons = steps[0], self.reasons
        if isinstance(step, Coefficient):
            return self.coefficients(step, steps)
        text, heading = reasons.sentence(steps), Prose()
        path = reasons.path_of(step.equation)
        if (
            path
            and step.equation.reason not in (Reason.SIZE, Reason.RADIUS)
            and reasons.first_time(path.place)
        ):
            heading = reasons.caption(path.place)
        found = []
        if reasons.topic(step).endswith("_solved") and not isinstance(step.expr, ex.Name):
            equation, name = reasons.equation(step.equation), self.wording.symbol(step.name)
            if width(in_line(equation)) <= _WIDEST_INLINE:
                solving = self.say("reason.solve", equation=Math(in_line(equation)), name=name)
                text = prose(text, solving, between=" ")
            else:
                found.append(Paragraph(text or self.say("law.again"), fitting.aligned(equation)))
                text = self.say("reason.solve_above", name=name)
        displays = tuple(map(self.display, steps))
        marker = self.markers.get(step.name, "")
        return found + _with_room_for_notes(Paragraph(text, displays, marker, heading))

    def coefficients(self, first: Coefficient, steps: Sequence[Formula]) -> list[Paragraph]:
        reasons = self.reasons
        radius = self.wording.symbol(first.scaling.names[1])
        opening = prose(
            reasons.grounds([first.origin]), self.say("lambert.origin", name=radius), between=" "
        )
        scaling, form = (Math(in_line(reasons.equation(e))) for e in (first.scaling, first.form))
        return [
            Paragraph(opening, fitting.aligned(reasons.equation(first.origin))),
            Paragraph(
                self.say("lambert.form", scaling=scaling, form=form),
                tuple(map(self.display, steps)),
            ),
        ]

    def lambert(self, step: Lambert) -> list[Paragraph]:
        wording, name, form = self.wording, step.outputs[0], step.equation
        lower = ex.evaluate(step.b, wording.variant.values) > wording.variant.values[name] * (
            1 + 1e-9
        )
        argument = (
            step.b if step.c == ex.ZERO else ex.multiply(step.b, ex.Call("exp", ex.minus(step.c)))
        )
        closed = ex.minus(ex.divide(step.b, ex.Call("W₋₁" if lower else "W₀", ex.minus(argument))))
        numbers = wording.substituted(closed, step.inputs, kelvin=False)
        solved = (EQUALS, *wording.formula(closed), EQUALS, *numbers, *self.result(name))
        digits = {n: wording.rounding.digits(n) for n in form.names}
        left = ex.evaluate(form.left, {n: float(value) for n, value in digits.items()})
        checked = wording.number(round_at(to_decimal(left), 1 - FIGURES))
        text = self.say("lambert.lower" if lower else "lambert.principal")
        check = (*wording.substituted(form.left, form.names, kelvin=False), EQUALS, *checked)
        return [
            Paragraph(
                prose(self.say("lambert.solves"), text, between=" "),
                (Display(wording.symbol(name).row, solved),),
            ),
            Paragraph(
                self.say("lambert.check", name=Math(wording.formula(step.c))),
                fitting.aligned(check),
            ),
        ]

    def display(self, step: Formula) -> Display:
        wording = self.wording
        kelvin = step.name in wording.exercise.derivation.in_kelvin
        formula = wording.formula(step.expr)
        if isinstance(step.expr, ex.Number) and formula == self.result(step.name)[1:]:
            formula = wording.number(step.expr.value)
        numbers = wording.substituted(step.expr, step.inputs, kelvin=kelvin)
        result = wording.digits(step.name, kelvin=kelvin)
        rest: Row = ()
        for side in dict.fromkeys((formula, result if isinstance(step.expr, ex.Name) else numbers)):
            rest += () if side == result else (EQUALS, *side)
        note = Prose()
        if step.equation.reason is Reason.LAW:
            note = self.reasons.caption(step.equation.place)
        elif step.name in wording.exercise.labels and step.name not in self.markers:
            note = wording.label(step.name)
        return Display(wording.symbol(step.name).row, rest + self.result(step.name), note)

    def result(self, name: str) -> Row:
        """The value as its step gives it, then in the units in which it is used and asked."""
        wording, rounding = self.wording, self.wording.rounding
        forms = [
            wording.number(rounding.digits(name, kelvin=k), rounding.unit(name, kelvin=k).text)
            for k in (name in wording.exercise.derivation.in_kelvin, False)
        ]
        if name not in self.markers:
            return tuple(atom for form in dict.fromkeys(forms) for atom in (EQUALS, *form))
        answer = wording.amount(rounding.answer(name))
        before = (
            atom for form in dict.fromkeys(forms) if form != answer for atom in (EQUALS, *form)
        )
        return (*before, EQUALS, Boxed(answer))

    def root(self, step: Root) -> list[Paragraph]:
        wording, reasons = self.wording, self.reasons
        reasons.previous = ""
        if isinstance(step, Lambert):
            return self.lambert(step)
        kelvin = step.outputs[0] in wording.exercise.derivation.in_kelvin
        numeric = []
        for equation in step.shown:
            left, right = (
                wording.substituted(s, step.inputs, kelvin=kelvin) for s in equation.sides
            )
            numeric.append((*left, EQUALS, *right))
        mentioned = (name for equation in step.shown for name in equation.names)
        unknown = [n for n in dict.fromkeys((*step.outputs, *mentioned)) if n not in step.inputs]
        names = reasons.symbols(unknown)
        laws = [formula.equation for formula in step.inner if formula.equation.topic]
        opening = self.say("root.one" if len(step.shown) == 1 else "root.system", names=names)
        tabled = step.equation.topic == "erf" and not step.inner
        method = self.say(
            "root.linear" if step.linear else "root.table" if tabled else "root.numeric"
        )
        choice = self.say("root.smallest") if wording.variant.ambiguous else Prose()
        return [
            Paragraph(
                prose(reasons.grounds([*laws, *step.residuals]), opening, between=" "),
                fitting.aligned(*map(reasons.equation, step.shown)),
            ),
            Paragraph(
                self.say("root.in_kelvin" if kelvin else "root.numbers"), fitting.aligned(*numeric)
            ),
            Paragraph(
                prose(method, choice, between=" "),
                tuple(Display(wording.symbol(n).row, self.result(n)) for n in step.outputs),
                ", ".join(self.markers[name] for name in step.outputs if name in self.markers),
            ),
        ]


def _with_room_for_notes(paragraph: Paragraph) -> list[Paragraph]:
    """Notes stand beside their equations if they fit there, and else above them."""
    if not any(display.note for display in paragraph.displays):
        return [paragraph]
    lines = fitting.break_lines(paragraph.displays)
    used = max(width(line.left.row) for line in lines)
    used += max(width(line.rest.row) + line.continued for line in lines)
    notes = max(prose_width(line.note) for line in lines)
    if used + 2 + 0.9 * notes <= fitting.PAPER:
        return [paragraph]
    first, *rest = paragraph.displays
    if not rest:
        return [replace(paragraph, displays=(replace(first, note=Prose()),))]
    found = [replace(paragraph, displays=())]
    for display in paragraph.displays:
        lead = prose(display.note, ":") if display.note else Prose()
        found.append(Paragraph(lead, (replace(display, note=Prose()),)))
    return found
