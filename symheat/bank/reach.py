"""What a datum would have to be, for data with no physical solution to have one."""

import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import combinations

from symheat.bank.exercise import Exercise
from symheat.errors import UnphysicalError
from symheat.quantities import expression as ex
from symheat.quantities.numbers import as_arithmetic, last_place, round_at
from symheat.quantities.units import Measure
from symheat.solver.evaluation import solutions
from symheat.solver.targets import targets

#: It only adds to an error message, which must not keep its reader waiting.
_SECONDS = 4
_BISECTIONS = 26
_FAR = 1e6


def reachable(exercise: Exercise, given: Mapping[str, Measure], changed: Iterable[str]) -> str:
    """A sentence with the range of the likeliest datum that can mend matters alone, or nothing."""
    data = {name: datum.si for name, datum in given.items()}
    deadline = time.monotonic() + _SECONDS
    for name in dict.fromkeys(n for n in (*_targets(exercise), *changed, *given) if n in given):

        def works(value: float, name: str = name) -> bool:
            try:
                return bool(solutions(exercise.derivation, {**data, name: value}))
            except UnphysicalError:
                return False

        for start in _trials(exercise, data, name):
            if time.monotonic() > deadline:
                return ""
            if works(start):
                return _sentence(exercise, name, given[name], start, works)
    return ""


def _targets(exercise: Exercise) -> Iterator[str]:
    model = exercise.model
    aims = targets(model)
    aims += ex.names(
        *(s[k] for p in model.processes for s in p.observations for k in s if k == "temperature")
    )
    aims += ex.names(*(p.slots["outlet"] for p in model.processes if "outlet" in p.slots))
    yield from aims
    changes = [change for case in model.cases for change in case.replace]
    results = {name for path in model.paths for name in path.results()}
    used = model.network_names()
    for relation in (*model.relations, *changes):
        if relation.key in (*aims, *results):
            yield from (name for name in relation.names if name not in used)


def _trials(exercise: Exercise, data: Mapping[str, float], name: str) -> Iterator[float]:
    """The nominal value; values between those of like data; then ever further from the datum."""
    value = data[name]
    yield exercise.parameters[name].nominal.si
    if name in exercise.derivation.absolute:
        others = {data[n] for n in data if n != name and n in exercise.derivation.absolute}
        yield from ((a + b) / 2 for a, b in combinations(sorted(others), 2))
        yield from (value + sign * 2 ** (k / 2) for k in range(-2, 22) for sign in (1, -1))
    elif value:
        yield from (value * 10 ** (sign * k * k / 100) for k in range(1, 21) for sign in (-1, 1))


def _sentence(
    exercise: Exercise, name: str, datum: Measure, start: float, works: Callable[[float], bool]
) -> str:
    edges = []
    for far in (start / _FAR, start * _FAR):
        good, bad = start, far
        if (datum.si - start) * (far - start) > 0 and datum.si * start > 0:
            bad = datum.si
        elif works(far):
            edges.append("")
            continue
        for _ in range(_BISECTIONS):
            middle = good * (bad / good) ** 0.5
            good, bad = (middle, bad) if works(middle) else (good, middle)
        number = datum.unit.from_si(good, 6)
        place = -1 if name in exercise.derivation.absolute else last_place(number, 3)
        edges.append(f"{as_arithmetic(round_at(number, place))} {datum.unit.text}".rstrip())
    low, high = edges if start > 0 else edges[::-1]
    span = (
        f"between {low} and {high}" if low and high else f"above {low}" if low else f"below {high}"
    )
    return f"With the other data as they are, {name} must lie {span}." if low or high else ""
