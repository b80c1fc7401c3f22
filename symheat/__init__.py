"""Randomized heat-conduction exercises, with worked solutions derived from their physics.

The names in ``__all__`` are the whole public interface.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from symheat.errors import SymheatError
from symheat.resources import VERSION

if TYPE_CHECKING:
    from symheat.authoring.reports import Finding, Report
    from symheat.authoring.starting import new_exercise
    from symheat.authoring.verifying import verify
    from symheat.bank.catalogue import Listing, list_exercises
    from symheat.builds import build, reprint
    from symheat.checking import Check, check
    from symheat.classroom.building import Build
    from symheat.classroom.manifest import Assignment, KeyEntry, Quantity, Student
    from symheat.derivations import Derivation, Stage, derive
    from symheat.documents.working import PrintedStep
    from symheat.gradebook.reports import Query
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
    "Finding",
    "Grading",
    "KeyEntry",
    "Listing",
    "PrintedStep",
    "Quantity",
    "Query",
    "Report",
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
    "new_exercise",
    "reprint",
    "solve",
    "verify",
]

_HOMES = {
    "authoring.reports": ("Finding", "Report"),
    "authoring.starting": ("new_exercise",),
    "authoring.verifying": ("verify",),
    "bank.catalogue": ("Listing", "list_exercises"),
    "builds": ("build", "reprint"),
    "checking": ("Check", "check"),
    "classroom.building": ("Build",),
    "classroom.manifest": ("Assignment", "KeyEntry", "Quantity", "Student"),
    "gradebook.reports": ("Query",),
    "derivations": ("Derivation", "Stage", "derive"),
    "documents.working": ("PrintedStep",),
    "grading": ("Grading", "grade"),
    "marking.hints": ("Result",),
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
