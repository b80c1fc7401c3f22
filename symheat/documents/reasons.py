"""The sentence that justifies each step, from the reason attached to its equation."""

from collections.abc import Sequence

from symheat.documents.wording import Wording
from symheat.notation.atoms import EQUALS, Row
from symheat.notation.formulas import in_line
from symheat.notation.prose import Math, Prose, prose
from symheat.physics.elements import law
from symheat.physics.geometry import GEOMETRIES
from symheat.quantities import expression as ex
from symheat.solver.equations import Equation, Reason
from symheat.solver.model import Path
from symheat.solver.steps import Formula

_AUTHORS = (Reason.RELATION, Reason.CHANGE)
#: Their sentences justify a step whichever name it is solved for.
_TRUE_EITHER_WAY = (Reason.BALANCE, Reason.RADIUS, Reason.SAME_HEAT, Reason.SAME_NODE)


def is_forward(step: Formula) -> bool:
    return step.equation.subject == step.name and not step.combined


class Reasons:
    """It remembers what it has said, so that a law or a case is explained once."""

    def __init__(self, wording: Wording) -> None:
        self.wording = wording
        self.say = wording.language.say
        self.said: set[object] = set()
        self.previous = ""

    def first_time(self, topic: object) -> bool:
        fresh = topic not in self.said
        self.said.add(topic)
        return fresh

    def path_of(self, equation: Equation) -> Path | None:
        head = equation.place.partition(".")[0]
        return next(
            (path for path in self.wording.exercise.model.paths if path.place == head), None
        )

    def caption(self, place: str) -> Prose:
        return self.wording.text(self.wording.exercise.captions.get(place))

    def symbols(self, names: Sequence[str]) -> Prose:
        *rest, last = map(self.wording.symbol, names)
        return (
            self.say("reason.and", first=prose(*rest, between=", "), last=last)
            if rest
            else prose(last)
        )

    def case(self, name: str | None) -> Prose:
        """What changes in a case, the first time that a step belongs to it."""
        if name is None or not self.first_time(("case", name)):
            return Prose()
        exercise = self.wording.exercise
        case = next(case for case in exercise.model.cases if case.name == name)
        sentences = [self.caption(case.place)]
        if exercise.model.limit and case.place == exercise.model.limit.place:
            sentences = [self.say("limit.bare")]
        if not sentences[0]:
            sentences += (
                [self.say("case.without", names=self.symbols(case.without))] if case.without else []
            )
            sentences += [self.say("case.join", names=self.symbols(group)) for group in case.join]
        swaps = [
            change
            for change in case.replace
            if isinstance(change.right, ex.Name) and change.right != change.left
        ]
        sentences += [self.caption(change.place) for change in swaps]
        if swaps:
            old = self.symbols([name for change in swaps for name in ex.names(change.left)])
            new = self.symbols([name for change in swaps for name in ex.names(change.right)])
            key = "case.replace" if len(swaps) == 1 else "case.replace_all"
            sentences.append(self.say(key, old=old, new=new))
        shown = (n for step in exercise.derivation.shown for n in step.outputs)
        if any(n.startswith(f"{name}.") for n in shown):
            again = not self.first_time("stars")
            sentences.append(self.say("case.more_stars" if again else "case.stars"))
        return prose(*sentences, between=" ")

    def laws(self, steps: Sequence[Formula]) -> Prose:
        """The laws that these steps are the first to use."""
        sentences = []
        for step in steps:
            path = self.path_of(step.equation)
            assert path
            assert step.equation.law
            kind, geometry = step.equation.law
            extent = path.geometry.extent
            per_unit = {extent[1]: ex.ONE} if extent and extent[0] not in path.sizes else {}
            if per_unit and kind != "resistance" and self.first_time(extent):
                sentences.append(self.say(f"law.per_unit_{geometry}"))
            element = next((e for e in path.elements if e.place == step.equation.place), None)
            special = ""
            if element and element.needs_faces and kind != "radiation":
                special = "_generating" if element.generates else "_varying"
            if self.first_time((step.equation.law, special)):
                general = ex.substitute(law(kind, GEOMETRIES[geometry]), per_unit)
                formula = Math(in_line(self.wording.general(general)))
                own = f"law.{kind}{special or f'_{geometry}'}"
                key = own if own in self.wording.language.phrases else f"law.{kind}"
                sentences.append(self.say(key, law=formula))
        return prose(*sentences, between=" ")

    def equation(self, equation: Equation) -> Row:
        left, right = map(self.wording.formula, equation.sides)
        return (*left, EQUALS, *right)

    def grounds(self, equations: Sequence[Equation]) -> Prose:
        """Why equations hold that are solved together, or that others were put into."""
        sentences = []
        for equation in equations:
            own = self.caption(equation.place) if equation.reason in _AUTHORS else Prose()
            key = f"ground.{equation.reason}"
            usual = self.say(key) if key in self.wording.language.phrases else Prose()
            sentences.append(self.of_topic(equation) if equation.topic else own or usual)
        return prose(*dict.fromkeys(sentences), between=" ")

    def of_topic(self, equation: Equation) -> Prose:
        """The ways of a choice share a sentence, unless the catalogue has one for each."""
        key = f"topic.{equation.topic}"
        key = key if key in self.wording.language.phrases else key.rstrip("_0123456789")
        return self.say(key, **self.holes(equation))

    def holes(self, equation: Equation) -> dict[str, Math]:
        return dict(zip(("a", "b"), map(self.wording.symbol, equation.nodes), strict=False))

    def topic(self, step: Formula) -> str:
        """The key of the step's sentence. One ending in "_solved" is followed by the equation."""
        equation, reason = step.equation, step.equation.reason
        if step.combined:
            return "combined_solved"
        if equation.topic:
            return equation.topic if is_forward(step) else f"{equation.topic}_solved"
        if reason in (Reason.CHAIN, Reason.STRETCH) and not is_forward(step):
            rest = "resistance_remainder" if isinstance(step.expr, ex.Sum) else "resistance"
            return "drop" if step.name in equation.nodes else rest
        if reason is Reason.CHAIN and (path := self.path_of(equation)) and len(path.elements) == 1:
            return "single"
        if reason in (Reason.SERIES, Reason.BRANCHES) and not is_forward(step):
            return f"{reason}_remainder"
        if is_forward(step) or reason in _TRUE_EITHER_WAY:
            return str(reason)
        return f"{reason}_solved"

    def sentence(self, steps: Sequence[Formula]) -> Prose:
        """Why these steps hold. They share one reason."""
        step, equation = steps[0], steps[0].equation
        topic = self.topic(step)
        before, self.previous = self.previous, topic
        if equation.reason is Reason.LAW and not step.combined:
            again = self.say("law.again" if len(steps) == 1 else "law.again_all")
            return self.laws(steps) or (again if is_forward(step) else Prose())
        if step.combined:
            return prose(
                self.grounds([*(e for e in step.sources if e.topic), equation]),
                self.say("reason.combined"),
                between=" ",
            )
        if equation.topic:
            just_said = before.removesuffix("_solved") == equation.topic
            return self.say("reason.likewise") if just_said else self.of_topic(equation)
        if equation.reason in _AUTHORS and (own := self.caption(equation.place)):
            return own
        if any("." in name for name in step.inputs) and isinstance(step.expr, ex.Name):
            return self.say("reason.found")
        key = "drop_again" if before == topic == "drop" else topic.removesuffix("_solved")
        return self.say(
            f"reason.{key}", name=self.wording.symbol(step.name), **self.holes(equation)
        )
