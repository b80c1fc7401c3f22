"""The JSON Schemas, made from the tables that read the files and from ``descriptions.toml``.

After a key changes, ``python -m symheat.authoring.describing`` writes them anew.
"""

import json
import tomllib
from typing import Any

from symheat.bank.files import FORMAT
from symheat.bank.schema import ExerciseFile
from symheat.bank.tables import Schema, Table
from symheat.classroom.exam import ExamFile
from symheat.physics.geometry import GEOMETRIES
from symheat.physics.tables import table
from symheat.schemas import FOLDER, schema_file

FILES: dict[str, type[Table]] = {"exercise": ExerciseFile, "exam": ExamFile}


def described(kind: str) -> str:
    """In draft 7, which the TOML extensions of editors read."""
    words = tomllib.loads((FOLDER / "descriptions.toml").read_text(encoding="utf-8"))
    schema = _tidied(FILES[kind].model_json_schema(ref_template="#/definitions/{model}"))
    definitions = schema.pop("$defs")
    hints: dict[str, Schema] = {
        "format": {"const": FORMAT},
        "geometry": {"enum": list(GEOMETRIES)},
        # A choice's name will do too, so these are only offered.
        "material": {"examples": list(table("materials"))},
        "construction": {"examples": list(table("constructions"))},
    }
    for name, own in {FILES[kind].__name__: schema, **definitions}.items():
        for key, entry in own["properties"].items():
            if not (description := (words["any"] | words.get(name, {})).get(key)):
                raise LookupError(f"descriptions.toml has no '{key}' under [{name}]")
            own["properties"][key] = {"description": description, **entry, **hints.get(key, {})}
    head = {"$schema": "http://json-schema.org/draft-07/schema#", "title": f"symheat {kind} file"}
    return json.dumps(head | schema | {"definitions": definitions}, indent=1) + "\n"


def _tidied(part: Any, *, keys: bool = False) -> Any:
    """Without null, which TOML lacks, and without Python's own names and docstrings."""
    if isinstance(part, list):
        return [_tidied(one) for one in part if one != {"type": "null"}]
    if not isinstance(part, dict):
        return part
    tidy = {
        key: _tidied(value, keys=not keys and key == "properties")
        for key, value in part.items()
        if keys or key not in ("title", "description", "default")
    }
    if "const" in tidy or "enum" in tidy:
        tidy.pop("type", None)
    return tidy.pop("anyOf")[0] | tidy if len(tidy.get("anyOf", ())) == 1 else tidy


if __name__ == "__main__":
    for name in FILES:
        schema_file(name).write_text(described(name), encoding="utf-8", newline="\n")
