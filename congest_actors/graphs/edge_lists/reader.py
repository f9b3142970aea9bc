"""Edge lists: SNAP, KONECT, Gephi, networkx, and whatever a spreadsheet saves."""

import re
from collections.abc import Hashable
from itertools import chain

from congest_actors.errors import InputError
from congest_actors.graphs.attributes import WEIGHT_NAMES
from congest_actors.graphs.edge_lists import strays
from congest_actors.graphs.edge_lists.choice import Choice
from congest_actors.graphs.edge_lists.counts import Counted
from congest_actors.graphs.edge_lists.dicts import parse_dict
from congest_actors.graphs.edge_lists.evidence import Pair
from congest_actors.graphs.edge_lists.node_columns import describe, find_ends
from congest_actors.graphs.edge_lists.top import find_edges
from congest_actors.graphs.locating import fault
from congest_actors.graphs.names import listed
from congest_actors.graphs.readers.numbered import check_promise
from congest_actors.graphs.records import Attributes, Draft, Edges, note
from congest_actors.graphs.tables.headings import ENDS, is_numeric, key, too_wide
from congest_actors.graphs.tables.rows import Row, Rows, Table
from congest_actors.model.loaded import Note

_STATED_SIZE = re.compile(
    r"[#%] *(?:(?:nodes|vertices):? *\d+,? +edges:? *|\d+ (?:nodes|vertices),? (?=\d+ edges\W*$))"
    r"(\d{1,30})\b",
    re.IGNORECASE,
)
_KONECT_KIND = re.compile(r"% *(sym|asym|bip)\b", re.IGNORECASE)
_KONECT_SIZE = re.compile(r"% *(\d{1,30})(?:\s+\d+\s+\d+)?\s*")
_SAYS_DIRECTED = re.compile(r"\s*(# *Directed|% *asym)")
# Beyond this many gaps for each cell, columns would take more room than the file justifies.
_MOST_GAPS = 4


def read_edge_list(table: Table, choice: Choice | None = None, *, counted: bool = False) -> Draft:
    """`counted` says that the numbers of nodes and edges come first."""
    konect = _KONECT_KIND.match(table.comments[0]) if table.comments else None
    if konect and not choice:
        # KONECT fixes its columns, and keeps its counts in a comment.
        header, body, ends, weight = None, Counted(table.rows), (0, 1), 2
        notes: list[Note] = []
    else:
        header, body, notes = find_edges(table, choice, counted=counted)
    rows = body.rows
    if not rows:
        raise InputError("the file has no edges")
    _check_comments(table.comments, len(rows), is_konect=bool(konect))
    draft = Draft(semicolons=table.semicolons, notes=[*table.notes, *notes, *body.notes])
    width = max(*rows.widths(), len(header.cells) if header else 2)
    if not header:
        _check_ragged(rows)
    if choice:
        tail, head, *chosen = choice.find(header, width)
        ends, weight = (tail, head), chosen[0] if chosen else -1
    elif not konect:
        ends = find_ends(rows, header) if width > 2 or header else (0, 1)
        weight = -1 if header else _weight_after(ends, rows, width)
        draft.notes += _inferred(ends, weight, header)
        if not header:
            strays.check_node_list(rows)
            draft.notes += strays.doubt_first_row(rows, ends)
            draft.notes += strays.doubt_first_column(rows) if ends == (0, 1) else []

    headings = _headings(header, width, ends, weight, draft.notes, is_chosen=bool(choice))
    draft.weight = headings[weight] if choice and weight >= 0 else None
    is_bipartite = konect is not None and konect[1].lower() == "bip"
    draft.edges, names = _edges(rows, ends, headings, is_bipartite=is_bipartite)
    if table.comments and _SAYS_DIRECTED.match(table.comments[0]):
        draft.edges.directed = [True] * len(rows)
    if is_bipartite:
        sentence = "Named {} L1, L2, … and R1, R2, …, since the two columns number different ones."
        draft.notes += note("bipartite", len(names), "node", sentence)
    if not choice:
        strays.check_last_row(rows, ends, names)
    draft.nodes, isolated = body.all_nodes(names)
    draft.nodes = _labelled(draft.nodes, draft.edges, header, ends)
    draft.notes += isolated + strays.lookalikes(names)
    return draft


