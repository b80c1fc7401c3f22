"""The Typst compiler, kept warm in a process of its own. It loads little, to start quickly."""

import os
import re
from typing import Literal

import typst

_QUOTED = re.compile(r"^ *[0-9]+ │ (?:[╭│] )?(.*)", re.MULTILINE)


class Compiler:
    def __init__(self) -> None:
        # A build has a process for each core already.
        os.environ.setdefault("RAYON_NUM_THREADS", "1")

    def open(self, root: str) -> None:
        """A document reads only ``root``. Without the system's fonts it looks alike everywhere."""
        self._compiler = typst.Compiler(root=root, font_paths=[root], ignore_system_fonts=True)

    def compile(self, source: str, *standards: Literal["a-2b"]) -> bytes | tuple[str, str]:
        """The PDF, or else the error and the line that it quotes."""
        try:
            pdf = self._compiler.compile(
                source.encode(), format="pdf", pdf_standards=list(standards), pdf_tags=False
            )
        except typst.TypstError as error:
            quoted = _QUOTED.search(error.diagnostic)
            return str(error).splitlines()[0], quoted[1] if quoted else ""
        assert isinstance(pdf, bytes)
        return pdf
