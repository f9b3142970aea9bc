"""The published networks beside the checkout, and their expected values. Both may be absent."""

import csv
from pathlib import Path

FOLDER = Path(__file__).parents[2] / "shared" / "graphs"
_TABLE = FOLDER / "expected.tsv"
_LINES = _TABLE.read_text(encoding="utf-8").splitlines() if _TABLE.exists() else []
EXPECTED = list(csv.DictReader(_LINES, delimiter="\t"))
