"""The JSON Schemas that editors read. ``symheat.authoring.describing`` writes them."""

from pathlib import Path

FOLDER = Path(__file__).parent


def schema_file(kind: str) -> Path:
    """``kind`` is "exercise" or "exam"."""
    return FOLDER / f"{kind}.schema.json"


def schema_text(kind: str) -> str:
    return schema_file(kind).read_text(encoding="utf-8")
