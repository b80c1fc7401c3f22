"""A step for unknowns that no single equation yields: a closed form if short, else a root."""

from collections.abc import Sequence
from dataclasses import replace

from symheat.quantities import expression as ex
from symheat.quantities.expression import Expr
from symheat.solver.equations import Equation, Reason, System
from symheat.solver.isolate import isolate
from symheat.solver.logarithms import lambert_steps
from symheat.solver.steps import Formula, Root, Step
from symheat.solver.structure import Block

#: No page shows an expression with more names and numbers, or more sums within sums, than this.
_MOST_LEAVES = 30
_MOST_NESTED = 2
_MOST_TRIED = 24


def solve_block(block: Block, preferred: Sequence[str], system: System) -> list[Step]:
    """Pick the fewest unknowns from which the rest follow, taking ``preferred`` ones first."""
    rank = {name: index for index, name in reversed(list(enumerate(preferred)))}
    defined = {equation.subject for equation in block.values()}
    candidates = sorted(block, key=lambda name: (name in defined, rank.get(name, len(rank))))
    roots = []
    for name in candidates[:_MOST_TRIED]:
        inner, left_over = _follow(block, [name], backwards=True)
        if len(left_over) == 1:
            root = _root(block, [name], inner, left_over)
            if len(root.shown) == 1:
                formula = isolate(*root.shown[0].sides, name)
                if formula is not None and _is_legible(formula):
                    sources = tuple(step.equation for step in inner)
                    return [Formula(name, formula, root.shown[0], sources=sources)]
                if steps := lambert_steps(root.shown[0], name, system):
                    return steps
            if len(root.shown) == 1 or not any(map(_infers_a_resistance, inner)):
                roots.append(root)
    # One unknown is the safer search, as a scan finds every root; a linear system has just one.
    if roots and not roots[0].linear:
        return [min(roots, key=lambda root: len(root.shown))]
    # The nodal method: guess the junctions' temperatures, and whatever else nothing defines.
    guessed: list[str] = []
    while True:
        inner, left_over = _follow(block, guessed, backwards=False)
        found = {*guessed, *(formula.name for formula in inner)}
        if len(found) == len(block):
            return [_root(block, guessed, inner, left_over)]
        waiting = [name for name in candidates if name not in found]
        guessed.append(min(waiting, key=lambda name: name not in system.nodes))


def _infers_a_resistance(formula: Formula) -> bool:
    """R = ΔT/Q̇ and R_1 = 1/(1/R − 1/R_2) have poles, and a root can hide between two poles."""
    equation = formula.equation
    divides = equation.reason in (Reason.CHAIN, Reason.STRETCH, Reason.PARALLEL)
    return divides and formula.name not in (equation.subject, *equation.nodes)


def _follow(
    block: Block, guessed: Sequence[str], *, backwards: bool
) -> tuple[list[Formula], list[Equation]]:
    """The formulas that follow from a guess, and the equations that they leave unused."""
    unknown = set(block) - set(guessed)
    unused = list(block.values())
    inner: list[Formula] = []
    while True:
        ready = [
            (equation, waiting[0])
            for equation in unused
            if len(waiting := [name for name in equation.names if name in unknown]) == 1
            and (backwards or waiting[0] == equation.subject)
        ]
        ready.sort(key=lambda pair: (pair[0].subject != pair[1], pair[0].reason is Reason.BALANCE))
        for equation, name in ready:
            if (formula := isolate(*equation.sides, name)) is not None:
                inner.append(Formula(name, formula, equation))
                unknown.remove(name)
                unused.remove(equation)
                break
        else:
            return inner, unused


def _root(
    block: Block, guessed: Sequence[str], inner: Sequence[Formula], residuals: Sequence[Equation]
) -> Root:
    used = [*(formula.equation for formula in inner), *residuals]
    inputs = dict.fromkeys(name for eq in used for name in eq.names if name not in block)
    stepwise = (*map(_solved, inner), *residuals)
    linear = all(ex.degree(ex.Sum(equation.sides), block.keys()) <= 1 for equation in stepwise)
    shown = _written_out(inner, residuals) or _partly_written_out(inner, residuals) or stepwise
    return Root(tuple(guessed), tuple(inputs), tuple(inner), tuple(residuals), shown, linear)


def _partly_written_out(
    inner: Sequence[Formula], residuals: Sequence[Equation]
) -> tuple[Equation, ...]:
    """With a line for each property that depends on the unknowns, and for what it depends on."""
    properties = [f.equation for f in inner if f.equation.reason is Reason.PHYSICS]
    needed = {name for equation in properties for name in equation.names}
    kept = [
        f.equation if f.equation in properties else _solved(f) for f in inner if f.name in needed
    ]
    rest = [formula for formula in inner if formula.name not in needed]
    return _written_out(rest, [*kept, *residuals]) if kept else ()


def _solved(formula: Formula) -> Equation:
    return replace(formula.equation, left=ex.Name(formula.name), right=formula.expr)


def _written_out(inner: Sequence[Formula], residuals: Sequence[Equation]) -> tuple[Equation, ...]:
    """The residuals in the guessed unknowns alone, or nothing if they would grow too long."""
    known: dict[str, Expr] = {}
    for formula in inner:
        known[formula.name] = ex.substitute(formula.expr, known)
        if not _is_legible(known[formula.name]):
            return ()
    written = tuple(
        replace(eq, left=ex.substitute(eq.left, known), right=ex.substitute(eq.right, known))
        for eq in residuals
    )
    return written if all(_is_legible(*eq.sides) for eq in written) else ()


def _is_legible(*sides: Expr) -> bool:
    size = sum(1 for side in sides for _ in ex.leaves(side))
    return size <= _MOST_LEAVES and max(map(_nesting, sides)) <= _MOST_NESTED


def _nesting(expr: Expr) -> int:
    return isinstance(expr, ex.Sum) + max(map(_nesting, ex.children(expr)), default=0)
