"""Scenario scripts, to run with `python -m` and to copy from."""

from pathlib import Path

# The embedding scripts were released as `scripts.NAME`, and keep that name too.
__path__.append(str(Path(__file__).with_name("embedding")))
