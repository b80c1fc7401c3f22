"""The pictures that an exercise or an exam shows. They lie in its own folder."""

import hashlib
import io
import warnings
from dataclasses import dataclass, field
from pathlib import Path

from symheat.errors import SymheatError
from symheat.notation.prose import Picture

_MOST_BYTES = 10_000_000
_MOST_PIXELS = 40_000_000
#: More than any printer needs across a page, and every copy carries them.
_LONGEST_SIDE = 2000
#: In mm: the room that a picture takes by default, and the most that a page has.
_USUAL, _ROOM = (130, 55), (165, 190)
_MM_PER_PIXEL = 25.4 / 96


@dataclass
class Album:
    """Opens each picture once. A manifest keeps ``contents``, in place of the folder."""

    folder: Path | None
    contents: dict[str, bytes] = field(default_factory=dict)
    _opened: dict[str, tuple[str, bytes, int, int]] = field(default_factory=dict)

    def __call__(self, name: str, width: float | None = None) -> Picture:
        if name not in self._opened:
            self._opened[name] = _tidied(name, self.contents.get(name) or self._read(name))
            self.contents[name] = self._opened[name][1]
        file, content, across, down = self._opened[name]
        most = _ROOM if width else _USUAL
        scale = min(width / across if width else _MM_PER_PIXEL, most[0] / across, most[1] / down)
        return Picture(file, content, round(across * scale, 2), round(down * scale, 2))

    def _read(self, name: str) -> bytes:
        try:
            if self.folder is None:
                raise FileNotFoundError(2, "the build does not hold it")
            path = (self.folder / name.replace("\\", "/")).resolve()
            if not path.is_relative_to(self.folder.resolve()):
                raise SymheatError(
                    f"the picture '{name}' is outside this file's folder",
                    "Copy it beside the file, or into a folder there.",
                )
            if path.stat().st_size > _MOST_BYTES or not path.is_file():
                raise SymheatError(f"'{name}' is not a picture of at most 10 MB", "Use another.")
            return path.read_bytes()
        except (OSError, RuntimeError) as error:
            raise SymheatError(
                f"cannot read the picture '{name}' ({getattr(error, 'strerror', error)})",
                "Its path starts from this file's folder.",
            ) from None


def _tidied(name: str, content: bytes) -> tuple[str, bytes, int, int]:
    """Upright, opaque and without its metadata, so that every engine shows it alike."""
    from PIL import Image, ImageOps

    try:
        with warnings.catch_warnings(action="ignore"):
            opened = Image.open(io.BytesIO(content), formats=("PNG", "JPEG"))
            if opened.width * opened.height > _MOST_PIXELS:
                raise Image.DecompressionBombError
            image = ImageOps.exif_transpose(opened)
            assert image
            if image.mode.startswith("I"):
                image = image.convert("I").point(lambda level: level / 257)
            image = image.convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise SymheatError(
            f"'{name}' is not a PNG or JPEG picture of at most 40 megapixels", "Export it as PNG."
        ) from None
    image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB")
    image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    image.info.clear()
    ending, saved = "png" if opened.format == "PNG" else "jpeg", io.BytesIO()
    image.save(saved, ending, quality=90)
    digest = hashlib.sha256(saved.getvalue()).hexdigest()[:12]
    return f"picture-{digest}.{ending}", saved.getvalue(), *image.size
