"""One exercise put through every trial and check."""

import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, cycle

from symheat.authoring import ranges, texts
from symheat.authoring.balances import variant_checks
from symheat.authoring.reports import Finding, Report
from symheat.authoring.trials import Trial, Trials, within
from symheat.bank.exercise import Exercise
from symheat.bank.variants import MOST_ATTEMPTS
from symheat.documents.languages import Language, load_language
from symheat.errors import SymheatError

#: One variant in so many draws is marched, and one in so many is set as pages.
_MARCHED, _SET = 40, 200


def stress(exercise: Exercise, draws: int, seconds: float, language: str) -> Report:
    """The draws have ``seconds``, and the corners, the balances and the pages half as long each."""
    trials = Trials(exercise)
    nominal = trials.nominal()
    corners = list(within(seconds / 2, trials.corners()))
    drawn = _draws(trials, draws, seconds)
    usable = list({id(t): t for t in (*corners, *drawn) if t.usable}.values())
    variants = [trial.usable for trial in drawn if trial.usable]
    telling = _most_telling([nominal] * bool(nominal.variant), usable, exercise)
    languages = _languages(exercise, language)
    combinations = trials.count(corners=False)

    findings = [
        *(
            Finding("fault", "choice", error.place, error.cause, error.remedy, dict(chosen))
            for error, chosen in trials.unreadable.values()
        ),
        *ranges.nominal_findings(nominal),
        *ranges.unphysical_findings(corners, drawn),
        *ranges.variety_findings(drawn, combinations),
        *ranges.answer_findings(exercise, usable, variants),
        *texts.translation_findings(exercise, language),
        *texts.placeholder_findings(exercise, usable),
    ]
    for variant in [trial.variant for trial in telling[:1] if trial.variant]:
        findings += texts.unstated_findings(variant, languages)
    balanced = pages = 0
    for trial in within(seconds / 2, telling[: max(draws // _MARCHED, 5)]):
        balanced += 1
        findings += _imbalance(trial)
    for trial, phrases in zip(
        within(seconds / 2, telling[: max(draws // _SET, 4)]), cycle(languages)
    ):
        pages += 1
        findings += filter(None, [texts.page_finding(trial, phrases)])
    return Report(
        id=exercise.id,
        file=str(exercise.file.path),
        equations=len(exercise.derivation.equations),
        corners=len(corners),
        all_corners=trials.count(corners=True),
        draws=len(drawn),
        distinct=len(set(map(id, variants))),
        combinations=combinations,
        rejected=ranges.rejections(drawn),
        balanced=balanced,
        pages=pages,
        ranges=ranges.answer_ranges(exercise, [t.usable for t in usable if t.usable]),
        findings=_once_each(findings),
    )


def _draws(trials: Trials, wanted: int, seconds: float) -> list[Trial]:
    """While none is usable it goes on as a build would, or a short run would find a fault."""
    drawn, usable, start = list[Trial](), False, time.thread_time()
    for trial in trials.draws():
        drawn.append(trial)
        usable = usable or bool(trial.usable)
        most, longest = (wanted, seconds) if usable else (max(wanted, MOST_ATTEMPTS), seconds + 5)
        if len(drawn) >= most or time.thread_time() - start > longest:
            break
    return drawn


def _most_telling(first: list[Trial], usable: Sequence[Trial], exercise: Exercise) -> list[Trial]:
    """Each outcome and the extremes of each answer, then corners and draws by turns."""
    solved = [(trial, trial.variant) for trial in usable if trial.variant]
    picked = [*first, *{variant.outcome: trial for trial, variant in solved}.values()]
    for name in exercise.questions:
        sizes = {v.values[name]: trial for trial, v in solved if name in v.values}
        picked += (sizes[end(sizes)] for end in (min, max) if sizes)
    picked += chain.from_iterable(zip(usable, reversed(usable), strict=True))
    return list({id(trial): trial for trial in picked}.values())


def _languages(exercise: Exercise, language: str) -> list[Language]:
    found = []
    for code in dict.fromkeys((language, *texts.languages_of(exercise))):
        with suppress(SymheatError):  # its phrases may be among the author's own templates
            found.append(load_language(code))
    return found or [load_language("en")]


def _imbalance(trial: Trial) -> Iterator[Finding]:
    assert trial.variant
    for check in variant_checks(trial.variant):
        if not check.holds:
            yield Finding(
                "fault",
                "balance",
                check.place,
                f"{check.what} is {check.solved:.7g} in the solution, but {check.expected:.7g} "
                "by a separate numerical solve (both in SI)",
                "Do not set this exercise: report it, with the file, as a fault in symheat.",
                trial.settings,
            )
            return


def _once_each(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Faults first. A page that fails at a placeholder has been reported as that."""
    first: dict[tuple[str, ...], Finding] = {}
    for finding in findings:
        kind = "placeholder" if finding.kind == "page" else finding.kind
        repeats = kind in ("placeholder", "balance")
        first.setdefault((kind, finding.place, "" if repeats else finding.cause), finding)
    return tuple(sorted(first.values(), key=lambda finding: finding.severity != "fault"))
