"""Delimited text as people save it, cut into rows of trimmed cells."""

import re
from collections.abc import Container, Iterator
from operator import itemgetter
from typing import NamedTuple

import attrs

from congest_actors.graphs.records import note
from congest_actors.graphs.tables.cells import DELIMITERS, Split, find_delimiter, split_lines
from congest_actors.model.graph import Note

MOST_TITLE_ROWS = 20

_EXCEL_HINT = re.compile(r'"?sep=([^\w"\n])"?[,;\t]*$', re.IGNORECASE)
_LIKE_A_ROW = re.compile(r" *[#%]\w[^\s,;|]*[\s,;|][^\s,;|]+[\s,;|][\d.]+\s*")
_HASHTAG_CELL = re.compile(r"^[^\s,;|][^\n,;|\t]*[,;|\t]#[^\W\d]", re.MULTILINE)
# A spreadsheet's `#N/A` or `#DIV/0!` is a cell.
_COMMENT = r" *[#%](?!N/A[,;\t]|[A-Z/0]++[!?][,;\t])"
_HASHTAG = re.compile(r"#[^\W\d]")


class Row(NamedTuple):
    line: int
    cells: tuple[str, ...]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@attrs.frozen
class Rows:
    """Plain tuples, which the garbage collector soon ignores, and `Row`s only on demand."""

    lines: list[int]
    cells: list[tuple[str, ...]]

    def __len__(self) -> int:
        return len(self.lines)

    def __iter__(self) -> Iterator[Row]:
        return map(Row, self.lines, self.cells)

    def __getitem__(self, at: int) -> Row:
        return Row(self.lines[at], self.cells[at])

    def between(self, start: int, stop: int | None = None) -> "Rows":
        return Rows(self.lines[start:stop], self.cells[start:stop])

    def column(self, at: int) -> list[str]:
        try:
            return list(map(itemgetter(at), self.cells))
        except IndexError:
            return [cells[at] if at < len(cells) else "" for cells in self.cells]

    def names(self, start: int = 0) -> set[str]:
        """The values of two neighbouring columns, which in an edge list are the nodes."""
        return {*self.column(start), *self.column(start + 1)}

    def widths(self) -> set[int]:
        return set(map(len, self.cells))


@attrs.frozen
class Table:
    """`rows` are never blank. `remark` is the last comment above them, which may name columns."""

    rows: Rows
    remark: Row | None
    comments: list[str]
    delimiter: str | None
    quoted_lines: set[int]
    """Those near the top that start with a quote."""
    notes: list[Note]

    @property
    def semicolons(self) -> bool:
        return self.delimiter == ";"


def parse_table(text: str, names: Container[str] = ()) -> Table:
    """A line that starts with one of `names` is a row, even if it looks like a comment."""
    lines = text.split("\n")
    hint = _EXCEL_HINT.match(lines[0])
    if hint:
        lines[0] = ""
    comments = _find_comments(text, lines, names)
    for index in comments:
        lines[index] = ""

    delimiter = hint[1] if hint else find_delimiter(lines)
    rows = _without_margin(_trimmed(split_lines(lines, delimiter)))
    above = [index for index in comments if rows and index < rows.lines[0]]
    remark = None
    if above:
        words = comments[above[-1]].strip(" #%").replace('"', "")
        remark = Row(above[-1] + 1, tuple(words.replace(delimiter or " ", " ").split()))
    among = len(comments) - sum(not _LIKE_A_ROW.fullmatch(comments[index]) for index in above)
    notes = note("comments", among, "comment line", "Skipped {} among the rows.")
    quoted = {line for line in rows.lines[:MOST_TITLE_ROWS] if lines[line - 1].startswith('"')}
    return Table(rows, remark, list(comments.values()), delimiter, quoted, notes)


def _find_comments(text: str, lines: list[str], names: Container[str]) -> dict[int, str]:
    if "#" not in text and "%" not in text:
        return {}
    # Where names are hashtags, only a mark that stands alone starts a comment.
    has_hashtags = _HASHTAG.search(text) and _HASHTAG_CELL.search(text)
    is_comment = re.compile(r" *[#%](?!\w)" if has_hashtags else _COMMENT).match
    return {
        index: line
        for index, line in enumerate(lines)
        if is_comment(line) and not any(cell in names for cell in _first_cells(line))
    }


def _first_cells(line: str) -> list[str]:
    """The first cell if a delimiter ends it, and if a blank does."""
    return [re.split(f"[{DELIMITERS}]", line)[0], line.split()[0]]


def _trimmed(split: Split) -> Rows:
    rows = Rows([], [])
    for line, cells in split:
        while cells and not cells[-1].strip():
            cells.pop()
        if cells:
            rows.lines.append(line)
            rows.cells.append(tuple(map(str.strip, cells)))
    return rows


def _without_margin(rows: Rows) -> Rows:
    """A spreadsheet's table need not start in its first column, even if its title does."""
    if any(cells[0] for cells in rows.cells if len(cells) > 1):
        return rows
    starts = (
        next(column for column, cell in enumerate(cells) if cell)
        for cells in rows.cells
        if len(cells) > 1
    )
    margin = min(starts, default=0)
    return Rows(rows.lines, [cells[margin:] or cells for cells in rows.cells])
