"""From rows whose columns are known, to edges and nodes."""

import re
from itertools import chain

from congest_actors.graphs.edge_lists.columns import Pair
from congest_actors.graphs.edge_lists.counts import Body
from congest_actors.graphs.edge_lists.dicts import parse_dict
from congest_actors.graphs.limits import check_mentioned
from congest_actors.graphs.locating import fault
from congest_actors.graphs.names import listed
from congest_actors.graphs.records import Attributes, Draft, Edges, note
from congest_actors.graphs.tables.headings import ENDS, key, named_pairs
from congest_actors.graphs.tables.rows import Row, Rows

# Beyond this many gaps for each cell, columns would take more room than the file justifies.
_MOST_GAPS = 4
_AXES = r"(?<![a-z])(x|lon|lng|long|longitude)(?![a-z])", r"(?<![a-z])(y|lat|latitude)(?![a-z])"


def with_points(header: Row | None, rows: Rows) -> Rows:
    """Under `x1,y1,x2,y2` or the like, each point becomes one cell, so that it can be a node."""
    cells = header.cells if header and not named_pairs(header, ENDS) else ()
    xs, ys = (
        [at for at, cell in enumerate(cells) if re.search(axis, cell.lower())] for axis in _AXES
    )
    if not len(xs) == len(ys) == 2:
        return rows
    columns = list(map(rows.column, range(len(cells))))
    for x, y in zip(xs, ys, strict=True):
        points = zip(columns[x], columns[y], strict=True)
        columns[x] = [f"({a}, {b})" if a and b else "" for a, b in points]
        columns[y] = [""] * len(rows)
    return Rows(rows.lines, list(zip(*columns, strict=True)))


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

    has_dicts = max(rows.widths) == 3 and 2 in headings and "{" in "".join(rows.column(2))
    if has_dicts or len(headings) * len(rows) > _MOST_GAPS * sum(map(len, rows.cells)):
        edges.records = [_record(row, headings) for row in rows]
    else:
        edges.columns = {name: rows.column(at) for at, name in headings.items()}
    return edges


def add_counted_nodes(draft: Draft, body: Body) -> None:
    """Also those that no edge mentions, if their numbers are plain."""
    names, draft.nodes = draft.edges.ends, dict(body.listed)
    if body.listed or (missing := body.nodes - len(names)) <= 0:
        return
    check_mentioned(body.nodes, len(names))
    start = int("0" not in names)
    every = dict.fromkeys([*names, *map(str, range(start, start + body.nodes))])
    sentence = "Left out {} that no edge names."
    if len(every) == body.nodes:
        draft.nodes = {name: {} for name in every}
        sentence = f"Added {{}} without edges, numbering the nodes from {start}."
    draft.notes += note("isolated", missing, "node", sentence)


def add_labels(draft: Draft, header: Row | None, ends: Pair) -> None:
    """Beside the nodes of `from_id`, a column `from_name` has their labels."""
    edges = draft.edges
    names = {key(name): name for name in edges.columns if name.lower().endswith("name")}
    if header and all(key(header.cell(at)) in names for at in ends):
        labels = (edges.values(names[key(header.cell(at))]) for at in ends)
        for tail, head, *both in zip(edges.tails, edges.heads, *labels, strict=True):
            for node, label in zip((tail, head), both, strict=True):
                draft.nodes[node] = {**draft.nodes.get(node, {}), "label": label or None}


def _record(row: Row, headings: dict[int, str]) -> Attributes:
    if len(row.cells) == 3 and row.cells[2].startswith("{"):
        return parse_dict(row.cells[2], row.line)
    return {headings[at]: cell for at, cell in enumerate(row.cells) if at in headings}
