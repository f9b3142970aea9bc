"""Edge lists: SNAP, KONECT, Gephi, networkx, and whatever a spreadsheet saves."""

import re

from congest_actors.graphs.attributes import WEIGHT_NAMES
from congest_actors.graphs.edge_lists import building
from congest_actors.graphs.edge_lists.choice import Choice
from congest_actors.graphs.edge_lists.columns import Pair
from congest_actors.graphs.edge_lists.ends import Ends, NoEdges
from congest_actors.graphs.edge_lists.spellings import reconcile
from congest_actors.graphs.edge_lists.strays import check_lists, check_strays
from congest_actors.graphs.edge_lists.top import find_edges
from congest_actors.graphs.locating import fault
from congest_actors.graphs.names import listed
from congest_actors.graphs.readers.numbered import check_promise
from congest_actors.graphs.records import Draft, note
from congest_actors.graphs.tables.headings import ENDS, check_width, named_pairs
from congest_actors.graphs.tables.rows import Row, Rows, Table
from congest_actors.model.graph import Note

_STATED_SIZE = re.compile(
    r"^(?:[#%] *(?:nodes|vertices):? *\d+,? +edges:? *"  # SNAP
    r"|[#%] *\d+ (?:nodes|vertices),? (?=\d+ edges\W*$)"
    r"|\A% *(?:sym|asym|bip)\b.*\n% *(?=\d+(?:\s+\d+\s+\d+)? *$))(\d{1,30})\b",  # KONECT
    re.IGNORECASE | re.MULTILINE,
)
_STATED_KIND = re.compile(r"\s*(?:# *(?=(?:un)?directed)|% *(?=a?sym\b|bip\b))(\w+)", re.IGNORECASE)
_OF_A_TAIL = re.compile("from|source|src|origin", re.IGNORECASE)
_DIRECTIONS = {"directed": True, "asym": True, "undirected": False, "sym": False, "bip": False}


def read_edge_list(
    table: Table, choice: Choice | None = None, counted: bool | None = None
) -> Draft:
    """`counted` says whether the numbers of nodes and edges come first, if the user has."""
    header, body = find_edges(table, choice, counted)
    if not (rows := body.rows):
        raise NoEdges("the file has no edges")
    # Some files list each edge in both directions, so only too few is wrong.
    if (size := _STATED_SIZE.search(table.comments)) and len(rows) < int(size[1]):
        check_promise(int(size[1]), len(rows), "edge")
    kind = stated[1].lower() if (stated := _STATED_KIND.match(table.comments)) else ""
    draft = Draft(semicolons=table.semicolons, notes=[*table.notes, *body.notes])
    if not (header or choice or body.nodes):
        check_lists(rows)
    if not header and (narrowest := min(rows.widths)) > 1 and max(rows.widths) > 3:
        check_width(rows, next(row for row in rows if len(row.cells) == narrowest))

    width = max(*rows.widths, len(header.cells) if header else 2)
    if choice:
        tail, head, *chosen = choice.find(header, width)
        ends, weight = (tail, head), next(iter(chosen), None)
    elif not header and kind in ("sym", "asym", "bip"):
        ends, weight = (0, 1), 2
    else:
        rows = building.with_points(header, rows)
        ends, weight = _infer_columns(rows, header, draft.notes)
        tails = [bool(header and _OF_A_TAIL.search(header.cell(at))) for at in ends]
        draft.backwards = tails == [False, True]
    headings = _headings(header, width, ends, weight)
    if weight is not None and (choice or header):
        draft.weight = headings[weight]
    elif weight == 2:
        sentence = "Named the third column 'weight', and {} 'column4' onwards."
        draft.notes += note("columns", max(0, width - 3), "further column", sentence)

    edges = draft.edges = building.to_edges(rows, ends, headings, is_bipartite=kind == "bip")
    kinds = table.arrows and list(map(table.arrows.get, rows.lines))
    kinds = kinds or edges.values("Type") or edges.values("type")
    usual = _DIRECTIONS.get(kind)
    edges.directed = [_DIRECTIONS.get(str(k).lower(), usual) for k in kinds] or [usual] * len(rows)
    if kind == "bip":
        sentence = "Named {} L1, L2, … and R1, R2, …, since the two columns number different ones."
        draft.notes += note("bipartite", len(edges.ends), "node", sentence)
    if not choice:
        check_strays(rows, ends, edges.ends)
    draft.notes += reconcile(edges)
    building.add_counted_nodes(draft, body)
    building.add_labels(draft, header, ends)
    return draft


def _infer_columns(rows: Rows, header: Row | None, notes: list[Note]) -> tuple[Pair, int | None]:
    """The nodes' columns, and the weight's unless its heading is a usual one."""
    table = Ends(rows, header)
    ends = table.find()
    if header:
        if named_pairs(header, ENDS) != [ends]:
            sentence = f"Took {{}} for a header, with the nodes in {table.describe(ends)}."
            notes += note("header", 1, "line", sentence)
        return ends, 2 if header.cells[2:] in (("w",), ("W",), ("wt",)) and 2 not in ends else None
    if ends == (0, 1):
        if table.columns.counts_up(0) and table.columns.number_a_network((1, 2)):
            sentence = "Took the first of {} for a node; if it numbers the edges, give --columns."
            notes += note("node-columns", len(rows.cells[-1]), "column", sentence)
        return ends, 2
    weight = table.weight_beside(ends)
    weights = "" if weight is None else f", and column {weight + 1} for the weights"
    notes += note("node-columns", 2, "node", f"Took {table.describe(ends)} for the {{}}{weights}.")
    return ends, weight


def _headings(header: Row | None, width: int, ends: Pair, weight: int | None) -> dict[int, str]:
    """The name of each column that is an attribute."""
    others = [at for at in range(width) if at not in ends]
    if not header:
        return {at: "weight" if at == weight else f"column{at + 1}" for at in others}
    headings = {at: header.cell(at) for at in others if header.cell(at)}
    if weight is not None:
        name = header.cell(weight)
        name = name if name not in ("", "unit", "geo") else "weight"
        return {at: other for at, other in headings.items() if other != name} | {weight: name}
    weights = [name.lower() for name in headings.values() if name.lower() in WEIGHT_NAMES]
    if len(set(weights)) < len(weights):
        problem = f"a weight column is repeated: {listed(weights)}; --columns picks one by number"
        raise fault(header.line, problem)
    return headings
