"""A sweep's results: a tidy CSV file with one row for each run."""

import csv
from pathlib import Path

from congest_actors import InputError
from congest_actors.output.files import atomic_write
from congest_actors.output.locks import sole_writer

FORMAT = "1"
SETTING_COLUMNS = (
    "graph",
    "algorithm",
    "beta",
    "seed",
    "epsilon",
    "trials",
    "preset",
    "bandwidth",
    "weight",
)
COLUMNS = (
    "format",
    "version",
    *SETTING_COLUMNS,
    "family",
    "nodes",
    "edges",
    "rounds",
    "messages",
    "bits",
    "ok",
    "mean_stretch",
    "max_stretch",
)
Row = dict[str, str]


def settings_of(row: Row) -> tuple[str, ...]:
    """Two rows with the same settings are the same run."""
    return tuple(row[column] for column in SETTING_COLUMNS)


def read_rows(path: Path) -> list[Row]:
    """The finished rows; none if there is no file yet."""
    if not path.is_file() or not path.stat().st_size:
        return []
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            reader = csv.DictReader(file)
            rows = list(reader)
    except (UnicodeDecodeError, csv.Error) as error:
        raise InputError(f"{path} is not a sweep's CSV file: {error}") from None
    newer = {row["format"] for row in rows if (row.get("format") or "").isdecimal()} - {FORMAT}
    if newer:
        raise InputError(f"{path} has format {max(newer)}, which needs a newer congest-actors")
    if tuple(reader.fieldnames or ()) != COLUMNS:
        raise InputError(f"{path} is not a sweep's CSV file: it has other columns")
    for line, row in enumerate(rows, start=2):
        if None in row or None in row.values() or not (row["nodes"] + row["rounds"]).isdecimal():
            raise InputError(f"{path}, line {line}: the row is damaged; delete it to run it again")
    return rows


def write_rows(path: Path, rows: list[Row]) -> None:
    """Add these rows to those that the file has by now, which another sweep may have written."""
    with sole_writer(path):
        merged = {settings_of(row): row for row in (*read_rows(path), *rows)}
        with atomic_write(path) as file:
            writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
            writer.writeheader()
            writer.writerows(merged.values())
