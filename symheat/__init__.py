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
    from symheat.derivations import Derivation, Stage, derive
    from symheat.documents.working import PrintedStep

__version__ = VERSION
__all__ = [
    "Assignment",
    "Build",
    "Derivation",
    "Listing",
    "PrintedStep",
    "Quantity",
    "Solution",
    "Stage",
    "Student",
    "SymheatError",
    "build",
    "derive",
    "list_exercises",
    "solve",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """SymPy and Pint take a second to load, so they wait until they are needed."""
        if name not in __all__:
            raise AttributeError(f"module 'symheat' has no attribute '{name}'")
        homes = dict.fromkeys(("Assignment", "Student"), "classroom.manifest")
        homes |= dict.fromkeys(("Derivation", "Stage", "derive"), "derivations")
        return getattr(import_module(f"symheat.{homes.get(name, 'api')}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
