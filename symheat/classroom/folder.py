"""What a build may replace in its folder: only its own files, and only with the same variants."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from symheat.classroom import manifest
from symheat.classroom.manifest import Stored, Student
from symheat.errors import SymheatError

ANSWERS = "answers.csv"
#: A manifest is only a file, so a path that it lists is removed only if a build could have made it.
_OWN = re.compile(
    r"(sheets|solutions)/([\w-][\w.@~-]*\.(tex|pdf)|files/[^./\\][^/\\]*)"
    r"|print\.pdf|key\.csv|answers(-blank)?\.csv"
)
ELSEWHERE = "choose another folder with --out"


def own_files(folder: Path, earlier: Stored | None, *, replace: bool) -> set[str]:
    """The last build's files, less an answers.csv that was filled in. Other edits are errors."""
    own = set()
    for name, digest in earlier.files.items() if earlier else ():
        path = folder / name
        if not _OWN.fullmatch(name):
            continue
        editable = path.suffix in (".tex", ".csv") and path.is_file()
        if editable and manifest.digest(path.read_bytes()) != digest:
            if name.startswith("answers"):
                continue
            if not replace:
                raise SymheatError(
                    "this file was edited after it was built",
                    f"Pass --replace to discard the edit, or {ELSEWHERE}.",
                    file=str(path),
                )
        own.add(name)
    return own


def check_room(folder: Path, planned: Iterable[str], own: set[str]) -> None:
    for name in sorted(set(planned) - own):
        top = folder / name.partition("/")[0]
        if (folder / name).exists() or (top.is_file() and "/" in name):
            raise SymheatError(
                "the build would overwrite this file, which symheat did not write",
                f"Move it away, or {ELSEWHERE}.",
                file=str(top if top.is_file() else folder / name),
            )


def has_other_variants(
    earlier: Stored, students: Sequence[Student], draw: Callable[[str], Student]
) -> bool:
    """Its first student is drawn anew, so that another class is no way round this."""
    before = {student.id: manifest.sheet_of(student) for student in earlier.students}
    now = [*(draw(student.id) for student in earlier.students[:1]), *students]
    return any(
        before.get(one.id, sheet) != sheet for one in now for sheet in [manifest.sheet_of(one)]
    )


def printed_already(folder: Path, earlier: Stored) -> SymheatError:
    return SymheatError(
        f"it holds a build with other variants (seed {earlier.seed}), which may already be printed",
        f"Repeat its seed and exercises to keep them, pass --replace to discard them, "
        f"or {ELSEWHERE}.",
        file=str(folder),
    )


@contextmanager
def reporting(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise SymheatError(
            f"cannot write there ({error.strerror})",
            f"Check the permissions and the free space, close any open file, or {ELSEWHERE}.",
            file=str(folder),
        ) from None
