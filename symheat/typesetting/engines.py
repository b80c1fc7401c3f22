"""The two ways from a page to a PDF: pdflatex, and the Typst compiler that ships with symheat."""

import errno
import os
import re
import shutil
import tempfile
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from symheat.children import Child, StoppedError
from symheat.typesetting import pdfs
from symheat.typesetting.templating import LATEX, TYPST, Markup

#: In seconds, for one document.
TIMEOUT = 60.0
#: Where a ``.tex`` finds its pictures, and whatever else its template loads.
FILES = "files"
_MOST_HANGS, _MOST_RUNS = 3, 3
#: In bytes: with less room than this, a failure is the disk's and not the document's.
_LEAST_ROOM = 100_000
_UNWRITTEN = re.compile(r"fwrite\(\) failed|No space left on device|Disk quota exceeded")
_BEGIN, _END = "\\begin{document}", "\\end{document}"
#: Each copy of a run starts with the counters that the first had.
_REMEMBER = r"""\makeatletter\def\@elt#1{\global\noexpand\value{#1}=\the\value{#1}\relax}
\edef\startcopy{\cl@@ckpt}\let\@elt\relax\makeatother"""


class EngineError(Exception):
    """One document could not be typeset. The message is the engine's own, in brief."""

    def __init__(self, message: str, line: str = "") -> None:
        super().__init__(message)
        #: The line of the source at which it stopped, if it says.
        self.line = line


@dataclass(frozen=True)
class Made:
    """What came of some sources."""

    each: Sequence[bytes | EngineError]
    #: The same pages in one file, with the number that each source gave, if they came so.
    whole: tuple[bytes, Sequence[int]] | None = None


class Engine(ABC):
    name: str
    markup: Markup
    #: How many copies to make at a time: enough to repay a start, few enough to share out evenly.
    batch = 10

    def __init__(self, timeout: float, scratch: Path | None = None) -> None:
        self.timeout = timeout
        self._hangs = 0
        self._child: Child | None = None
        self._scratch = tempfile.TemporaryDirectory(
            prefix="symheat-", dir=scratch, ignore_cleanup_errors=True
        )
        self.folder = Path(self._scratch.name).resolve()
        (self.folder / FILES).mkdir()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._dismiss()
        self._scratch.cleanup()

    def _dismiss(self) -> None:
        if self._child:
            self._child.close()
            self._child = None

    def provide(self, files: Mapping[str, bytes]) -> None:
        for name, content in files.items():
            if not (path := self.folder / FILES / name).exists():
                path.write_bytes(content)

    def make(self, sources: Sequence[str]) -> Made:
        each: list[bytes | EngineError] = []
        for source in sources:
            try:
                if self._hangs >= _MOST_HANGS:
                    raise EngineError(f"not tried, as the engine hung {_MOST_HANGS} times running")
                each.append(self.pdf(source))
                self._hangs = 0
            except EngineError as error:
                each.append(error)
        return Made(each)

    def _hung(self, program: str) -> EngineError:
        self._hangs += 1
        return EngineError(f"{program} was stopped after {self.timeout:g} s")

    @abstractmethod
    def pdf(self, source: str) -> bytes: ...

    @abstractmethod
    def lacks(self, character: str) -> bool:
        """Asked only of characters that LaTeX lacks."""


