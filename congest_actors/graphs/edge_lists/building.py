"""From rows whose columns are known, to edges and labels."""

from collections.abc import Hashable
from itertools import chain

from congest_actors.graphs.edge_lists.dicts import parse_dict
from congest_actors.graphs.edge_lists.evidence import Pair
from congest_actors.graphs.locating import fault
from congest_actors.graphs.names import listed
from congest_actors.graphs.records import Attributes, Edges
from congest_actors.graphs.tables.headings import key
from congest_actors.graphs.tables.rows import Row, Rows

# Beyond this many gaps for each cell, columns would take more room than the file justifies.
_MOST_GAPS = 4


def to_edges(rows: Rows, ends: Pair, headings: dict[int, str], *, is_bipartite: bool) -> Edges:
    tails, heads = map(rows.column, ends)
    if not (all(tails) and all(heads)):
        row = next(row for row in rows if not all(map(row.cell, ends)))
        raise fault(row.line, f"an edge needs two nodes, but found {listed(row.cells)}")
    if is_bipartite:
        tails, heads = [f"L{name}" for name in tails], [f"R{name}" for name in heads]
    # One string for each node saves memory, and later look-ups compare by identity.
    names: dict[str, str] = {}
    mentions = list(chain.from_iterable(zip(tails, heads, strict=True)))
    mentions = list(map(names.setdefault, mentions, mentions))
    edges = Edges(mentions[::2], mentions[1::2], rows.lines, ends=list(names))

    has_dicts = max(rows.widths()) == 3 and 2 in headings and "{" in "".join(rows.column(2))
    if has_dicts or len(headings) * len(rows) > _MOST_GAPS * sum(map(len, rows.cells)):
        edges.records = [_record(row, headings) for row in rows]
    else:
        edges.columns = {name: rows.column(at) for at, name in headings.items()}
    kinds = edges.values("Type")
    edges.directed = [kind == "Directed" for kind in kinds] or [False] * len(rows)
    return edges


def with_labels(
    nodes: dict[Hashable, Attributes], edges: Edges, header: Row | None, ends: Pair
) -> dict[Hashable, Attributes]:
    """Beside the nodes of `from_id`, a column `from_name` has their labels."""
    names = {key(name): name for name in edges.columns if name.lower().endswith("name")}
    keys = [key(header.cell(at)) for at in ends] if header else []
    if not keys or not names.keys() >= set(keys):
        return nodes
    tail_labels, head_labels = (edges.values(names[end]) for end in keys)
    labelled: dict[Hashable, Attributes] = {}
    for tail, head, *labels in zip(edges.tails, edges.heads, tail_labels, head_labels, strict=True):
        for node, label in zip((tail, head), labels, strict=True):
            labelled[node] = {**nodes.get(node, {}), "label": label or None}
    return nodes | labelled


def _record(row: Row, headings: dict[int, str]) -> Attributes:
    if len(row.cells) == 3 and row.cells[2].startswith("{"):
        return parse_dict(row.cells[2], row.line)
    return {headings[at]: cell for at, cell in enumerate(row.cells) if at in headings}
