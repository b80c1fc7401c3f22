"""An object that lives in another Python process, where it can work in parallel and be stopped.

``multiprocessing`` would run the caller's script again on Windows and macOS, unless that script
guarded against it, and it cannot stop one task that hangs.

A child ends as soon as its input closes, so it never outlives its parent, however that ends.
"""

import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from queue import SimpleQueue
from typing import Any, BinaryIO

from symheat.errors import SymheatError

#: In seconds: how long a child has to end by itself.
_GRACE = 5


class StoppedError(Exception):
    """The process ended, or was ended for taking too long."""

    def __init__(self, *, overdue: bool) -> None:
        super().__init__("it took too long" if overdue else "it ended without an answer")
        self.overdue = overdue


class Child:
    def __init__(self, module: str, maker: str) -> None:
        """Starts at once to import ``module``, whose ``maker`` makes the object."""
        path = [os.fspath(folder) for folder in sys.path]
        code = f"import sys; sys.path[:] = {path!a}; from {__name__} import serve; serve()"
        # In a session of its own, a signal to the parent's group leaves it time to clear up.
        self._process = subprocess.Popen(
            [sys.executable, "-c", code, module, maker],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
        )

    def call(self, method: str, *arguments: object, timeout: float | None = None) -> Any:
        """What the method returns or raises. After a ``StoppedError`` the child is of no use."""
        assert self._process.stdin
        assert self._process.stdout
        overdue = threading.Event()

        def stop() -> None:
            overdue.set()
            self._process.kill()

        timer = threading.Timer(timeout or 0, stop)
        timer.daemon = True
        if timeout:
            timer.start()
        try:
            # Twice over, so that the thread that listens never has to import anything.
            pickle.dump(pickle.dumps((method, arguments)), self._process.stdin)
            self._process.stdin.flush()
            failed, result = pickle.load(self._process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            raise StoppedError(overdue=overdue.is_set()) from None
        finally:
            timer.cancel()
        if failed:
            raise result
        return result

    def kill(self) -> None:
        """Any thread may do this, and a ``call`` that is waiting then fails."""
        self._process.kill()

    def close(self) -> None:
        assert self._process.stdin
        assert self._process.stdout
        with suppress(OSError):
            self._process.stdin.close()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_GRACE)
        self._process.kill()
        self._process.wait()
        self._process.stdout.close()


class Keeper:
    """As a ``Child``, it runs a program that would not notice by itself that symheat has gone."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None

    def run(
        self, command: Sequence[str], folder: str, env: Mapping[str, str], log: str, timeout: float
    ) -> int | None:
        """The exit status, or None if it was stopped for taking too long."""
        # A file, as a pipe would stay open while anything that the program started lived.
        with Path(log).open("wb") as said, self._lock:
            self._process = subprocess.Popen(
                command,
                cwd=folder,
                env=env,
                stdin=subprocess.DEVNULL,
                stdout=said,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )
        try:
            return self._process.wait(timeout)
        except subprocess.TimeoutExpired:
            self._stop()
            return None

    def abandon(self) -> None:
        self._lock.acquire()  # for good, so that nothing more starts
        self._stop()

    def _stop(self) -> None:
        if self._process and self._process.poll() is None:
            with suppress(OSError):
                if sys.platform == "win32":
                    self._process.kill()
                else:
                    os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()


def collect_less() -> None:
    """For a process of symheat's own, which makes a great many records and few cycles."""
    gc.set_threshold(100_000, 50, 100)


def serve() -> None:
    """The child's side. If its object has a method ``abandon``, that is called before the end."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    collect_less()
    asked, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # On Windows, loading a library hangs while a thread is reading standard input.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    made: object = None

    def end() -> None:
        getattr(made, "abandon", lambda: None)()
        os._exit(0)

    calls: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(asked, calls, end), daemon=True).start()
    made = getattr(import_module(sys.argv[1]), sys.argv[2])()
    while True:
        method, arguments = pickle.loads(calls.get())
        try:
            answer = False, getattr(made, method)(*arguments)
        except (SymheatError, OSError) as error:
            answer = True, error
        try:
            pickle.dump(answer, answers)
            answers.flush()
        except OSError:
            end()


def _listen(asked: BinaryIO, calls: SimpleQueue[bytes], end: Callable[[], None]) -> None:
    try:
        while True:
            calls.put(pickle.load(asked))
    finally:
        end()
