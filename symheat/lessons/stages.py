"""A derivation as plain records of SymPy equations, with the keys of its sentences."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy


@dataclass(frozen=True)
class Passage:
    """``name`` is its heading, and ``key`` its sentence, in each language's catalogue."""

    name: str
    key: str
    equations: tuple[sympy.Eq, ...]
    #: The keys of further sentences.
    remarks: tuple[str, ...] = ()


@dataclass(frozen=True)
class Lesson:
    #: The keys of the phrases that make up its title.
    title: tuple[str, ...]
    passages: tuple[Passage, ...]
    results: Mapping[str, sympy.Expr]


def stage(name: str, key: str, *sides: tuple[object, object]) -> Passage:
    """Text on a side of an equation is a symbol's name."""

    def side(value: object) -> object:
        return sympy.Symbol(value) if isinstance(value, str) else value

    equations = (sympy.Eq(side(left), side(right), evaluate=False) for left, right in sides)
    return Passage(name, key, tuple(equations))
