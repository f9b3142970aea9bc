"""Whether figures above an edge list agree with the lines that follow them."""

import re
from collections.abc import Hashable
from itertools import pairwise

import attrs

from congest_actors.graphs.edge_lists.evidence import whole_numbers
from congest_actors.graphs.limits import check_size
from congest_actors.graphs.records import Attributes, note
from congest_actors.graphs.tables.rows import Row, Rows
from congest_actors.model.graph import Note

_LABEL = re.compile(r"\b(?:nodes|vertices|edges|links|arcs)\b[:=]?|\b[nm] ?[:=]", re.IGNORECASE)
_FIGURE = re.compile(r"[^\s,;|]+")
_MOST_FIGURES = 4


@attrs.frozen
class Counted:
    """The edges' rows, and what stood above them."""

    rows: Rows
    notes: list[Note] = attrs.Factory(list)
    nodes: int = 0
    listed: dict[Hashable, Attributes] = attrs.Factory(dict)

    def all_nodes(self, names: list[str]) -> tuple[dict[Hashable, Attributes], list[Note]]:
        """With those that the count includes and no edge mentions, if their numbers are plain."""
        missing = self.nodes - len(names)
        if self.listed or missing <= 0:
            return self.listed, []
        check_size(self.nodes)
        start = 0 if "0" in names else 1
        every = set(map(str, range(start, start + self.nodes)))
        if not every.issuperset(names):
            return {}, note("isolated", missing, "node", "Left out {} that no edge names.")
        sentence = f"Added {{}} without edges, numbering the nodes from {start}."
        isolated = sorted(every.difference(names), key=int)
        notes = note("isolated", missing, "node", sentence)
        return {name: {} for name in [*names, *isolated]}, notes


def figures(row: Row) -> list[int]:
    """The whole numbers of a line that holds nothing else, but for words such as `nodes`."""
    if any(len(cell) > 1 and cell.startswith("0") for cell in row.cells[:_MOST_FIGURES]):
        return []
    words = _FIGURE.findall(_LABEL.sub(" ", " ".join(row.cells[: 3 * _MOST_FIGURES])))
    return whole_numbers(words) if len(words) <= _MOST_FIGURES else []


def agreeing(lines: list[Row], rows: Rows, *, announced: bool = False) -> Counted | None:
    """`rows` stand below `lines`. An `announced` number of nodes need only be large enough."""
    claimed = [figure for line in lines for figure in figures(line)]
    if not rows:
        return None
    if found := _with_node_list(claimed, rows):
        return found
    if len(claimed) > 1:
        return _with_two(claimed, rows, len(lines))
    (count,) = claimed
    as_nodes = Counted(rows, _took(1, "the number of nodes"), count)
    for names in name_sets(rows):
        highest = max(whole_numbers(list(names)), default=0) + ("0" in names)
        if count == len(names) or (count == highest and count != len(rows)):
            return as_nodes
    if count == len(rows):
        return Counted(rows, _took(1, "the number of edges"))
    return as_nodes if announced and _fit(count, rows) else None


def could_be_edge(row: Row) -> bool:
    return len(row.cells) > 1 and not _LABEL.search(" ".join(row.cells))


def could_promise(claimed: list[int], rows: Rows, *, fully: bool = False) -> bool:
    """Whether the first figure bounds the nodes, and the second is none of them."""
    nodes, edges = claimed[:2]
    if max(whole_numbers(list(rows.between(0, 100).names())), default=0) > nodes + edges:
        return False
    return any(
        len(names) <= nodes
        and str(edges) not in names
        and max(whole_numbers(list(names)), default=0) <= nodes
        and (not fully or nodes <= 2 * len(names))
        for names in name_sets(rows)
    )


def name_sets(rows: Rows) -> list[set[str]]:
    """The nodes if they come first, and if an edge's id does."""
    has_id = len(rows.cells[-1]) > 2 and len(set(rows.column(0))) == len(rows)
    return [rows.names(start) for start in range(1 + has_id)]


def _with_two(claimed: list[int], rows: Rows, lines: int) -> Counted | None:
    notes = _took(lines, "the numbers of nodes and edges")
    # First may come the number of test cases, or a matrix's rows before its columns.
    has_lead = lines > 1 or claimed[0] == claimed[1]
    for nodes, edges in pairwise(claimed[: 2 + has_lead]):
        is_doubled = 2 * edges == len(rows) and _lists_both_ways(rows)
        if (edges == len(rows) or is_doubled) and _fit(nodes, rows):
            return Counted(rows, notes, nodes)
    edges, nodes = claimed[:2]
    is_no_edge = len(claimed) == 2 and (len(rows.cells[-1]) > 2 or edges > nodes + 1)
    if is_no_edge and edges == len(rows) > nodes == len(rows.names()):
        return Counted(rows, notes, nodes)
    return None


def _with_node_list(claimed: list[int], rows: Rows) -> Counted | None:
    """A line for each node, such as its coordinates, may stand between counts and edges."""
    nodes = claimed[0]
    if not 0 < nodes < len(rows) or len(rows) in claimed[1:]:
        return None
    start = nodes + (len(rows.cells[nodes]) == 1)
    counts = claimed[1:2] or figures(rows[nodes])[: start - nodes]
    if counts != [len(rows) - start]:
        return None
    block, edges = rows.between(0, nodes), rows.between(start)
    listed: dict[Hashable, Attributes] = {cells[0]: {"pos": cells[1:3]} for cells in block.cells}
    notes = _took(1, "the counts") + note("node-list", nodes, "line", "Took {} for the nodes.")
    if len(listed) == nodes and edges.names() <= listed.keys():
        return Counted(edges, notes, nodes, listed)
    if block.widths().isdisjoint(edges.widths()) and edges and _fit(nodes, edges):
        return Counted(edges, notes, nodes)
    return None


def _fit(nodes: int, rows: Rows) -> bool:
    """Whether the rows name that many nodes at most, or have that as their highest number."""
    return any(
        len(names) <= nodes + ("0" in names and str(nodes) in names) for names in name_sets(rows)
    )


def _lists_both_ways(rows: Rows) -> bool:
    ends = {cells[:2] for cells in rows.cells}
    return all(pair[::-1] in ends for pair in ends)


def _took(lines: int, what: str) -> list[Note]:
    return note("header", lines, "line", f"Took {{}} for {what}.")
