"""Randomized heat-conduction exercises, with worked solutions derived from their physics.

The names in ``__all__`` are the whole public interface.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from symheat.errors import SymheatError
from symheat.resources import VERSION

if TYPE_CHECKING:
    from symheat.bank.catalogue import Listing, list_exercises
    from symheat.builds import build, reprint
    from symheat.checking import Check, check
    from symheat.classroom.building import Build
    from symheat.classroom.manifest import Assignment, KeyEntry, Quantity, Student
    from symheat.classroom.reports import Query
    from symheat.derivations import Derivation, Stage, derive
    from symheat.documents.working import PrintedStep
    from symheat.grading import Grading, grade
    from symheat.marking.hints import Result
    from symheat.solving import Solution, solve
    from symheat.typesetting.overrides import copy_templates

__version__ = VERSION
__all__ = [
    "Assignment",
    "Build",
    "Check",
    "Derivation",
    "Grading",
    "KeyEntry",
    "Listing",
    "PrintedStep",
    "Quantity",
    "Query",
    "Result",
    "Solution",
    "Stage",
    "Student",
    "SymheatError",
    "build",
    "check",
    "copy_templates",
    "derive",
    "grade",
    "list_exercises",
    "reprint",
    "solve",
]

_HOMES = {
    "bank.catalogue": ("Listing", "list_exercises"),
    "builds": ("build", "reprint"),
    "checking": ("Check", "check"),
    "grading": ("Grading", "grade"),
    "classroom.reports": ("Query",),
    "marking.hints": ("Result",),
    "classroom.building": ("Build",),
    "classroom.manifest": ("Assignment", "KeyEntry", "Quantity", "Student"),
    "derivations": ("Derivation", "Stage", "derive"),
    "documents.working": ("PrintedStep",),
    "solving": ("Solution", "solve"),
    "typesetting.overrides": ("copy_templates",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """SymPy and Pint take a second to load, so they wait until they are needed."""
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"symheat.{home}"), name)
        raise AttributeError(f"module 'symheat' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
