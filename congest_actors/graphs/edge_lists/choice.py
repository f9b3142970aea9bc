"""The user's own choice of columns: `--columns FROM,TO[,WEIGHT]`, by heading or number."""

import csv
import re
from collections.abc import Sequence

from congest_actors.errors import InputError
from congest_actors.graphs.names import listed, quoted
from congest_actors.graphs.records import counted
from congest_actors.graphs.tables.rows import MOST_TITLE_ROWS, Row, Table

ColumnNames = str | Sequence[str | int]


class Choice:
    def __init__(self, columns: ColumnNames) -> None:
        try:
            given = next(csv.reader([columns]), []) if isinstance(columns, str) else list(columns)
        except (csv.Error, TypeError):
            given = []
        self.names = names = [str(name).strip() for name in given]
        if len(names) not in (2, 3) or not all(names):
            raise InputError(f"--columns takes FROM,TO or FROM,TO,WEIGHT, not {quoted(columns)}")
        # Numbers start at 1, so with a 0 they are headings, such as pandas gives by default.
        self.headings = [n for n in names if "0" in names or not re.fullmatch(r"0*[1-9]\d{0,8}", n)]

    def header_in(self, table: Table) -> Row | None:
        wanted = set(map(str.lower, self.headings))
        top = [*table.rows.between(0, MOST_TITLE_ROWS), *filter(None, [table.remark])]
        return next((row for row in top if wanted and wanted <= {*map(str.lower, row.cells)}), None)

    def find(self, header: Row | None, width: int) -> list[int]:
        columns = [self._find(name, header.cells if header else (), width) for name in self.names]
        if len(set(columns)) < len(columns):
            raise InputError("--columns names one column twice")
        return columns

    def _find(self, name: str, cells: tuple[str, ...], width: int) -> int:
        if name not in self.headings and int(name) <= width:
            return int(name) - 1
        spelled = str if name in cells else str.lower
        matches = [at for at, cell in enumerate(cells) if spelled(cell) == spelled(name)]
        if len(matches) > 1:
            raise InputError(f"--columns: several are headed {quoted(name)}; give its number")
        if not matches:
            headings = f"headed {listed(cells)}" if cells else "without a header"
            table = f"the table has {counted(width, 'column')}, numbered from 1, {headings}"
            raise InputError(f"--columns: there is no column {quoted(name)}; {table}")
        return matches[0]
