"""A build's batches shared among this process and some others."""

import math
import os
import threading
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, Self

from symheat.children import Child, StoppedError
from symheat.classroom.seats import Seat
from symheat.errors import SymheatError

if TYPE_CHECKING:
    from symheat.classroom.copies import Batch

#: Another process takes as long to start as this many copies take to make.
_WORTH_A_PROCESS = 12


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Crew:
    def __init__(self, jobs: int | None, copies: int) -> None:
        """The others start at once, and load while this one reads the exam."""
        if jobs is not None and jobs < 1:
            raise SymheatError(f"cannot run {jobs} jobs", "Ask for 1 or more.", "--jobs")
        count = min(jobs or cores(), math.ceil(copies / _WORTH_A_PROCESS), 64)
        self._others = [Child("symheat.classroom.copies", "Remote") for _ in range(count - 1)]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for other in self._others:
            other.close()

    def run(
        self,
        seats: Sequence[Seat],
        make: "Callable[[Sequence[Seat]], Batch]",
        opening: tuple[object, ...],
        longest: int,
        progress: Callable[[int, int], None],
    ) -> "list[Batch]":
        """``make`` works here; the others get ``opening``. The batches come back in order."""
        waiting, done = deque(self._cut(seats, longest)), dict[int, "Batch"]()
        lock = threading.Lock()

        def work(maker: "Callable[[Sequence[Seat]], Batch]", *, own: bool = False) -> None:
            while True:
                with lock:
                    if not waiting:
                        return
                    start, some = waiting.popleft()
                try:
                    done[start] = maker(some)
                except StoppedError:
                    waiting.append((start, some))
                    return
                except SymheatError:
                    # Made again here, it fails with the names of the user's own files.
                    if own:
                        raise
                    waiting.appendleft((start, some))
                    return
                if own:
                    progress(sum(len(batch.students) for batch in list(done.values())), len(seats))

        def help_out(other: Child) -> None:
            try:
                other.call("open", *opening)
                work(lambda some: other.call("make", some))
                other.call("close")
            except (StoppedError, SymheatError):
                return

        progress(0, len(seats))
        with ThreadPoolExecutor(len(self._others) or 1) as threads:
            helping = [threads.submit(help_out, other) for other in self._others]
            try:
                work(make, own=True)
                for future in helping:
                    future.result()
                work(make, own=True)  # whatever another process left undone
            finally:
                waiting.clear()
                for other in self._others:
                    other.kill()
        progress(len(seats), len(seats))
        return [done[start] for start in sorted(done)]

    def _cut(self, seats: Sequence[Seat], longest: int) -> list[tuple[int, Sequence[Seat]]]:
        """As many batches for each process, all of a size."""
        lanes = len(self._others) + 1
        size = math.ceil(len(seats) / (lanes * math.ceil(len(seats) / (lanes * longest))))
        return [(start, seats[start : start + size]) for start in range(0, len(seats), size)]