class Pdflatex(Engine):
    name = "latex"
    markup = LATEX
    batch = 75

    def __init__(self, program: str, timeout: float, scratch: Path | None = None) -> None:
        super().__init__(timeout, scratch)
        self.program = program
        #: False for templates whose copies would disturb one another in one run.
        self.together = True

    def pdf(self, source: str) -> bytes:
        (self.folder / "page.aux").unlink(missing_ok=True)
        for _ in range(_MOST_RUNS):
            pdf, log = self._run(source, self.timeout)
            if not re.search("Rerun to get|Rerun LaTeX", log):
                break
        return pdf

    def make(self, sources: Sequence[str]) -> Made:
        """In one run if they can be, as starting TeX takes longer than a page."""
        if len(sources) < 2 or not self.together or self._hangs >= _MOST_HANGS:
            return super().make(sources)
        self._hangs = 0
        with suppress(EngineError):
            return self.in_one_run(sources)
        if self._hangs:  # Every half with the culprit in it would cost another wait.
            return super().make(sources)
        half = len(sources) // 2
        return Made([*self.make(sources[:half]).each, *self.make(sources[half:]).each])

    def in_one_run(self, sources: Sequence[str]) -> Made:
        parts = [source.partition(_BEGIN) for source in sources]
        if len({preamble for preamble, _, _ in parts}) > 1:
            raise EngineError("the preambles differ")
        copies = (f"{{\\startcopy{body.rpartition(_END)[0]}\\finishcopy}}" for _, _, body in parts)
        (self.folder / "page.aux").unlink(missing_ok=True)
        whole = "\n".join((parts[0][0], _BEGIN, _REMEMBER, *copies, _END))
        pdf, log = self._run(whole, self.timeout + 0.2 * len(sources))
        said = re.findall(r"^Pages of this copy: ([0-9]+)\.", log, re.MULTILINE)
        counts = [int(count) for count in said[: len(sources)]]
        each = pdfs.split(pdf, counts) if len(counts) == len(sources) else None
        if not each:
            raise EngineError("the pages cannot be told apart")
        return Made(each, (pdf, counts))

    def _run(self, source: str, timeout: float) -> tuple[bytes, str]:
        (self.folder / "page.tex").write_text(source, encoding="utf-8")
        (pdf := self.folder / "page.pdf").unlink(missing_ok=True)
        status = self._status(said := self.folder / "page.said", timeout)
        with said.open("rb") as file:
            log = file.read(10**7).decode(errors="replace")
        if status == 0 and pdf.is_file() and pdfs.is_whole(content := pdf.read_bytes()):
            return content, log
        # Taken for the document's fault, a full disk would let a broken build replace a good one.
        if _UNWRITTEN.search(log) or shutil.disk_usage(self.folder).free < _LEAST_ROOM:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        raise _first_error(log, source)

    def _status(self, log: Path, timeout: float) -> int:
        options = ["-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error"]
        command, env = (
            [self.program, *options, "page.tex"],
            {**os.environ, "max_print_line": "1000"},
        )
        try:
            self._child = self._child or Child("symheat.children", "Keeper")
            status = self._child.call("run", command, str(self.folder), env, str(log), timeout)
        except StoppedError:
            self._dismiss()
            raise EngineError("pdflatex was interrupted") from None
        except OSError as error:
            if error.filename == str(log):
                raise
            raise EngineError(f"pdflatex does not start ({error.strerror})") from None
        if status is None:
            raise self._hung("pdflatex")
        return int(status)

    def lacks(self, character: str) -> bool:
        return True


def _first_error(log: str, source: str) -> EngineError:
    found = re.search(r"^! ?(.+?)\.?\s*$", log, re.MULTILINE)
    if not found:
        return EngineError("pdflatex made no PDF")
    message, rest = found[1], log[found.end() :]
    culprit = re.match(r"\n.*?(\\[A-Za-z@]+) *$", rest, re.MULTILINE)
    if culprit and message == "Undefined control sequence":
        return EngineError(f"{message} {culprit[1]}", culprit[1])
    if absent := re.search("File `([^']+)' not found", message):
        return EngineError(message, absent[1].removesuffix(".sty").removesuffix(".cls"))
    at = re.search(r"^l\.([0-9]+) ", rest, re.MULTILINE)
    return EngineError(message, "".join(source.split("\n")[int(at[1]) - 1 :][:1]) if at else "")


class Typst(Engine):
    name = "typst"
    markup = TYPST

    def __init__(self, timeout: float, scratch: Path | None = None) -> None:
        super().__init__(timeout, scratch)
        self._lacking: dict[str, bool] = {}

    def pdf(self, source: str, *standards: str) -> bytes:
        try:
            if not self._child:
                self._child = Child("symheat.typesetting.typst_child", "Compiler")
                self._child.call("open", str(self.folder / FILES))
            made = self._child.call("compile", source, *standards, timeout=self.timeout)
        except StoppedError as stop:
            self._dismiss()
            raise self._hung("Typst") if stop.overdue else EngineError("Typst crashed") from None
        if not isinstance(made, bytes):
            raise EngineError(*made)
        return made

    def lacks(self, character: str) -> bool:
        """Typst draws an empty box in silence, but refuses to put one into an archival PDF."""
        if character not in self._lacking:
            self._lacking[character] = True
            with suppress(EngineError):
                self.pdf(TYPST.text(character), "a-2b")
                self._lacking[character] = False
        return self._lacking[character]
