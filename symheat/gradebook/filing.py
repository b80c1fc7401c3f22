"""The files that marking writes. One that has been edited since is moved aside, never lost."""

import json
from collections.abc import Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

from symheat.classroom.folder import write_whole
from symheat.classroom.manifest import digest

#: The SHA-256 of each file that the last marking wrote.
_RECORD = ".marked.json"
FEEDBACK = "feedback"


def file_marks(folder: Path, files: Mapping[str, bytes]) -> list[str]:
    """Returns any notices."""
    before: dict[str, str] = {}
    with suppress(FileNotFoundError, ValueError, TypeError):
        before = dict(json.loads((folder / _RECORD).read_bytes()))
    stale = [f"{FEEDBACK}/{path.name}" for path in (folder / FEEDBACK).glob("*.txt")]
    notices = []
    for name in dict.fromkeys([*files, *stale]):
        path = folder / name
        there = path.read_bytes() if path.exists() else None
        edited = there is not None and digest(there) != before.get(name)
        if name not in files and not edited:
            path.unlink()
        elif name in files and there != files[name]:
            if edited:
                aside = next(
                    p
                    for n in count(1)
                    if not (p := path.with_stem(f"{path.stem}-edited-{n}")).exists()
                )
                path.rename(aside)
                notices.append(f"{path} had been edited, and is kept as {aside.name}.")
            write_whole(path, files[name])
    write_whole(folder / _RECORD, json.dumps({n: digest(c) for n, c in files.items()}).encode())
    return notices
