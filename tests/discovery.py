"""The bank's exercises, found by discovery, for tests that must hold of each."""

import pytest

from symheat.bank.catalogue import entries

BANK = [entry.path for entry in entries()]

in_bank = pytest.mark.parametrize("path", BANK, ids=lambda path: path.stem)
