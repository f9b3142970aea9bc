"""Where a table's data begins, and which two columns matter."""

import re
from collections.abc import Callable, Sequence

import attrs

from congest_actors.errors import InputError
from congest_actors.graphs.locating import fault
from congest_actors.graphs.records import counted
from congest_actors.graphs.tables.numerals import is_numeral
from congest_actors.graphs.tables.rows import Row, Table

Aliases = tuple[Sequence[str], Sequence[str]]

ENDS: Aliases = (
    ("source", "from", "src", "node1", "nodea", "id1", "u", "tail", "origin", "start"),
    ("target", "to", "dst", "dest", "node2", "nodeb", "id2", "v", "head", "destination", "end"),
)

_MOST_TITLE_ROWS = 20


@attrs.frozen
class Layout:
    """`columns` are the two that the header names, if it does. `titles` were skipped."""

    titles: list[Row]
    header: Row | None
    columns: tuple[int, int] | None
    body: list[Row]


def find_layout(table: Table, aliases: Aliases, is_data: Callable[[Row], bool]) -> Layout:
    """Split off titles and a header. `is_data` protects rows that are sure to be neither."""
    rows = table.rows
    top: list[Row] = []
    for row in rows[:_MOST_TITLE_ROWS]:
        if is_data(row):
            break
        if columns := named_columns(row, aliases):
            return Layout(top, row, columns, _below(row, rows[len(top) + 1 :]))
        top.append(row)

    sample = rows[: 2 * _MOST_TITLE_ROWS]
    sample = sample[len(sample) // 2 :]
    width = max((len(row.cells) for row in sample), default=0)
    numeric = {
        column
        for column in range(width)
        if all(is_numeral(row.cells[column]) for row in sample if column < len(row.cells))
    }
    titles = []
    for row in top:
        if not _is_caption(row, numeric, width):
            break
        titles.append(row)
    body = rows[len(titles) :]
    if titles and len(titles[-1].cells) == width > 1:
        return Layout(titles[:-1], titles[-1], None, _below(titles[-1], body))
    remark = table.remark
    if remark and len(remark.cells) == width and (columns := named_columns(remark, aliases)):
        return Layout(titles, remark, columns, _below(remark, body))
    return Layout(titles, None, None, body)


def named_columns(row: Row, aliases: Aliases) -> tuple[int, int] | None:
    """The columns with these names. `From Node ID` counts as `from`, `Demand (t)` as `demand`."""
    keys = [re.sub(r"\(.*|\[.*|[\W_]", "", cell.lower()) for cell in row.cells]
    keys = [re.sub("(?<=.)(node)?(id|name)?$", "", key) for key in keys]
    first, second = ([keys.index(name) for name in names if name in keys] for names in aliases)
    return (first[0], second[0]) if first and second else None


def _is_caption(row: Row, numeric: set[int], width: int) -> bool:
    """Whether the row is a lone phrase, or has words where the rows below have numbers."""
    if len(row.cells) == 1:
        return not is_numeral(row.cells[0])
    wordy = [not is_numeral(cell) for cell in row.cells]
    if len(wordy) != width and {0, 1} <= numeric:
        return wordy[0] and wordy[1]
    return all(wordy) and any(column < len(wordy) for column in numeric)


def _below(header: Row, rows: list[Row]) -> list[Row]:
    for row in rows:
        if len(row.cells) > len(header.cells):
            raise too_wide(row, header)
    # Files that were joined end to end repeat their header.
    return [row for row in rows if row.cells != header.cells]


def too_wide(row: Row, model: Row) -> InputError:
    return fault(
        row.line,
        f"found {counted(len(row.cells), 'cell')} where line {model.line} has {len(model.cells)}; "
        "put quotes around a name or a number that holds the separator",
    )
