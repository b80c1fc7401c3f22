"""What the trials say of an exercise's ranges, and of the answers that they lead to."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from symheat.authoring.reports import Finding
from symheat.authoring.trials import Trial
from symheat.bank.exercise import Exercise
from symheat.bank.variants import Variant
from symheat.errors import listing

_MOST_REJECTED = 0.9
_FEWEST_VARIANTS = 100
#: With fewer draws than this, a share of them means little.
_ENOUGH = 20
#: So many variants tell a share to within a few per cent, and a tolerance is slow to work out.
_PLENTY = 300


def rejections(draws: Sequence[Trial]) -> dict[str, int]:
    """Each rejected draw counts once, under its first cause."""
    causes = Counter[str]()
    for trial in draws:
        if trial.unmet:
            causes[f"misses '{trial.unmet[0].text}'"] += 1
        elif trial.error:
            causes[f"no physical solution at {_place(trial)}"] += 1
    return dict(causes.most_common())


def _place(trial: Trial) -> str:
    return (trial.error and trial.error.place) or "given"


def nominal_findings(trial: Trial) -> Iterator[Finding]:
    for name, parameter in trial.exercise.parameters.items():
        if parameter.out_of_range:
            cause, remedy = "its value is outside its range", "min and max are in the value's unit."
            yield Finding("warning", "nominal", f"given.{name}", cause, remedy)
    # An exam sets only drawn variants, and makes up the nominal values of the ranges it changes.
    if trial.exercise.adjustment.changes.given or trial.exercise.adjustment.changes.choose:
        return
    if error := trial.error:
        cause = f"with the nominal data, {error.cause}"
        yield Finding("fault", "nominal", _place(trial), cause, error.remedy)
    elif trial.unmet:
        cause = f"the nominal data miss {listing(repr(c.text) for c in trial.unmet)}"
        yield Finding("warning", "nominal", "require", cause, "Change a value, or the condition.")


def unphysical_findings(corners: Sequence[Trial], draws: Sequence[Trial]) -> Iterator[Finding]:
    """Data that are thrown away though no requirement says that the author expects it."""
    found = defaultdict[str, tuple[list[Trial], list[Trial]]](lambda: ([], []))
    for side, trials in enumerate((corners, draws)):
        for trial in trials:
            if trial.error and not trial.unmet:
                found[_place(trial)][side].append(trial)
    for place, (at_corners, at_draws) in found.items():
        example = (at_corners or at_draws)[0]
        assert example.error
        yield Finding(
            "fault",
            "unphysical",
            place,
            f"in {len(at_corners)} of {len(corners)} corners and {len(at_draws)} of {len(draws)} "
            f"draws, {example.error.cause}",
            "Narrow the ranges, or rule such data out in 'require'.",
            example.settings,
        )


def variety_findings(draws: Sequence[Trial], combinations: int) -> Iterator[Finding]:
    usable = sum(1 for trial in draws if trial.usable)
    loosen = "Change the ranges in [given], or loosen 'require'."
    if not usable:
        yield Finding("fault", "rejected", "given", f"none of {len(draws)} draws is usable", loosen)
        return
    share = usable / len(draws) if len(draws) >= _ENOUGH else 1
    if 1 - share > _MOST_REJECTED:
        cause = f"only {usable} of {len(draws)} draws are usable"
        yield Finding("warning", "rejected", "given", cause, loosen)
    if (variants := max(round(combinations * share), 1)) < _FEWEST_VARIANTS:
        cause = f"there are only about {variants} variants, so some students will get the same"
        yield Finding(
            "warning",
            "few-variants",
            "given",
            cause if combinations > 1 else "no datum varies, so all students get the same",
            "Give more data a min and a max, or a finer step.",
        )


def answer_ranges(
    exercise: Exercise, variants: Sequence[Variant]
) -> dict[str, tuple[float, float, str]]:
    ranges = {}
    for name, question in exercise.questions.items():
        if values := [variant.values[name] for variant in variants if name in variant.values]:
            low, high = (float(question.unit.from_si(end(values))) for end in (min, max))
            ranges[name] = low, high, question.unit.text
    return ranges


def answer_findings(
    exercise: Exercise, usable: Sequence[Trial], drawn: Sequence[Variant]
) -> Iterator[Finding]:
    """``usable`` has the corners too, and ``drawn`` is what a class would get."""
    drawn = drawn[:_PLENTY]
    solved = [(trial, trial.variant) for trial in usable if trial.variant]
    for trial in [trial for trial, variant in solved if variant.ambiguous][:1]:
        cause = "some data have several physical solutions, and only the smallest is in the key"
        remedy = "Choose one with a condition in 'require', and say which in the statement."
        yield Finding("warning", "ambiguous", "ask", cause, remedy, trial.settings)
    for name, question in exercise.questions.items():
        place, remedy = (
            f"ask.{name}",
            f"Unless that is meant, put a condition on {name} in 'require'.",
        )
        signs: dict[int | None, list[Trial]] = defaultdict(list)
        for trial, variant in solved:
            value = variant.values.get(name)
            signs[None if value is None else (value > 0) - (value < 0)].append(trial)
        if None in signs:
            cause = f"{name} has no value in some variants"
            yield Finding("warning", "no-answer", place, cause, remedy, signs[None][0].settings)
        if not question.absolute and len(seen := signs.keys() - {None}) > 1:
            changes = seen >= {1, -1}
            example = (min(signs[1], signs[-1], key=len) if changes else signs[0])[0]
            cause = f"{name} {'changes sign' if changes else 'is zero in some variants'}"
            yield Finding("warning", "sign", place, cause, remedy, example.settings)
        if len(drawn) >= _ENOUGH and len(solved) > 1:
            figure, passed = _best_guess(name, drawn)
            if passed > len(drawn) / 2:
                guess = f"{float(question.unit.from_si(figure)):.4g} {question.unit.text}".rstrip()
                yield Finding(
                    "warning",
                    "hardly-varies",
                    place,
                    f"{name} hardly varies: {guess} would pass in "
                    f"{100 * passed / len(drawn):.0f} % of the variants",
                    "Widen the ranges of the data behind it, or tighten its tolerance.",
                )


def _best_guess(name: str, variants: Sequence[Variant]) -> tuple[float, int]:
    """The figure that lies within the most tolerances, and in how many."""
    edges = []
    for variant in variants:
        if (value := variant.values.get(name)) is not None:
            tolerance = variant.tolerance(name)
            edges += [(value - tolerance, False), (value + tolerance, True)]
    best, inside = (0.0, 0), 0
    for at, closes in sorted(edges):
        inside += -1 if closes else 1
        if inside > best[1]:
            best = at, inside
    return best
