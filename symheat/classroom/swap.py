"""A build is made aside, and then takes the place of the last one in a few renamings.

The manifest goes last. If the swap is cut short before that, it is undone: at once, or by the next
command that opens the folder.
"""

import json
import os
import secrets
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import filelock

from symheat.classroom.manifest import NAME, file_digest
from symheat.errors import SymheatError

_PREFIX = ".symheat-"


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """An empty folder to write the build in. Its parent is for scratch files."""
    fresh = not folder.exists()
    folder.mkdir(parents=True, exist_ok=True)
    # Not mkdtemp: on Windows, what is made in its folder stays private wherever it is moved.
    (stage := folder.resolve() / f"{_PREFIX}{secrets.token_hex(4)}").mkdir()
    try:
        with filelock.FileLock(stage / "lock"):
            recover(folder, to_write=True, but=stage.name)
            (stage / "new").mkdir()
            yield stage / "new"
    finally:
        _clear(stage)
        with suppress(OSError):
            if fresh:
                folder.rmdir()


def swap_in(new: Path, folder: Path, own: Collection[str]) -> None:
    """``own`` are the last build's files, which go. Any other file in its folders stays."""
    stage = new.parent
    coming = [path.name for path in new.iterdir() if path.name != NAME]
    names = sorted({*coming, *(name.partition("/")[0] for name in own)})
    for name in names:
        _carry_over(folder, name, new, own)
    (stage / "old").mkdir()
    plan = {name: _stamp(new / name) for name in names if (new / name).exists()}
    (stage / "plan").write_bytes(json.dumps(plan).encode())
    for name in names:
        if os.path.lexists(folder / name):
            (folder / name).rename(stage / "old" / name)
        if (new / name).exists():
            (new / name).rename(folder / name)
    (new / NAME).replace(folder / NAME)


def _carry_over(folder: Path, name: str, new: Path, own: Collection[str]) -> None:
    """Give the new build whatever else the user keeps under ``name``."""
    for parent, folders, files in os.walk(folder / name):
        inside = Path(parent).relative_to(folder)
        links = [sub for sub in folders if Path(parent, sub).is_symlink()]
        others = [file for file in (*files, *links) if (inside / file).as_posix() not in own]
        if others or not (files or folders):
            (new / inside).mkdir(parents=True, exist_ok=True)
        for file in others:
            _link(Path(parent, file), new / inside / file)


def _stamp(path: Path) -> str:
    return file_digest(path) if path.is_file() and path.suffix == ".csv" else ""


def recover(folder: Path, *, to_write: bool = False, but: str = "") -> None:
    """Undo and clear away whatever a killed build left."""
    for stage in folder.glob(f"{_PREFIX}*/"):
        if stage.name == but:
            continue
        try:
            with filelock.FileLock(stage / "lock", timeout=0):
                pass
        except filelock.Timeout:
            if to_write:
                raise SymheatError(
                    "another build is writing here", "Wait for it to end.", file=str(folder)
                ) from None
            continue
        _clear(stage)


def _clear(stage: Path) -> None:
    if (stage / "new" / NAME).exists():
        _undo(stage)
    shutil.rmtree(stage / "old", ignore_errors=True)
    shutil.rmtree(stage, ignore_errors=True)


def _undo(stage: Path) -> None:
    """It may be cut short and run again. Answers typed in since the swap began stay."""
    folder, new, old = stage.parent, stage / "new", stage / "old"
    if (stage / "plan").exists():
        with suppress(ValueError):  # a plan that was cut short had not begun
            for name, stamp in json.loads((stage / "plan").read_bytes()).items():
                moved = name == Path(name).name != ".." and not (new / name).exists()
                if moved and (folder / name).exists() and _stamp(folder / name) == stamp:
                    (folder / name).rename(new / name)
        (stage / "plan").unlink()
    for path in list(old.iterdir()) if old.is_dir() else ():
        if not (folder / path.name).is_file():
            path.rename(folder / path.name)


def _link(source: Path, target: Path) -> None:
    try:
        os.link(source, target, follow_symlinks=False)
    except (OSError, NotImplementedError):
        shutil.copy2(source, target, follow_symlinks=False)
