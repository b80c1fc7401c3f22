"""The package's numerical march, as an assertion on a file's tables and some values."""

import json
from pathlib import Path

from symheat.authoring.balances import model_checks
from symheat.bank.modelling import read_model
from symheat.bank.schema import ExerciseFile
from symheat.bank.supplies import Supplies
from symheat.bank.tables import validate

DATA = Path(__file__).parent / "data"
CONSTRUCTIONS = json.loads((DATA / "constructions.json").read_text())["constructions"]
CONSTRUCTIONS = {entry["name"]: entry for entry in CONSTRUCTIONS}


def assert_balanced(file, values, chosen):
    """Heat balances along each path and at each node, and every other equation holds."""
    tables = validate(ExerciseFile, file)
    checks = list(model_checks(read_model(tables, Supplies(tables, chosen)), values))
    assert checks
    assert [check for check in checks if not check.holds] == []
