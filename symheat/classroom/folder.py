"""What a build may replace in its folder: only its own files, and only with the same variants."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from symheat.classroom import manifest
from symheat.classroom.manifest import Stored, Student
from symheat.errors import SymheatError

ANSWERS, BLANK_ANSWERS, MARKS = "answers.csv", "answers-blank.csv", "marks.csv"
REPRINT = "reprint"
#: With a number: the folder that keeps the manifest of a replaced build that had answers.
REPLACED = "replaced-"
#: A manifest is only a file, so a path that it lists is removed only if a build could have made it.
_OWN = re.compile(
    r"(sheets|solutions)/([\w-][\w.@~-]*\.(tex|pdf)|files/[^./\\][^/\\]*)"
    r"|print\.pdf|key\.csv|answers(-blank)?\.csv"
)
ELSEWHERE = "choose another folder with --out"


def own_files(folder: Path, earlier: Stored | None, *, replace: bool) -> set[str]:
    """The last build's files, less an answers.csv that was filled in. Other edits are errors."""
    if not earlier:
        return set()
    edited = _edited(folder, earlier)
    filled = {name for name in edited if name.startswith("answers")}
    if edited - filled and not replace:
        raise SymheatError(
            "this file was edited after it was built",
            f"Pass --replace to discard the edit, or {ELSEWHERE}.",
            file=str(folder / min(edited - filled)),
        )
    return (_listed(earlier) - filled) | _reprinted(folder, earlier)


def _listed(build: Stored) -> set[str]:
    return set(filter(_OWN.fullmatch, build.files))


def _edited(folder: Path, build: Stored) -> set[str]:
    there = (name for name in _listed(build) if (folder / name).is_file())
    return {name for name in there if manifest.file_digest(folder / name) != build.files[name]}


def _reprinted(folder: Path, earlier: Stored) -> set[str]:
    """The files of an untouched reprint, which must not outlive the build that it repeats."""
    with suppress(SymheatError):
        again = manifest.read(folder / REPRINT, "")
        if again and not _edited(folder / REPRINT, again):
            sheets = {(one.id, manifest.sheet_of(one)) for one in earlier.students}
            if all((one.id, manifest.sheet_of(one)) in sheets for one in again.students):
                return {f"{REPRINT}/{name}" for name in (*_listed(again), manifest.NAME)}
    return set()


def check_room(folder: Path, planned: Iterable[str], own: set[str]) -> None:
    """On Windows and macOS, a planned file may be the last build's under another letter case."""
    alike = {name.casefold(): folder / name for name in own}
    for name in sorted(planned):
        path, mine = folder / name, alike.get(name.casefold())
        above = (folder / parent for parent in Path(name).parents[:-1])
        taken = next((parent for parent in above if parent.is_file()), None)
        if path.exists() and not (mine and mine.is_file() and mine.samefile(path)):
            taken = path
        if taken:
            raise SymheatError(
                "the build would overwrite this file, which symheat did not write",
                f"Move it away, or {ELSEWHERE}.",
                file=str(taken),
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
        if folder.is_file():
            cause = "this is a file, and a build needs a folder"
            raise SymheatError(cause, f"Move it away, or {ELSEWHERE}.", file=str(folder))
        yield
    except OSError as error:
        # Windows will not rename a file that is open, nor the folder that holds it.
        busy = folder / Path(error.filename).name if error.filename2 else folder
        raise SymheatError(
            f"cannot write there ({error.strerror})",
            f"Check the permissions and the free space, close any open file, or {ELSEWHERE}.",
            file=str(busy),
        ) from None


def write_whole(path: Path, content: bytes) -> None:
    """A full disk leaves the file as it was."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
