"""The figures of docs/performance.md: ``python benchmarks/speed.py [start] [batch] [scale]``.

It needs pdflatex, and Linux for the memory. Each ratio is taken within one run.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

EXERCISES = ["E.III", "E.VII", "E.IX", "E.XIII"]
SYMHEAT = [sys.executable, "-m", "symheat"]
STUDENTS, SAMPLE = 300, 10


def resident(pid):
    """In MB: a process and all its descendants."""
    try:
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        tasks = Path(f"/proc/{pid}/task").iterdir()
        children = [child for task in tasks for child in (task / "children").read_text().split()]
    except OSError:
        return 0
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6 + sum(map(resident, children))


def measured(command, folder=None, *, memory=False):
    """Seconds, and the peak memory."""
    start, peak = time.perf_counter(), 0
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as process:
        while memory and process.poll() is None:
            peak = max(peak, resident(process.pid))
            time.sleep(0.05)
    if process.returncode:
        sys.exit(f"{' '.join(command)} failed")
    return time.perf_counter() - start, peak


def build(folder, students, engine, *, memory=False):
    rows = "".join(f"{200000 + n},Student Number {n}\n" for n in range(students))
    (folder / "class.csv").write_text(f"id,name\n{rows}")
    options = ["--roster", "class.csv", "--seed", "7", "--engine", engine]
    command = [*SYMHEAT, "build", *EXERCISES, *options, "--out", f"{engine}-{students}"]
    return measured(command, folder, memory=memory)


def start(folder):
    commands = {
        "import sympy": [sys.executable, "-c", "import sympy"],
        "symheat --help": [*SYMHEAT, "--help"],
        "symheat solve E.VIII": [*SYMHEAT, "solve", "E.VIII"],
    }
    rounds = [[measured(command, folder)[0] for command in commands.values()] for _ in range(7)]
    medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
    for name, seconds in zip(commands, medians, strict=True):
        print(f"{name}: {seconds:.2f} s, {seconds / medians[0]:.2f}×")


def batch(folder):
    for engine in ("latex", "typst"):
        seconds, _ = build(folder, STUDENTS, engine)
        made, serial = folder / f"{engine}-{STUDENTS}", 0
        for kind in ("sheets", "solutions"):
            for tex in sorted(made.glob(f"{kind}/*.tex"))[:SAMPLE]:
                serial += measured(["pdflatex", "-interaction=batchmode", str(tex)], folder)[0]
        serial *= STUDENTS / SAMPLE
        print(f"{engine}: {seconds:.1f} s against {serial:.0f} s, {serial / seconds:.1f}× faster")


def scale(folder):
    for engine in ("latex", "typst"):
        small, large = (build(folder, n, engine, memory=True) for n in (STUDENTS, 10 * STUDENTS))
        print(
            f"{engine}: {small[0]:.1f} s and {large[0]:.0f} s, {large[0] / small[0]:.1f}×; "
            f"{small[1]:.0f} MB and {large[1]:.0f} MB, {large[1] / small[1]:.2f}×"
        )


if __name__ == "__main__":
    parts = {"start": start, "batch": batch, "scale": scale}
    for part in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as temporary:
            parts[part](Path(temporary))
