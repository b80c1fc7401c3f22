"""A build opened again from its manifest, whatever has become of the exercise files."""

from pathlib import Path

from symheat.classroom import manifest, swap
from symheat.classroom.exam import Exam, restore_exam
from symheat.classroom.manifest import Stored
from symheat.errors import SymheatError

_REMEDY = "Name the folder that 'symheat build' wrote."


def open_build(folder: Path) -> tuple[Stored, Exam]:
    try:
        swap.recover(folder)
        stored = manifest.read(folder, _REMEDY)
        if not stored:
            raise SymheatError(f"there is no {manifest.NAME} here", _REMEDY, file=str(folder))
        return stored, restore_exam(stored.record)
    except OSError as error:
        raise SymheatError(
            f"cannot read it ({error.strerror})", _REMEDY, file=str(folder)
        ) from None
    except (KeyError, TypeError, AttributeError, ValueError):
        raise SymheatError(
            "it is damaged", "Restore it.", file=str(folder / manifest.NAME)
        ) from None
