"""Delimited text as people save it, cut into rows of trimmed cells."""

import csv
import re
from collections.abc import Container, Iterator
from itertools import islice
from typing import NamedTuple

import attrs

from congest_actors.graphs.locating import fault
from congest_actors.graphs.records import note
from congest_actors.model.loaded import Note

_DELIMITERS = "\t;|,"
_SAMPLED_LINES = 200
_REMARK = " # "
_EXCEL_HINT = re.compile(r'"?sep=([^\w"\n])"?[,;\t]*$', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\{.*|\S+)')
# Rows that blanks separate, although they hold a decimal comma, a stray tab or a Python dict.
_BLANK_SEPARATED = re.compile(
    r"[^\s,;|]+ +[^\s,;|]+ +(-?\d+,\d+|\{.*)|\d+ +\d+\t[\d.]+|\d+\t\d+ +[\d.]+"
)
_LIKE_A_ROW = re.compile(r" *[#%]\w[^\s,;|]*[\s,;|][^\s,;|]+[\s,;|][\d.]+\s*")
_HASHTAG_CELL = re.compile(r"^[^\s,;|][^\n,;|\t]*[,;|\t]#[^\W\d]", re.MULTILINE)


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@attrs.frozen
class Table:
    """`rows` are never blank. `remark` is the last comment above them, which may name columns."""

    rows: list[Row]
    remark: Row | None
    semicolons: bool
    notes: list[Note]


def parse_table(text: str, names: Container[str] = ()) -> Table:
    """A line that starts with one of `names` is a row, even if it looks like a comment."""
    lines = text.split("\n")
    hint = _EXCEL_HINT.match(lines[0])
    if hint:
        lines[0] = ""
    # Where names are hashtags, only a mark that stands alone starts a comment.
    is_comment = re.compile(r" *[#%](?!\w)" if _HASHTAG_CELL.search(text) else " *[#%]").match
    comments = {
        index: line
        for index, line in enumerate(lines)
        if is_comment(line) and not any(cell in names for cell in _first_cells(line))
    }
    for index in comments:
        lines[index] = ""

    delimiter = hint[1] if hint else _find_delimiter(lines)
    rows = _without_margin(list(_split(lines, delimiter)))
    above = [index for index in comments if rows and index < rows[0].line]
    remark = None
    if above:
        words = comments[above[-1]].strip(" #%").replace('"', "")
        remark = Row(above[-1] + 1, words.replace(delimiter or " ", " ").split())
    among = len(comments) - sum(not _LIKE_A_ROW.fullmatch(comments[index]) for index in above)
    notes = note("comments", among, "comment line", "Skipped {} among the rows.")
    return Table(rows, remark, delimiter == ";", notes)


def _first_cells(line: str) -> list[str]:
    """The first cell if a delimiter ends it, and if a blank does."""
    return [re.split(f"[{_DELIMITERS}]", line)[0], line.split()[0]]


def _find_delimiter(lines: list[str]) -> str | None:
    """The first delimiter that most rows have, or None if blanks separate the cells."""
    sample = list(islice(filter(None, map(str.strip, lines)), _SAMPLED_LINES))
    sample = [_QUOTED.sub("_", line).partition(_REMARK)[0] for line in sample]
    below_titles = sample[len(sample) // 2 :]
    delimited = [line for line in below_titles if not _BLANK_SEPARATED.fullmatch(line)]
    for delimiter in _DELIMITERS:
        if 2 * sum(delimiter in line for line in delimited) > len(below_titles):
            return None if delimiter == "\t" and _tabs_only_align(sample) else delimiter
    return None


def _tabs_only_align(sample: list[str]) -> bool:
    """Whether the rows are equally wide in words but not in tabs, as when typed by hand."""
    words = {len(line.split()) for line in sample}
    tabs = {line.count("\t") for line in sample}
    return len(words) == 1 < len(tabs)


def _split(lines: list[str], delimiter: str | None) -> Iterator[Row]:
    for line, cells in _split_at(lines, delimiter) if delimiter else _split_at_blanks(lines):
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(line, cells)


def _split_at(lines: list[str], delimiter: str) -> Iterator[Row]:
    padded_quote = re.compile(f'" +(?={re.escape(delimiter)}|$)')
    reader = csv.reader(
        (padded_quote.sub('"', line) + "\n" for line in lines),
        delimiter=delimiter,
        skipinitialspace=delimiter != " ",
        strict=True,
    )
    line = 1
    try:
        for cells in reader:
            yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        raise fault(line, f"a quote is misplaced or never closed ({error})") from None


def _split_at_blanks(lines: list[str]) -> Iterator[Row]:
    for line, content in enumerate(lines, 1):
        content = content.partition(_REMARK)[0]
        if '"' in content or "{" in content:
            yield Row(
                line, [bare or inner.replace('""', '"') for inner, bare in _WORD.findall(content)]
            )
        else:
            yield Row(line, content.split())


def _without_margin(rows: list[Row]) -> list[Row]:
    """A spreadsheet's table need not start in its first column, even if its title does."""
    starts = (
        next(column for column, cell in enumerate(row.cells) if cell)
        for row in rows
        if len(row.cells) > 1
    )
    margin = min(starts, default=0)
    return [Row(line, cells[margin:] or cells) for line, cells in rows] if margin else rows
