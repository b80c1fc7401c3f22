"""Randomized heat-conduction exercises, with worked solutions derived from their physics.

The names in ``__all__`` are the whole public interface.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from symheat.bank.catalogue import Listing, list_exercises
from symheat.errors import SymheatError
from symheat.resources import VERSION

if TYPE_CHECKING:
    from symheat.api import Solution, build, solve
    from symheat.classroom.building import Build
    from symheat.classroom.manifest import Assignment, Quantity, Student
    from symheat.documents.working import PrintedStep

__version__ = VERSION
__all__ = [
    "Assignment",
    "Build",
    "Listing",
    "PrintedStep",
    "Quantity",
    "Solution",
    "Student",
    "SymheatError",
    "build",
    "list_exercises",
    "solve",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """SymPy and Pint take a second to load, so they wait until they are needed."""
        if name not in __all__:
            raise AttributeError(f"module 'symheat' has no attribute '{name}'")
        home = "classroom.manifest" if name in ("Assignment", "Student") else "api"
        return getattr(import_module(f"symheat.{home}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
