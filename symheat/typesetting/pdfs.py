"""PDF files cut apart and put together."""

import io
from collections.abc import Iterable, Sequence
from contextlib import closing
from pathlib import Path

from pypdfium2 import PdfDocument, PdfiumError


def saved(document: PdfDocument) -> bytes:
    with closing(document):
        document.save(content := io.BytesIO())
    return content.getvalue()


def is_whole(pdf: bytes) -> bool:
    try:
        PdfDocument(pdf).close()
    except PdfiumError:
        return False
    return True


def split(pdf: bytes, counts: Sequence[int]) -> list[bytes] | None:
    """Into parts of so many pages; None if they do not add up."""
    with closing(PdfDocument(pdf)) as whole:
        if len(whole) != sum(counts) or not all(counts):
            return None
        parts, start = [], 0
        for count in counts:
            part = PdfDocument.new()
            part.import_pages(whole, list(range(start, start := start + count)))
            parts.append(saved(part))
        return parts


def two_sided(pdfs: Iterable[tuple[bytes, Sequence[int] | None]]) -> bytes:
    """Each copy starts on a right-hand page. A file is one copy, or copies of so many pages."""
    pack = PdfDocument.new()
    for pdf, counts in pdfs:
        with closing(PdfDocument(pdf)) as part:
            end = len(pack)
            pack.import_pages(part)
            for count in counts or [len(part)]:
                end += count
                if count % 2:
                    pack.new_page(*pack.get_page_size(end - 1), index=end).close()
                    end += 1
    return saved(pack)


def join(parts: Iterable[Path], whole: Path) -> None:
    with closing(PdfDocument.new()) as pack, whole.open("wb") as file:
        for path in parts:
            with closing(PdfDocument(path)) as part:
                pack.import_pages(part)
        # PDFium would swallow the error of a full disk, so it never writes the file itself.
        pack.save(writer := _Checked(file))
        if writer.error:
            raise writer.error


class _Checked:
    def __init__(self, file: io.BufferedWriter) -> None:
        self.file = file
        self.error: OSError | None = None

    def write(self, content: bytes) -> None:
        try:
            self.file.write(content)
        except OSError as error:
            self.error = error


def words(pdf: bytes) -> list[str]:
    """The text of each page."""
    with closing(PdfDocument(pdf)) as document:
        return [page.get_textpage().get_text_bounded() for page in document]
