"""Which equation fixes which unknown, from the pattern of names alone."""

from collections import Counter, deque
from collections.abc import Sequence
from difflib import SequenceMatcher

from sympy.utilities.iterables import strongly_connected_components

from symheat.errors import SymheatError, listing, suggest
from symheat.solver.equations import Equation, Reason
from symheat.solver.model import Model

#: Equations that have to be solved together, by the unknown that each one is matched with.
Block = dict[str, Equation]


def find_blocks(model: Model, equations: Sequence[Equation]) -> list[Block]:
    """The smallest solvable blocks, each after those it needs.

    Raises if the data are too many or too few, naming the quantities involved.
    """
    equations = [equation for equation in equations if not equation.shortcut]
    unknowns = [[name for name in eq.names if name not in model.given] for eq in equations]
    matched: dict[str, int] = {}
    surplus = [
        reached for row in range(len(equations)) if (reached := _augment(row, unknowns, matched))
    ]
    everything = dict.fromkeys([*model.asked, *(name for row in unknowns for name in row)])
    missing = [name for name in everything if name not in matched]
    if missing:
        raise _too_few(model, missing, unknowns, matched, bool(surplus))
    if surplus:
        raise _too_many(model, [equations[row] for row in sorted(surplus[0])])
    needs = [(name, other) for name, row in matched.items() for other in unknowns[row]]
    return [
        {name: equations[matched[name]] for name in sorted(block, key=matched.__getitem__)}
        for block in strongly_connected_components((list(everything), needs))
    ]


def _augment(start: int, unknowns: Sequence[Sequence[str]], matched: dict[str, int]) -> set[int]:
    """Find an unknown for one more equation. On failure, the equations that compete for them."""
    came_from: dict[int, tuple[int, str] | None] = {start: None}
    queue = deque([start])
    while queue:
        row = queue.popleft()
        for name in unknowns[row]:
            if name not in matched:
                link: tuple[int, str] | None = (row, name)
                while link:
                    matched[link[1]] = link[0]
                    link = came_from[link[0]]
                return set()
            if matched[name] not in came_from:
                came_from[matched[name]] = (row, name)
                queue.append(matched[name])
    return set(came_from)


def _too_few(
    model: Model,
    missing: Sequence[str],
    unknowns: Sequence[Sequence[str]],
    matched: dict[str, int],
    surplus: bool,
) -> SymheatError:
    loose = set(missing)
    while more := {n for n, row in matched.items() if n not in loose and loose & {*unknowns[row]}}:
        loose |= more
    used = model.physics_names()
    for name in model.asked:
        if name not in used:
            return SymheatError(
                f"no path, source or relation uses '{name}', so nothing determines it",
                f"{suggest(name, used)}Name it in a path (a node, 'heat', 'resistance') "
                "or define it in [relations].",
                f"ask.{name}",
            )
    involved = [name for name in used if name in loose] or sorted(loose)
    nodes = [node.name for path in model.paths for node in path.nodes]
    results = {*nodes, *model.asked, *(name for path in model.paths for name in path.results())}
    results.update(relation.key for relation in model.relations if relation.key)
    likely = [name for name in involved if name not in results]
    count = "one" if len(missing) == 1 else str(len(missing))
    remedy = f"Add {count} of them to [given], or set {count} by a relation."
    if 0 < len(likely) <= len(missing):
        remedy = f"Add {listing(likely)} to [given]" + (
            "." if len(likely) == len(missing) else f", and {len(missing) - len(likely)} more."
        )
    if hint := _misspelling(model, [name for name in involved if name not in model.asked]):
        remedy = f"{hint}If not, a{remedy[1:]}"
    return SymheatError(
        f"too few data to determine {listing(involved)}"
        + (", and too many elsewhere" if surplus else ""),
        remedy,
        "given",
    )


def _misspelling(model: Model, loose: Sequence[str]) -> str:
    """A loose name that is much like a datum that nothing uses, or like a node of another path."""
    used = model.physics_names()
    pairs = [(name, datum, "") for name in loose for datum in model.given if datum not in used]
    uses = Counter(node.name for path in model.paths for node in path.nodes)
    for path in model.paths:
        others = [name for name in uses if name not in path.names()]
        for end in path.nodes[:1] + path.nodes[-1:]:
            if end.name in loose and uses[end.name] == 1:
                pairs += [(end.name, other, f" of {path.place}") for other in others]

    def likeness(pair: tuple[str, str, str]) -> float:
        one, other = (name.casefold().replace("_", "") for name in pair[:2])
        return SequenceMatcher(None, one, other).ratio()

    if not pairs or likeness(best := max(pairs, key=likeness)) < 0.75:
        return ""
    return f"For '{best[0]}'{best[2]}, did you mean '{best[1]}'? "


def _too_many(model: Model, equations: Sequence[Equation]) -> SymheatError:
    involved = {name for equation in equations for name in equation.names}
    data = [name for name in model.given if name in involved]
    relations = dict.fromkeys(eq.place for eq in equations if eq.reason is Reason.RELATION)
    cases = dict.fromkeys(eq.case for eq in equations if eq.case)
    cause = f"too many data: the equations already tie {listing(data or sorted(involved))} together"
    if cases:
        return SymheatError(
            cause,
            'Free the one that changes in this case under a new name: replace.X = "X_new".',
            f"case.{next(iter(cases))}",
        )
    remedy = "Take one of them out of [given], so that it is solved for"
    remedy += f", or drop one of {listing(relations)}." if relations else "."
    return SymheatError(cause, remedy, "given")
