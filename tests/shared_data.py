"""The public test data, which lives beside the checkout. Tests that need it skip without it."""

import json
from pathlib import Path

import pytest

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
EXPECTED = json.loads((DATA / "expected.json").read_text()) if DATA.is_dir() else {}

needs_data = pytest.mark.skipif(not EXPECTED, reason="the public test data is not in ../shared/data")
