"""The user's own choice of columns: `--columns FROM,TO[,WEIGHT]`, by heading or number."""

import csv
from collections.abc import Sequence
from typing import TypeAlias

import attrs

from congest_actors.errors import InputError
from congest_actors.graphs.names import listed, quoted
from congest_actors.graphs.records import counted
from congest_actors.graphs.tables.rows import Row

ColumnNames: TypeAlias = str | Sequence[str | int]


@attrs.frozen
class Choice:
    names: tuple[str, ...]

    @classmethod
    def parse(cls, columns: ColumnNames) -> "Choice":
        try:
            given = next(csv.reader([columns]), []) if isinstance(columns, str) else list(columns)
        except (csv.Error, TypeError):
            given = []
        names = tuple(str(name).strip() for name in given)
        if len(names) not in (2, 3) or not all(names):
            raise InputError(f"--columns takes FROM,TO or FROM,TO,WEIGHT, not {quoted(columns)}")
        return cls(names)

    @property
    def headings(self) -> list[str]:
        """Numbers start at 1, so with a 0 they are headings, such as pandas gives by default."""
        return [name for name in self.names if "0" in self.names or not _is_number(name)]

    def is_header(self, row: Row) -> bool:
        cells = {cell.lower() for cell in row.cells}
        return bool(self.headings) and all(name.lower() in cells for name in self.headings)

    def find(self, header: Row | None, width: int) -> list[int]:
        columns = [self._find(name, header, width) for name in self.names]
        if len(set(columns)) < len(columns):
            raise InputError("--columns names one column twice")
        return columns

    def _find(self, name: str, header: Row | None, width: int) -> int:
        if name not in self.headings and int(name) <= width:
            return int(name) - 1
        cells = header.cells if header else ()
        matches = [at for at, cell in enumerate(cells) if cell == name] or [
            at for at, cell in enumerate(cells) if cell.lower() == name.lower()
        ]
        if len(matches) > 1:
            raise InputError(f"--columns: several are headed {quoted(name)}; give its number")
        if not matches:
            headings = f"headed {listed(cells)}" if header else "without a header"
            raise InputError(
                f"--columns: there is no column {quoted(name)}; "
                f"the table has {counted(width, 'column')}, numbered from 1, {headings}"
            )
        return matches[0]


def _is_number(name: str) -> bool:
    return name.isdecimal() and len(name) < 10 and int(name) > 0
