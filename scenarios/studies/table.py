"""A study's CSV file, with one row for each run. What a user has made of it stays as it is."""

import codecs
import csv
import io
import os
from collections.abc import Hashable, Iterable, Iterator
from pathlib import Path

from congest_actors import InputError
from congest_actors.graphs.locating import located
from congest_actors.graphs.tables.numerals import decimal_mark
from congest_actors.output.files import atomic_write
from congest_actors.output.locks import sole_writer
from congest_actors.scenarios.studies.columns import (
    COLUMNS,
    COUNTS,
    FORMAT,
    REQUIRED,
    Row,
    cell_of,
    run_of,
    value_of,
)

DELIMITERS = ",;\t"
DECIMALS = ("mean_stretch", "max_stretch", "beta", "epsilon", *COUNTS, "trials", "bandwidth")


class Table:
    """The file's cells as text, so that they are written back as they were."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._read()

    def _read(self) -> None:
        self._stamp = _stamp(self._path)
        data = self._path.read_bytes() if self._path.is_file() else b""
        text = _decoded(data)
        # Excel needs the mark to see UTF-8.
        self._byte_order_mark = "" if text.encode() == data else "\ufeff"
        self._delimiter = max(DELIMITERS, key=text.partition("\n")[0].count)
        try:
            reader = csv.reader(io.StringIO(text, newline=""), delimiter=self._delimiter)
            lines = {line: cells for line, cells in enumerate(reader, 1) if any(cells)}
        except csv.Error as error:
            raise InputError(f"{self._path} is not a sweep's CSV file: {error}") from None
        self._headings = lines.pop(min(lines)) if lines else [*COLUMNS]
        self._places: dict[str, int] = {}
        for place, heading in enumerate(self._headings):
            self._places.setdefault(value_of("graph", heading) or "", place)
        self._lines = [*lines.values()]
        self._require_known_format()
        with located(str(self._path)):
            self._decimal_mark = self._find_decimal_mark(lines)
        self._runs: dict[tuple[Hashable, ...], list[str]] = {}
        for number, cells in lines.items():
            is_whole = max(map(self._places.__getitem__, REQUIRED)) < len(cells)
            cells += [""] * (len(self._headings) - len(cells))
            if not (is_whole and len(cells) == len(self._headings) and self._is_sound(cells)):
                problem = "the row is damaged; delete it to run it again"
                raise InputError(f"{self._path}, line {number}: {problem}")
            self._runs[run_of(self._values(cells))] = cells

    def __iter__(self) -> Iterator[Row]:
        return map(self._values, self._lines)

    def find(self, row: Row) -> Row | None:
        """The row of the same run."""
        cells = self._runs.get(run_of(row))
        return None if cells is None else self._values(cells)

    def save(self, rows: Iterable[Row]) -> None:
        """Add these rows to those that the file has by now, which another may have written."""
        with sole_writer(self._path):
            if self._stamp != _stamp(self._path):
                self._read()
            for row in rows:
                self._put(row)
            with atomic_write(self._path) as file:
                file.write(self._byte_order_mark)
                writer = csv.writer(file, delimiter=self._delimiter, lineterminator="\n")
                writer.writerows([self._headings, *self._lines])
            self._stamp = _stamp(self._path)

    def _put(self, row: Row) -> None:
        for column in (column for column in (*COLUMNS, *row) if column not in self._places):
            self._places[column] = len(self._headings)
            self._headings.append(cell_of(column, "."))
            for cells in self._lines:
                cells.append("")
        if (run := run_of(row)) not in self._runs:
            self._lines.append(self._runs.setdefault(run, [""] * len(self._headings)))
        cells = self._runs[run]
        outdated = dict.fromkeys((*COLUMNS, *measures_of(self._values(cells))))
        for column, value in (outdated | row).items():
            if column in self._places:
                cells[self._places[column]] = cell_of(value, self._decimal_mark)

    def _values(self, cells: list[str]) -> Row:
        mark = self._decimal_mark
        return {name: value_of(name, cells[at], mark) for name, at in self._places.items() if name}

    def _require_known_format(self) -> None:
        at = self._places.get("format", len(self._headings))
        formats = [value_of("format", cell) for cells in self._lines for cell in cells[at : at + 1]]
        if (newest := max((f for f in formats if type(f) is int), default=FORMAT)) > FORMAT:
            raise InputError(
                f"{self._path} has format {newest}, which needs a newer congest-actors"
            )
        if missing := [column for column in REQUIRED if column not in self._places]:
            cause = f"it has other columns, and no {missing[0]}"
            raise InputError(f"{self._path} is not a sweep's CSV file: {cause}")

    def _find_decimal_mark(self, lines: dict[int, list[str]]) -> str:
        at = self._places.get("measures", len(self._headings))
        measured = {name for row in self._lines for c in row[at : at + 1] for name in c.split("|")}
        places = [
            self._places[c] for c in (*DECIMALS, *sorted(measured)) if c and c in self._places
        ]
        cells = (
            (c, line) for at in places for line, row in lines.items() for c in row[at : at + 1]
        )
        return decimal_mark(cells, semicolons=self._delimiter == ";")

    def _is_sound(self, cells: list[str]) -> bool:
        row = self._values(cells)
        counts = COUNTS if row["ok"] else COUNTS[:2]
        return row["ok"] in (True, False) and all(type(row[column]) is int for column in counts)


def measures_of(row: Row) -> list[str]:
    """The columns that the row's measure has filled."""
    return row["measures"].split("|") if row.get("measures") else []


def read_rows(path: Path) -> list[Row]:
    """Empty if there is no file yet."""
    return [*Table(path)]


def _decoded(data: bytes) -> str:
    """The encodings in which spreadsheets save."""
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return data.decode("utf-16" if is_wide else "utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def _stamp(path: Path) -> tuple[int, ...] | None:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns
