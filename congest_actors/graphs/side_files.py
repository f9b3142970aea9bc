"""The files that go with a network: demands, partitions, and pairs of nodes."""

from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from functools import partial
from operator import mul
from typing import Any, TypeVar

from congest_actors.errors import InputError
from congest_actors.graphs.formats import marked_format
from congest_actors.graphs.locating import fault, located
from congest_actors.graphs.names import Directory, listed, quoted
from congest_actors.graphs.readers.dimacs import read_dimacs
from congest_actors.graphs.readers.tntp import read_trips
from congest_actors.graphs.tables.headings import (
    ENDS,
    Aliases,
    Layout,
    RowTest,
    check_width,
    find_layout,
    key,
    named_pairs,
)
from congest_actors.graphs.tables.numerals import decimal_mark, to_fraction, to_number
from congest_actors.graphs.tables.rows import Row, Rows, Table, parse_table
from congest_actors.graphs.tables.signs import signed_columns
from congest_actors.graphs.text import Content, FilePath, read_text
from congest_actors.model.graph import Graph, Number

_Value = TypeVar("_Value")

_NODE = ("node", "id", "vertex", "name", "label")
_PARTITION: Aliases = _NODE, ("part", "partition", "cluster", "community", "group", "block")
_PAIRS: Aliases = (*ENDS[0], "a"), (*ENDS[1], "b")


def read_demands(path: FilePath, graph: Graph, *, sheet: str | None = None) -> dict[Any, Number]:
    """Demands from a `node,demand` table, a TNTP trip table or a DIMACS `.min` file.

    A positive demand receives. Whether they balance is left to the caller. The nodes are those
    of `graph`, by id or label. `sheet` picks one of a workbook's tables.
    """
    directory = Directory.of(graph)
    with located(path):
        text, _, _, delimiter = read_text(path, sheet)
        match None if delimiter else marked_format(text):
            case "tntp":
                by_name = read_trips(text)
            case "dimacs":
                by_name = read_dimacs(text).demands or {}
            case _:
                return _tabled_demands(parse_table(text, directory, delimiter), directory)
        if not by_name:
            raise InputError("the file has no demands")
        return {directory.find(name): demand for name, demand in by_name.items()}


def read_partition(path: FilePath, graph: Graph, *, sheet: str | None = None) -> dict[Any, str]:
    """Each listed node's part, from a `node,part` table. It need not cover all nodes of `graph`.

    `sheet` picks one of a workbook's tables.
    """
    directory = Directory.of(graph)
    with located(path):
        rows = _two_columns(read_text(path, sheet), _PARTITION, directory)
        return _by_node(rows, (row.cells[1] for row in rows), directory)


def read_pairs(
    path: FilePath, names: Collection[str], *, sheet: str | None = None
) -> list[tuple[str, str]]:
    """The pairs of a two-column table, in order. Each name must be one of `names`.

    `sheet` picks one of a workbook's tables.
    """
    directory = Directory((name, None) for name in names)
    with located(path):
        rows = _two_columns(read_text(path, sheet), _PAIRS, directory)
        return [(_node(row, 0, directory), _node(row, 1, directory)) for row in rows]


def _tabled_demands(table: Table, directory: Directory) -> dict[Any, Number]:
    layout = _layout(
        table, directory, lambda row: _node_column(row) is not None and signed_columns(row)
    )
    signs = signed_columns(layout.header) if layout.header else {}
    node = _node_column(layout.header) if layout.header else None
    if node is None and signs:
        node = _column_of_nodes(layout.body, signs, directory)
    if node is None or not signs:
        rows = _cut(layout, None, "node and demand")
        signs = {1: signs.get(1, 1)}
    else:
        rows = _cut(layout, (node, *signs), "node and demand")

    terms = [_amounts(rows, at, table) for at in range(1, 1 + len(signs))]
    if len(terms) == 2 and min(map(min, terms)) < 0:
        # One signed amount, written both ways round.
        if terms[0] != [-amount for amount in terms[1]]:
            raise InputError("supply and demand side by side cannot be negative; keep one column")
        terms[1] = [Fraction()] * len(rows)
    demands = (
        to_number(sum(map(mul, signs.values(), amounts))) for amounts in zip(*terms, strict=True)
    )
    return _by_node(rows, demands, directory)


def _amounts(rows: list[Row], column: int, table: Table) -> list[Fraction]:
    cells = [(row.cells[column] or "0", row.line) for row in rows]
    mark = decimal_mark(cells, semicolons=table.semicolons)
    return [to_fraction(cell, line, mark) for cell, line in cells]


def _node_column(header: Row) -> int | None:
    keys = list(map(key, header.cells))
    return next((keys.index(name) for name in _NODE if name in keys), None)


def _column_of_nodes(rows: Rows, taken: Collection[int], directory: Directory) -> int | None:
    """The one column that is left, or else the only one that holds nothing but nodes."""
    others = [at for at in range(len(rows.cells[0]) if rows else 0) if at not in taken]
    if len(others) > 1:
        others = [at for at in others if all(row.cell(at) in directory for row in rows)]
    return others[0] if len(others) == 1 else None


def _two_columns(content: Content, aliases: Aliases, directory: Directory) -> list[Row]:
    table = parse_table(content.text, directory, content.delimiter)
    layout = _layout(table, directory, partial(named_pairs, aliases=aliases))
    columns = next(iter(named_pairs(layout.header, aliases)), None) if layout.header else None
    return _cut(layout, columns, " and ".join(names[0] for names in aliases))


def _layout(table: Table, directory: Directory, is_header: RowTest) -> Layout:
    layout = find_layout(table, is_header, lambda row: row.cells[0] in directory)
    if layout.header:
        check_width(layout.body, layout.header)
    return layout


def _cut(layout: Layout, columns: Sequence[int] | None, wanted: str) -> list[Row]:
    """The rows cut down to a node and its values. Without `columns` there must be just two."""
    if not layout.body:
        raise InputError(f"the file has no rows of {wanted}")
    rows = []
    for row in layout.body:
        if len(row.cells) > 2 and not columns:
            raise fault(
                row.line,
                f"found {len(row.cells)} cells; keep two, or add a header that names {wanted}",
            )
        node, *values = map(row.cell, columns or (0, 1))
        if not node or values == [""]:
            raise fault(row.line, f"expected {wanted}, but found {listed(row.cells)}")
        rows.append(Row(row.line, (node, *values)))
    return rows


def _by_node(rows: list[Row], values: Iterable[_Value], directory: Directory) -> dict[Any, _Value]:
    by_node: dict[Any, _Value] = {}
    for row, value in zip(rows, values, strict=True):
        node = _node(row, 0, directory)
        if node in by_node:
            raise fault(row.line, f"node {quoted(node)} is listed a second time")
        by_node[node] = value
    return by_node


def _node(row: Row, column: int, directory: Directory) -> Any:
    try:
        return directory.find(row.cells[column])
    except InputError as error:
        raise fault(row.line, error) from None