def _check_comments(comments: list[str], edges: int, *, is_konect: bool) -> None:
    """Some files list each edge in both directions, so only too few is wrong."""
    promises = [_STATED_SIZE.match(comment) for comment in comments]
    promises += [_KONECT_SIZE.fullmatch(comment) for comment in comments[1:2] if is_konect]
    promise = next(filter(None, promises), None)
    if promise and edges < int(promise[1]):
        check_promise(int(promise[1]), edges, "edge")


def _check_ragged(rows: Rows) -> None:
    """Without a header, only the weight may be missing."""
    narrowest, widest = min(widths := rows.widths()), max(widths)
    if widest > max(3, narrowest) and narrowest > 1:
        wide, narrow = (
            next(row for row in rows if len(row.cells) == width) for width in (widest, narrowest)
        )
        raise too_wide(wide, narrow)


def _weight_after(ends: Pair, rows: Rows, width: int) -> int:
    """Without a header: the column after the nodes, or else numbers that stand apart from an id."""
    if ends == (0, 1):
        return 2
    sample = rows.between(0, 100)
    for at in (ends[1] + 1, *range(1, ends[1])):
        if at not in ends and is_numeric(sample.column(at)):
            return at
    return -1


def _inferred(ends: Pair, weight: int, header: Row | None) -> list[Note]:
    if header:
        named = [at for at in range(len(header.cells)) if key(header.cells[at]) in chain(*ENDS)]
        if sorted(ends) == named:
            return []
        sentence = f"Took {{}} for a header, with the nodes in {describe(ends, header)}."
        return note("header", 1, "line", sentence)
    if ends == (0, 1):
        return []
    weights = f", and {describe([weight], None)} for the weights" if weight >= 0 else ""
    return [Note("node-columns", 2, f"Took {describe(ends, None)} for the 2 nodes{weights}.")]


def _headings(
    header: Row | None, width: int, ends: Pair, weight: int, notes: list[Note], *, is_chosen: bool
) -> dict[int, str]:
    """The name of each column that is an attribute."""
    others = [at for at in range(width) if at not in ends]
    if not header:
        if not is_chosen and weight == 2:
            sentence = "Named the third column 'weight', and {} 'column4' onwards."
            notes += note("columns", max(0, width - 3), "further column", sentence)
        return {at: "weight" if at == weight else f"column{at + 1}" for at in others}
    headings = {at: header.cell(at) for at in others if header.cell(at)}
    if weight >= 0:
        name = header.cell(weight)
        name = name if name not in ("", "unit", "geo") else "weight"
        return {at: other for at, other in headings.items() if other != name} | {weight: name}
    weights = [name.lower() for name in headings.values() if name.lower() in WEIGHT_NAMES]
    if len(set(weights)) < len(weights):
        problem = f"a weight column is repeated: {listed(weights)}; --columns picks one by number"
        raise fault(header.line, problem)
    return headings


def _edges(
    rows: Rows, ends: Pair, headings: dict[int, str], *, is_bipartite: bool
) -> tuple[Edges, list[str]]:
    """The edges, and the nodes in the order of their first mention."""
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
    edges = Edges(mentions[::2], mentions[1::2], rows.lines)

    has_dicts = max(rows.widths()) == 3 and 2 in headings and "{" in "".join(rows.column(2))
    if has_dicts or len(headings) * len(rows) > _MOST_GAPS * sum(map(len, rows.cells)):
        edges.records = [_record(row, headings) for row in rows]
    else:
        edges.columns = {name: rows.column(at) for at, name in headings.items()}
    kinds = edges.values("Type")
    edges.directed = [kind == "Directed" for kind in kinds] or [False] * len(rows)
    return edges, list(names)


def _labelled(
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
