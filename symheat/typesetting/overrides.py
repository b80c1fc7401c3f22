"""A folder of templates that take the place of the shipped ones, whole or block by block."""

import difflib
import re
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from symheat.bank.files import read_text_file
from symheat.errors import SymheatError, listing, located, suggest
from symheat.resources import shipped

FOLDERS = {"latex": ".tex.j2", "typst": ".typ.j2"}
#: What a template may load: pictures, packages and fonts.
_LOADABLE = (
    ".png",
    ".jpg",
    ".jpeg",
    ".pdf",
    ".svg",
    ".sty",
    ".cls",
    ".tex",
    ".typ",
    ".otf",
    ".ttf",
)
_MOST_BYTES = 50_000_000


@dataclass(frozen=True)
class Override:
    path: Path
    text: str


@dataclass(frozen=True)
class Overrides:
    folder: Path | None
    #: For each engine, by name. A copy that was never edited is no override.
    templates: dict[str, dict[str, Override]]
    #: The other files, by name, for the templates to load.
    files: dict[str, bytes]

    @property
    def engines(self) -> list[str]:
        return [engine for engine, own in self.templates.items() if own]

    def fault(self, engine: str, message: str, line: str) -> SymheatError:
        """An engine's error, at the line of a template that most likely wrote ``line``."""
        candidates = {
            text.strip(): (str(override.path), f"line {number}")
            for name, override in self.templates[engine].items()
            for number, text in enumerate(override.text.splitlines(), 1)
            if text.strip() and text not in default_text(engine, name).splitlines()
        }
        holding = [text for text in candidates if line.strip() and line.strip() in text]
        close = holding or difflib.get_close_matches(line.strip(), candidates, n=1, cutoff=0.4)
        files = listing(str(override.path) for override in self.templates[engine].values())
        file, place = candidates[close[0]] if close else (files, "")
        # Typst names the scratch folder, which is gone by the time that anyone looks.
        message = re.sub(r"\(searched at .*[/\\](.+)\)", r"(\1)", message)
        return SymheatError(message, "Correct the template.", place, file)


def default_text(engine: str, name: str) -> str:
    path = shipped("templates") / engine / name
    return path.read_text(encoding="utf-8") if path.is_file() else ""


def read_overrides(folder: str | PathLike[str] | None) -> Overrides:
    templates: dict[str, dict[str, Override]] = {engine: {} for engine in FOLDERS}
    if folder is None:
        return Overrides(None, templates, {})
    root = Path(folder)
    if not root.is_dir():
        raise SymheatError(
            "there is no such folder", "'symheat templates DIR' makes one.", file=str(root)
        )
    paths = [p for own in ("", *FOLDERS) for p in sorted((root / own).glob("[!.]*")) if p.is_file()]
    files, found = {}, any(root.glob("languages/*.toml"))
    for path in paths:
        engine = next((e for e, ending in FOLDERS.items() if path.name.endswith(ending)), None)
        with located(file=str(path)):
            if engine:
                text, found = read_text_file(path), True
                if text != default_text(engine, path.name):
                    templates[engine][path.name] = Override(path, text)
            elif _is_misnamed(path):
                raise SymheatError("a template's name must end in .tex.j2 or .typ.j2", "Rename it.")
            elif path.suffix.lower() in _LOADABLE:
                files[path.name] = _content(path)
    if not found:
        raise SymheatError(
            "it holds no template and no catalogue",
            "'symheat templates DIR' shows their names and their folders.",
            file=str(root),
        )
    for engine, own in templates.items():
        _check_used(engine, own)
    return Overrides(root, templates, files)


def _is_misnamed(path: Path) -> bool:
    """Meant for a template. An editor's backup, such as sheet.tex.j2~, is not."""
    endless = any(default_text(engine, f"{path.name}.j2") for engine in FOLDERS)
    return endless or path.name.lower().endswith((".j2", ".jinja", ".jinja2", ".j2.txt"))


def _content(path: Path) -> bytes:
    try:
        if path.stat().st_size > _MOST_BYTES:
            raise SymheatError("it is larger than 50 MB", "Move it out of the templates' folder.")
        return path.read_bytes()
    except OSError as error:
        raise SymheatError(f"cannot read it ({error.strerror})", "Check its permissions.") from None


def _check_used(engine: str, own: dict[str, Override]) -> None:
    known = sorted(path.name for path in (shipped("templates") / engine).glob("*.j2"))
    for name, override in own.items():
        if name not in known and not any(name in other.text for other in own.values()):
            raise SymheatError(
                "no page uses this template",
                f"{suggest(name, known)}Name it {listing(known, 'or')}, "
                f"or include it from one of those.",
                file=str(override.path),
            )


def copy_templates(folder: str | PathLike[str]) -> list[Path]:
    """Copy out the shipped templates and catalogues, to edit. Returns the files written.

    A file that is already there is kept.
    """
    written, defaults = [], shipped("templates")
    try:
        for own in (*FOLDERS, "languages"):
            for default in sorted((defaults / own).iterdir()):
                path = Path(folder, own, default.name)
                if not path.exists():
                    path.parent.mkdir(parents=True, exist_ok=True)
                    path.write_bytes(default.read_bytes())
                    written.append(path)
    except OSError as error:
        raise SymheatError(
            f"cannot write there ({error.strerror})", "Choose another folder.", file=str(folder)
        ) from None
    return written
