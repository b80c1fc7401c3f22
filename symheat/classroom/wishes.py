"""What is asked of a build."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Wishes:
    """The arguments of ``build``. None leaves a setting to the exam file."""

    out: Path
    engine: str = "auto"
    format: str = "pdf"
    templates: str | None = None
    spares: int | None = None
    seed: int | None = None
    language: str | None = None
    derivations: bool = False
    replace: bool = False
    timeout: float = 60
