"""``verify``: exercises found, and shared among this process and some others."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from os import PathLike
from pathlib import Path

from symheat.authoring.reports import Report
from symheat.authoring.stressing import stress
from symheat.bank.catalogue import entries, locate
from symheat.bank.exercise import Exercise
from symheat.children import Child, StoppedError
from symheat.classroom.crew import cores
from symheat.classroom.exam import load_exam
from symheat.documents.languages import load_language
from symheat.errors import SymheatError

Source = str | PathLike[str]
#: A file, and the place of an exercise among those that it holds.
Task = tuple[Path, int]

DRAWS = 2000
_MOST_DRAWS = 50_000
#: Another process takes as long to start as this many draws take to try.
_WORTH_A_PROCESS = 6000


def verify(
    exercises: Source | Iterable[Source] = (),
    *,
    draws: int = DRAWS,
    language: str = "en",
    seconds: float | None = None,
    jobs: int | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> list[Report]:
    """Stress-test exercises, those of an exam file as it adjusts them, or else the whole bank.

    An exercise's draws stop after ``seconds`` of processor time: by default a millisecond for each
    draw asked for, and at least 2 s. A file that cannot be opened raises ``SymheatError``.

    >>> (report,) = verify("E.I", draws=100)
    >>> report.ok, report.draws
    (True, 100)
    """
    load_language(language)
    if not isinstance(draws, int) or not 1 <= draws <= _MOST_DRAWS:
        raise SymheatError(f"cannot try {draws} draws", f"Ask for 1 to {_MOST_DRAWS}.", "--draws")
    if seconds is not None and not seconds > 0:
        raise SymheatError(f"{seconds} is not a length of time", "Give more than 0.", "--seconds")
    if jobs is not None and jobs < 1:
        raise SymheatError(f"cannot run {jobs} jobs", "Ask for 1 or more.", "--jobs")
    sources = [exercises] if isinstance(exercises, str | PathLike) else exercises
    paths = [locate(source) for source in sources] or [entry.path for entry in entries()]
    bench = Bench()
    tasks = [(path, index) for path in paths for index in range(len(bench.opened(path)[0]))]
    options = draws, seconds or max(draws / 1000, 2.0), language
    lanes = min(jobs or min(cores(), 1 + len(tasks) * draws // _WORTH_A_PROCESS), len(tasks), 16)
    waiting, done = deque(tasks), dict[Task, Report]()

    others = [Child(__name__, "Bench") for _ in range(lanes - 1)]
    with ThreadPoolExecutor(lanes) as threads:
        try:
            helping = [threads.submit(_help_out, other, waiting, done, options) for other in others]
            for task in _taken(waiting):
                done[task] = bench.report(task, *options)
                if progress and len(done) < len(tasks):
                    progress(len(done), len(tasks))
            for future in helping:
                future.result()
        finally:
            waiting.clear()
            for other in others:
                other.kill()
    for other in others:
        other.close()
    if progress:
        progress(len(tasks), len(tasks))
    return [done.get(task) or bench.report(task, *options) for task in tasks]


def _taken(waiting: deque[Task]) -> Iterator[Task]:
    """Several threads take from the one queue."""
    with suppress(IndexError):
        while True:
            yield waiting.popleft()


def _help_out(
    other: Child, waiting: deque[Task], done: dict[Task, Report], options: tuple[object, ...]
) -> None:
    """What another process fails at is done again in this one, where any error can show."""
    with suppress(StoppedError, SymheatError, OSError):
        for task in _taken(waiting):
            done[task] = other.call("report", task, *options)


class Bench:
    """Each process has one, and opens the files for itself."""

    def __init__(self) -> None:
        self._opened: dict[Path, tuple[list[Exercise], str | None]] = {}

    def opened(self, path: Path) -> tuple[list[Exercise], str | None]:
        """The file's exercises, and the language of its pages if it is an exam."""
        if path not in self._opened:
            exam = load_exam([path])
            self._opened[path] = exam.exercises, exam.keys.language if exam.file else None
        return self._opened[path]

    def report(self, task: Task, draws: int, seconds: float, language: str) -> Report:
        path, index = task
        exercises, own = self.opened(path)
        return stress(exercises[index], draws, seconds, own or language)
