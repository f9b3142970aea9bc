"""The files that go with a network: demands, partitions, and pairs of nodes."""

from collections.abc import Collection, Iterable
from typing import Any, TypeVar

from congest_actors.errors import InputError
from congest_actors.graphs.formats import marked_format
from congest_actors.graphs.locating import fault, located
from congest_actors.graphs.names import Directory, listed, quoted
from congest_actors.graphs.readers.dimacs import read_dimacs
from congest_actors.graphs.readers.tntp import read_trips
from congest_actors.graphs.tables.headings import ENDS, Aliases, find_layout
from congest_actors.graphs.tables.numerals import decimal_mark, to_number
from congest_actors.graphs.tables.rows import Row, Table, parse_table
from congest_actors.graphs.text import FilePath, read_text
from congest_actors.model.loaded import Graph, Number

_Value = TypeVar("_Value")

_NODE = ("node", "id", "vertex", "name", "label")
_DEMANDS: Aliases = _NODE, ("demand", "supply")
_PARTITION: Aliases = _NODE, ("part", "partition", "cluster", "community", "group", "block")
_PAIRS: Aliases = (*ENDS[0], "a"), (*ENDS[1], "b")


def read_demands(path: FilePath, graph: Graph) -> dict[Any, Number]:
    """Demands from a `node,demand` table, a TNTP trip table or a DIMACS `.min` file.

    A positive demand receives. Whether they balance is left to the caller.
    """
    directory = Directory.of(graph)
    with located(path):
        text, _ = read_text(path)
        match marked_format(text):
            case "tntp":
                by_name = read_trips(text)
            case "dimacs":
                by_name = read_dimacs(text).demands or {}
            case _:
                return _tabled_demands(parse_table(text, directory), directory)
        if not by_name:
            raise InputError("the file has no demands")
        return {directory.find(name): demand for name, demand in by_name.items()}


def read_partition(path: FilePath, graph: Graph) -> dict[Any, str]:
    """Each listed node's part, from a `node,part` table. It need not cover all nodes."""
    directory = Directory.of(graph)
    with located(path):
        rows, _ = _two_columns(parse_table(read_text(path)[0], directory), _PARTITION, directory)
        return _by_node(rows, (row.cells[1] for row in rows), directory)


def read_pairs(path: FilePath, names: Collection[str]) -> list[tuple[str, str]]:
    """The pairs of a two-column table, in order. Each name must be one of `names`."""
    directory = Directory((name, None) for name in names)
    with located(path):
        rows, _ = _two_columns(parse_table(read_text(path)[0], directory), _PAIRS, directory)
        return [(_node(row, 0, directory), _node(row, 1, directory)) for row in rows]


def _tabled_demands(table: Table, directory: Directory) -> dict[Any, Number]:
    rows, heading = _two_columns(table, _DEMANDS, directory)
    sign = -1 if heading.lower().startswith("supply") else 1
    mark = decimal_mark(((row.cells[1], row.line) for row in rows), semicolons=table.semicolons)
    demands = []
    for row in rows:
        with located(f"line {row.line}"):
            demands.append(sign * to_number(row.cells[1], mark))
    return _by_node(rows, demands, directory)


def _two_columns(table: Table, aliases: Aliases, directory: Directory) -> tuple[list[Row], str]:
    """The rows cut down to the two columns wanted, and the heading of the second."""
    layout = find_layout(table, aliases, lambda row: row.cells[0] in directory)
    wanted = " and ".join(names[0] for names in aliases)
    if not layout.body:
        raise InputError(f"the file has no rows of {wanted}")
    columns = layout.columns or (0, 1)
    rows = []
    for row in layout.body:
        if len(row.cells) > 2 and not layout.columns:
            raise fault(
                row.line,
                f"found {len(row.cells)} cells; keep two, or add a header that names {wanted}",
            )
        cells = [row.cell(column) for column in columns]
        if not all(cells):
            raise fault(row.line, f"expected {wanted}, but found {listed(row.cells)}")
        rows.append(Row(row.line, cells))
    return rows, layout.header.cell(columns[1]) if layout.header else ""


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
