"""A build is made aside, and then takes the place of the last one in a few renamings.

The manifest goes last. If the swap is cut short before that, it is undone: at once, or by the next
command that opens the folder.
"""

import json
import os
import shutil
import tempfile
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import filelock

from symheat.classroom.manifest import NAME
from symheat.errors import SymheatError

_PREFIX = ".symheat-"


@contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """An empty folder to write the build in. Its parent is for scratch files."""
    fresh = not folder.exists()
    folder.mkdir(parents=True, exist_ok=True)
    stage = Path(tempfile.mkdtemp(prefix=_PREFIX, dir=folder)).resolve()
    try:
        with filelock.FileLock(stage / "lock"):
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
        for parent, folders, files in os.walk(folder / name):
            inside = Path(parent).relative_to(folder)
            links = [sub for sub in folders if Path(parent, sub).is_symlink()]
            others = [file for file in (*files, *links) if (inside / file).as_posix() not in own]
            if others or not (files or folders):
                (new / inside).mkdir(parents=True, exist_ok=True)
            for file in others:
                _link(Path(parent, file), new / inside / file)
    (stage / "old").mkdir()
    (stage / "plan").write_text(json.dumps([name for name in names if (new / name).exists()]))
    for name in names:
        if os.path.lexists(folder / name):
            (folder / name).rename(stage / "old" / name)
        if (new / name).exists():
            (new / name).rename(folder / name)
    (new / NAME).replace(folder / NAME)


def recover(folder: Path, *, to_write: bool = False) -> None:
    """Undo and clear away whatever a killed build left."""
    for stage in folder.glob(f"{_PREFIX}*/"):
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
    folder, new, old = stage.parent, stage / "new", stage / "old"
    if (new / NAME).exists() and (stage / "plan").exists():
        with suppress(ValueError):  # a plan that was cut short had not begun
            for name in json.loads((stage / "plan").read_bytes()):
                if (
                    name == Path(name).name != ".."
                    and not (new / name).exists()
                    and (folder / name).exists()
                ):
                    (folder / name).rename(new / name)
        (stage / "plan").unlink()
    if (new / NAME).exists() and old.is_dir():
        for path in old.iterdir():
            path.rename(folder / path.name)
    shutil.rmtree(old, ignore_errors=True)
    shutil.rmtree(stage, ignore_errors=True)


def _link(source: Path, target: Path) -> None:
    try:
        os.link(source, target, follow_symlinks=False)
    except (OSError, NotImplementedError):
        shutil.copy2(source, target, follow_symlinks=False)
