"""Make page.png, beside this file: a real sheet and the first page of its solution."""

import tempfile
from pathlib import Path

import pypdfium2
from PIL import Image

import symheat

EXAM = """\
format = 1
date = 2027-01-18
duration = 90
instructions = "Write each result in its box, and hand in **all** your working."
seed = 2027
exercises = ["E.IV", "E.XII"]
"""
GUTTER = 8


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        (exam := Path(folder, "exam.toml")).write_text(EXAM, encoding="utf-8")
        made = symheat.build(exam, out=Path(folder, "build"))
        (copy,) = made.students
        pages = []
        for name in (copy.sheet, copy.solution):
            with pypdfium2.PdfDocument(made.folder / name) as pdf:
                pages.append(pdf[0].render(scale=1.6).to_pil().convert("RGB"))
    width, height = pages[0].size
    both = Image.new("RGB", (2 * width + GUTTER, height), "grey")
    for index, page in enumerate(pages):
        both.paste(page, (index * (width + GUTTER), 0))
    both = both.quantize(128, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    both.save(Path(__file__).with_name("page.png"), optimize=True)


if __name__ == "__main__":
    main()
