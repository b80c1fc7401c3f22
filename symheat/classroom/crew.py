"""A build's batches shared among this process and some others."""

import math
import os
import threading
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import TYPE_CHECKING, Self

from symheat.children import Child, StoppedError
from symheat.classroom.seats import Seat
from symheat.errors import SymheatError

if TYPE_CHECKING:
    from symheat.classroom.copies import Batch

Maker = Callable[[Sequence[Seat]], "Batch"]

#: Another process takes as long to start as this many copies take to make.
_WORTH_A_PROCESS = 12


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Board:
    """The batches that wait and those that are done. Any thread may use it."""

    def __init__(self, batches: Sequence[Sequence[Seat]]) -> None:
        self._waiting = deque(enumerate(batches))
        self._done: dict[int, Batch] = {}
        self._lock = threading.Lock()
        self._open = True
        self.copies_done = 0

    def work(self, make: Maker) -> bool:
        """Make the next batch, if one waits. One that fails waits again."""
        with self._lock:
            if not (self._open and self._waiting):
                return False
            index, seats = self._waiting.popleft()
        try:
            self._done[index] = make(seats)
        except BaseException:
            self._waiting.appendleft((index, seats))
            raise
        with self._lock:
            self.copies_done += len(seats)
        return True

    def close(self) -> None:
        self._open = False

    def batches(self) -> "list[Batch]":
        return [self._done[index] for index in sorted(self._done)]


class _Hand:
    """Another process. What fails there is made again here, where errors name the user's files."""

    def __init__(self) -> None:
        self.child = Child("symheat.classroom.copies", "Remote")
        self.ready = False

    def help(self, board: _Board, opening: tuple[object, ...]) -> None:
        with suppress(StoppedError, SymheatError, OSError):
            self.child.call("open", *opening)
            self.ready = True
            while board.work(lambda seats: self.child.call("make", seats)):
                pass
            self.child.call("close")


class Crew:
    def __init__(self, jobs: int | None, copies: int) -> None:
        """The others start at once, and load while this one reads the exam."""
        if jobs is not None and jobs < 1:
            raise SymheatError(f"cannot run {jobs} jobs", "Ask for 1 or more.", "--jobs")
        count = min(jobs or cores(), math.ceil(copies / _WORTH_A_PROCESS), 64)
        self._others = [_Hand() for _ in range(count - 1)]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for other in self._others:
            other.child.close()

    def run(
        self,
        seats: Sequence[Seat],
        make: Maker,
        opening: tuple[object, ...],
        longest: int,
        progress: Callable[[int, int], None],
    ) -> "list[Batch]":
        """``make`` works here; the others get ``opening``. The batches come back in order."""
        board = _Board(self._cut(seats, longest))

        def work() -> None:
            while board.work(make):
                progress(board.copies_done, len(seats))

        progress(0, len(seats))
        with ThreadPoolExecutor(len(self._others) or 1) as threads:
            helping = {other: threads.submit(other.help, board, opening) for other in self._others}
            try:
                work()
                for other, future in helping.items():
                    if not other.ready:
                        other.child.kill()
                    future.result()
                work()  # whatever another process left undone
            finally:
                board.close()
                for other in self._others:
                    other.child.kill()
        progress(len(seats), len(seats))
        return board.batches()

    def _cut(self, seats: Sequence[Seat], longest: int) -> list[Sequence[Seat]]:
        """As many batches for each process, all of a size."""
        lanes = len(self._others) + 1
        size = math.ceil(len(seats) / (lanes * math.ceil(len(seats) / (lanes * longest))))
        return [seats[start : start + size] for start in range(0, len(seats), size)]
