"""An object that lives in another Python process, where it can work in parallel and be stopped.

``multiprocessing`` would run the caller's script again on Windows and macOS, unless that script
guarded against it, and it cannot stop one task that hangs.
"""

import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from importlib import import_module
from typing import Any

from symheat.errors import SymheatError


class StoppedError(Exception):
    """The process ended, or was ended for taking too long."""

    def __init__(self, *, overdue: bool) -> None:
        super().__init__("it took too long" if overdue else "it ended without an answer")
        self.overdue = overdue


class Child:
    def __init__(self, module: str, maker: str) -> None:
        """Starts at once to import ``module``, whose ``maker`` makes the object."""
        code = f"import sys; sys.path[:] = {sys.path!a}; from {__name__} import serve; serve()"
        command = [sys.executable, "-c", code, module, maker]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def call(self, method: str, *arguments: object, timeout: float | None = None) -> Any:
        """What the method returns or raises. After a ``StoppedError`` the child is of no use."""
        assert self._process.stdin
        assert self._process.stdout
        overdue = threading.Event()

        def stop() -> None:
            overdue.set()
            self._process.kill()

        timer = threading.Timer(timeout or 0, stop)
        if timeout:
            timer.start()
        try:
            pickle.dump((method, arguments), self._process.stdin)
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
        self._process.kill()
        with suppress(OSError):
            self._process.__exit__(None, None, None)
        self._process.wait()


def collect_less() -> None:
    """For a process of symheat's own, which makes a great many records and few cycles."""
    gc.set_threshold(100_000, 50, 100)


def serve() -> None:
    """It ends when its parent does, as its input then closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    collect_less()
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    made = getattr(import_module(sys.argv[1]), sys.argv[2])()
    with suppress(EOFError, BrokenPipeError):
        while True:
            method, arguments = pickle.load(sys.stdin.buffer)
            try:
                answer = False, getattr(made, method)(*arguments)
            except (SymheatError, OSError) as error:
                answer = True, error
            pickle.dump(answer, answers)
            answers.flush()
    os._exit(0)
