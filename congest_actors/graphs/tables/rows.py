"""Delimited text as people save it, cut into rows of trimmed cells."""

import re
from collections.abc import Container, Iterator
from functools import cached_property
from itertools import chain, dropwhile, takewhile
from operator import itemgetter, not_
from typing import NamedTuple

import attrs

from congest_actors.graphs.records import note
from congest_actors.graphs.tables.cells import Split, find_delimiter, split_lines, undress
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

    @cached_property
    def widths(self) -> set[int]:
        return set(map(len, self.cells))


class Table(NamedTuple):
    rows: Rows  # Never blank.
    remark: Row | None  # The last comment above the rows, which may name their columns.
    comments: str
    delimiter: str | None
    quoted_lines: set[int]  # Those near the top that start with a quote.
    arrows: dict[int, str]
    notes: list[Note]

    @property
    def semicolons(self) -> bool:
        return self.delimiter == ";"


def parse_table(text: str, names: Container[str] = (), delimiter: str | None = None) -> Table:
    """A line that starts with one of `names` is a row, even if it looks like a comment."""
    lines = text.split("\n")
    if hint := _EXCEL_HINT.match(lines[0]):
        lines[0], delimiter = "", hint[1]
    comments = _find_comments(text, lines, names)
    for index in comments:
        lines[index] = ""
    arrows = {} if delimiter else undress(lines)
    delimiter = delimiter or find_delimiter(lines)
    for index in _hashtag_rows(lines, comments, delimiter):
        lines[index] = comments.pop(index)

    rows = _without_margin(_trimmed(split_lines(lines, delimiter)))
    above = [index for index in comments if rows and index < rows.lines[0]]
    remark = None
    if above:
        # A spreadsheet's column of row numbers is often headed `#`.
        words = re.sub(r"^ *#(?=[,;|])", "id", comments[above[-1]]).strip(" #%").replace('"', "")
        cells = words.split(delimiter) if delimiter and delimiter in words else words.split()
        if not re.search(r":\s|\s[-=<]", words):  # As in `edges: from to` or `from -> to`.
            remark = Row(above[-1] + 1, tuple(filter(None, map(str.strip, cells))))
    among = len(comments) - sum(not _LIKE_A_ROW.fullmatch(comments[index]) for index in above)
    notes = note("comments", among, "comment line", "Skipped {} among the rows.")
    quoted = {line for line in rows.lines[:MOST_TITLE_ROWS] if lines[line - 1].startswith('"')}
    return Table(rows, remark, "\n".join(comments.values()), delimiter, quoted, arrows, notes)


def _find_comments(text: str, lines: list[str], names: Container[str]) -> dict[int, str]:
    if "#" not in text and "%" not in text:
        return {}
    # Where names are hashtags, only a mark that stands alone starts a comment.
    has_hashtags = _HASHTAG.search(text) and _HASHTAG_CELL.search(text)
    is_comment = re.compile(r" *[#%](?!\w)" if has_hashtags else _COMMENT).match
    return {
        index: line
        for index, line in enumerate(lines)
        if is_comment(line)
        and not any(re.split(end, line.strip())[0] in names for end in ("[\t;|,]", r"\s"))
    }


def _hashtag_rows(lines: list[str], comments: dict[int, str], delimiter: str | None) -> list[int]:
    """Many lines such as `#red,ann` under a header, unless `red` is a name elsewhere."""
    top = next((at for at, line in enumerate(lines) if line.strip()), len(lines))
    tagged = {at: line for at, line in comments.items() if at > top and _HASHTAG.match(line)}
    if len(tagged) < 2 or 2 * len(tagged) < len(rows := list(filter(str.strip, lines[top + 1 :]))):
        return []
    header, *body = (
        [*map(str.strip, line.split(delimiter))] for line in [lines[top], *tagged.values(), *rows]
    )
    others = [*header, *(cells[0][1:] for cells in body[: len(tagged)])]
    fits = all(1 < len(cells) == len(header) for cells in body)
    return list(tagged) if fits and set(chain(*body)).isdisjoint(others) else []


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
    body = list(dropwhile(lambda cells: cells[0] and len(cells) < 3, rows.cells))
    if not body or any(cells[0] for cells in body if len(cells) > 1):
        return rows
    margin = min(len(list(takewhile(not_, cells))) for cells in body if len(cells) > 1)
    return Rows(rows.lines, [cells if cells[0] else cells[margin:] for cells in rows.cells])
