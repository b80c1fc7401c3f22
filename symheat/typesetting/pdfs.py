"""PDF files cut apart and put together."""

import io
import re
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from pathlib import Path

from pypdfium2 import PdfDocument, PdfiumError

#: A string, which stays as it is; an object's number; or a stream, which ends its object.
_TOKEN = re.compile(rb"\((?:\\.|[^\\)])*\)|([0-9]+) 0 (R|obj)|>>\s*stream.*", re.DOTALL)
_CATALOG = b"<</Type/Catalog/Pages 2 0 R/ViewerPreferences<</Duplex/DuplexFlipLongEdge>>>>"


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
    """Files from ``two_sided``, one after another.

    PDFium would hold every page in memory. Here each part's objects are copied under new numbers,
    and its tree of pages becomes a branch of the whole one, which is object 2.
    """
    offsets, branches, pages = array("Q", [0, 0]), [], 0
    with whole.open("wb") as file:
        file.write(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")
        for path in parts:
            objects, tree = _page_objects(path.read_bytes())
            numbers = {old: new for new, old in enumerate(objects, len(offsets) + 1)}
            for old, body in objects.items():
                offsets.append(file.tell())
                copy = _renumbered(body, numbers)
                file.write(copy.replace(b"<<", b"<</Parent 2 0 R", 1) if old == tree else copy)
            branches.append(b"%d 0 R" % numbers[tree])
            pages += _entry(objects[tree], b"/Count")
        root = b"<</Type/Pages/Count %d/Kids[%b]>>" % (pages, b" ".join(branches))
        for index, body in enumerate((_CATALOG, root)):
            offsets[index] = file.tell()
            file.write(b"%d 0 obj\n%b\nendobj\n" % (index + 1, body))
        file.writelines(_ending(offsets, file.tell()))


def _page_objects(pdf: bytes) -> tuple[dict[int, bytes], int]:
    """By number, with that of the tree of pages. PDFium lists them in one plain table."""
    table = _entry(pdf[pdf.rindex(b"startxref") :], b"startxref")
    starts = sorted(map(int, re.findall(rb"([0-9]{10}) [0-9]{5} n", pdf[table:])))
    bodies = (pdf[start:end] for start, end in zip(starts, [*starts[1:], table], strict=True))
    objects = {_entry(body, b""): body for body in bodies}
    return objects, _entry(objects.pop(_entry(pdf[table:], b"/Root")), b"/Pages")


def _entry(text: bytes, key: bytes) -> int:
    found = re.search(key + rb"\s*([0-9]+)", text)
    assert found
    return int(found[1])


def _renumbered(body: bytes, numbers: Mapping[int, int]) -> bytes:
    def anew(token: re.Match[bytes]) -> bytes:
        if not token[1]:
            return token[0]
        number = numbers.get(int(token[1]))
        return b"%d 0 %b" % (number, token[2]) if number else b" null "

    return _TOKEN.sub(anew, body)


def _ending(offsets: Sequence[int], table: int) -> Iterator[bytes]:
    size = len(offsets) + 1
    yield b"xref\n0 %d\n0000000000 65535 f \n" % size
    yield from (b"%010d 00000 n \n" % offset for offset in offsets)
    yield b"trailer\n<</Root 1 0 R/Size %d>>\nstartxref\n%d\n%%%%EOF\n" % (size, table)


def words(pdf: bytes) -> list[str]:
    """The text of each page."""
    with closing(PdfDocument(pdf)) as document:
        return [page.get_textpage().get_text_bounded() for page in document]
