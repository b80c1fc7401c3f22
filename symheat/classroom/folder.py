"""The build folder. A build is made aside and then moved in, and it touches only its own files."""

import hashlib
import re
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path

from symheat.classroom import manifest
from symheat.classroom.manifest import Earlier, Student
from symheat.errors import SymheatError

#: A manifest is only a file, so a path that it lists is removed only if a build could have made it.
_OWN = re.compile(r"(sheets|solutions)/[\w-][\w.-]*\.(tex|pdf)")
_ELSEWHERE = "choose another folder with --out"


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def check_room(
    folder: Path, students: Sequence[Student], planned: Iterable[str], *, replace: bool
) -> list[str]:
    """Raise if the build would destroy anything. Returns the files that it replaces."""
    earlier = manifest.read_earlier(folder)
    own = [name for name in earlier.files if _OWN.fullmatch(name)] if earlier else []
    for name in sorted(set(planned) - set(own)):
        if (folder / name).exists():
            raise SymheatError(
                "the build would overwrite this file, which symheat did not write",
                f"Move it away, or {_ELSEWHERE}.",
                file=str(folder / name),
            )
    if earlier and not replace:
        _check_same_variants(folder, earlier, students)
        for name in own:
            path = folder / name
            if (
                path.suffix == ".tex"
                and path.is_file()
                and digest(path.read_bytes()) != earlier.files[name]
            ):
                raise SymheatError(
                    "this file was edited after it was built",
                    f"Pass --replace to discard the edit, or {_ELSEWHERE}.",
                    file=str(path),
                )
    return own


def _check_same_variants(folder: Path, earlier: Earlier, students: Sequence[Student]) -> None:
    for student in students:
        data = manifest.data_of(asdict(student))
        if earlier.data.get(student.id, data) != data:
            raise SymheatError(
                f"it holds a build with other variants (seed {earlier.seed}), "
                "which may already be printed",
                f"Repeat its seed and exercises to keep them, pass --replace to discard them, "
                f"or {_ELSEWHERE}.",
                file=str(folder),
            )


@contextmanager
def staging(folder: Path, replaced: Iterable[str]) -> Iterator[Path]:
    """A place to write the build. If all goes well, its files then take the place of the old."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".symheat-", dir=folder) as temporary:
        stage = Path(temporary)
        yield stage
        made = [path.relative_to(stage).as_posix() for path in stage.glob("*/*")]
        for name in [*made, manifest.NAME]:
            (folder / name).parent.mkdir(exist_ok=True)
            (stage / name).replace(folder / name)
        for name in set(replaced) - set(made):
            (folder / name).unlink(missing_ok=True)


@contextmanager
def reporting(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise SymheatError(
            f"cannot write the build ({error.strerror})",
            f"Check the permissions and the free space, close any open PDF, or {_ELSEWHERE}.",
            file=str(folder),
        ) from None
