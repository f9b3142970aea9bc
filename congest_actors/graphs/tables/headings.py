"""Where a table's data begins, and what its headings say."""

import re
from collections.abc import Callable, Sequence
from itertools import product
from typing import NamedTuple

from congest_actors.graphs.attributes import WEIGHT_NAMES, without_unit
from congest_actors.graphs.locating import fault
from congest_actors.graphs.records import counted, is_missing
from congest_actors.graphs.tables.numerals import is_numeral
from congest_actors.graphs.tables.rows import MOST_TITLE_ROWS, Row, Rows, Table

Aliases = tuple[Sequence[str], Sequence[str]]
RowTest = Callable[[Row], object]

ENDS: Aliases = (
    ("source", "from", "src", "node1", "nodea", "id1", "u", "tail", "origin", "start"),
    ("target", "to", "dst", "dest", "node2", "nodeb", "id2", "v", "head", "destination", "end"),
)
# What tells apart the headings of two ends, as in `FNODE` and `TNODE` or `gene1` and `gene2`.
_TWIN_MARKS = [
    *product(["source", "src", "origin"], ["target", "dst", "dest", "destination"]),
    *[("from", "to"), ("tail", "head"), ("start", "end"), ("child", "parent"), ("id", "parent")],
    *zip("01afiuso", "12btjvtd", strict=True),
]
_LONGEST_HEADING = 60


class Layout(NamedTuple):
    titles: list[Row]
    header: Row | None
    body: Rows


def find_layout(table: Table, is_header: RowTest, is_data: RowTest) -> Layout:
    """Split off titles and a header. `is_data` protects rows that are sure to be neither.

    A header that `is_header` does not know still shows, by its words above the rows' numbers.
    """
    rows = table.rows
    top: list[Row] = []
    for row in rows.between(0, MOST_TITLE_ROWS):
        if is_data(row):
            break
        if is_header(row):
            return Layout(top, row, _below(row, rows.between(len(top) + 1)))
        top.append(row)

    sample = rows.between(0, 2 * MOST_TITLE_ROWS)
    sample = sample.between(len(sample) // 2)
    width = max(sample.widths, default=0)
    numeric = {column for column in range(width) if is_numeric(sample.column(column))}
    # A title such as `Printed, 2024` shows only by the caption below it.
    titles: list[Row] = []
    for at, row in enumerate(top):
        if _is_caption(row, numeric, width):
            titles = top[: at + 1]
        elif is_numeral(row.cells[0]) or (len(row.cells) >= width and 0 not in numeric):
            break
    # A line of units may follow the header, which then shows by naming the weight.
    is_full = len(titles) > 1 and len(titles[-2].cells) == width and table.delimiter is not None
    has_units = is_full and names_weight(titles[-2]) and not names_weight(titles[-1])
    at = len(titles) - 1 - has_units
    if titles and _spans(titles[at], width, table):
        return Layout(titles[:at], titles[at], _below(titles[at], rows.between(at + 1)))
    body = rows.between(len(titles))
    remark = table.remark
    if remark and len(remark.cells) == width and is_header(remark):
        return Layout(titles, remark, _below(remark, body))
    return Layout(titles, None, body)


def key(heading: str) -> str:
    """`From Node ID` counts as `from`, and `Demand (t)` as `demand`."""
    letters = re.sub(r"\(.*|\[.*|[\W_]", "", heading.lower())
    return re.sub("(?<=.)(node)?(id|name)?$", "", letters)


def letters(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading[:_LONGEST_HEADING].lower())


def are_twins(one: str, other: str) -> bool:
    headings = letters(one), letters(other)
    return any(
        first[:at] + counterpart + first[at + len(mark) :] == second
        for first, second in (headings, headings[::-1])
        for mark, counterpart in _TWIN_MARKS
        for at in range(len(first))
        if first.startswith(mark, at)
    )


def names_weight(row: Row) -> bool:
    return not set(map(without_unit, row.cells[2:])).isdisjoint(WEIGHT_NAMES)


def named_pairs(row: Row, aliases: Aliases) -> list[tuple[int, int]]:
    """The pairs of columns with these names. Earlier aliases come first."""
    keys = list(map(key, row.cells))
    tails, heads = ([at for n in names for at, k in enumerate(keys) if k == n] for names in aliases)
    return list(product(tails[:9], heads[:9]))


def is_numeric(cells: Sequence[str]) -> bool:
    """Whether there are numbers, and besides them only gaps."""
    return all(is_numeral(cell) or is_missing(cell) for cell in cells) and any(
        map(is_numeral, cells)
    )


def check_width(rows: Rows, model: Row, advice: str = "") -> None:
    if max(rows.widths, default=0) > (width := len(model.cells)):
        line, cells = next(row for row in rows if len(row.cells) > width)
        problem = f"found {counted(len(cells), 'cell')} where line {model.line} has {width}"
        advice = f"put quotes around a name or a number that holds the separator{advice}"
        raise fault(line, f"{problem}; {advice}")


def _is_caption(row: Row, numeric: set[int], width: int) -> bool:
    """Whether the row is a lone phrase, or has words where the rows below have numbers."""
    if len(row.cells) == 1:
        return not is_numeral(row.cells[0])
    wordy = [not is_numeral(cell) for cell in row.cells]
    if len(wordy) != width and {0, 1} <= numeric:
        return wordy[0] and wordy[1]
    above_numbers = [row.cells[column] for column in numeric if column < len(wordy)]
    return all(wordy) and any(not (cell and is_missing(cell)) for cell in above_numbers)


def _spans(caption: Row, width: int, table: Table) -> bool:
    """Whether it is as wide as the rows, but for their names or for columns left blank."""
    cells = len(caption.cells)
    if cells == width - 1:
        return cells > 1 and (names_weight(caption) or caption.line in table.quoted_lines)
    return cells >= width > 1 and (cells == width or table.delimiter is not None)


def _below(header: Row, rows: Rows) -> Rows:
    """Files that were joined end to end repeat their header."""
    if header.cells not in rows.cells:
        return rows
    kept = [row for row in rows if row.cells != header.cells]
    return Rows([row.line for row in kept], [row.cells for row in kept])
