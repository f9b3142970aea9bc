"""Edge lists: SNAP, KONECT, Gephi, networkx, and whatever a spreadsheet saves."""

import re
from itertools import chain

from congest_actors.errors import InputError
from congest_actors.graphs.attributes import WEIGHT_NAMES
from congest_actors.graphs.edge_lists import strays
from congest_actors.graphs.edge_lists.building import to_edges, with_labels
from congest_actors.graphs.edge_lists.choice import Choice
from congest_actors.graphs.edge_lists.columns import describe
from congest_actors.graphs.edge_lists.evidence import Pair
from congest_actors.graphs.edge_lists.node_columns import find_ends
from congest_actors.graphs.edge_lists.spellings import reconcile
from congest_actors.graphs.edge_lists.top import find_edges
from congest_actors.graphs.locating import fault
from congest_actors.graphs.names import listed
from congest_actors.graphs.readers.numbered import check_promise
from congest_actors.graphs.records import Draft, note
from congest_actors.graphs.tables.headings import ENDS, is_numeric, key, too_wide
from congest_actors.graphs.tables.rows import Row, Rows, Table
from congest_actors.model.graph import Note

_STATED_SIZE = re.compile(
    r"[#%] *(?:(?:nodes|vertices):? *\d+,? +edges:? *|\d+ (?:nodes|vertices),? (?=\d+ edges\W*$))"
    r"(\d{1,30})\b",
    re.IGNORECASE,
)
_KONECT_KIND = re.compile(r"% *(sym|asym|bip)\b", re.IGNORECASE)
_KONECT_SIZE = re.compile(r"% *(\d{1,30})(?:\s+\d+\s+\d+)?\s*")
_SAYS_DIRECTED = re.compile(r"\s*(# *Directed|% *asym)")


def read_edge_list(table: Table, choice: Choice | None = None, *, counted: bool = False) -> Draft:
    """`counted` says that the numbers of nodes and edges come first."""
    first_comment = "".join(table.comments[:1])
    konect = _KONECT_KIND.match(first_comment)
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
        ends, weight = (tail, head), next(iter(chosen), None)
    elif konect and not header:
        ends, weight = (0, 1), 2
    else:
        ends, weight = _infer_columns(rows, header, width, draft.notes, is_counted=body.nodes > 0)
    headings = _headings(header, width, ends, weight)
    if weight is not None and choice:
        draft.weight = headings[weight]
    elif weight == 2:
        sentence = "Named the third column 'weight', and {} 'column4' onwards."
        draft.notes += note("columns", max(0, width - 3), "further column", sentence)

    is_bipartite = konect is not None and konect[1].lower() == "bip"
    draft.edges = to_edges(rows, ends, headings, is_bipartite=is_bipartite)
    if _SAYS_DIRECTED.match(first_comment):
        draft.edges.directed = [True] * len(rows)
    if is_bipartite:
        sentence = "Named {} L1, L2, … and R1, R2, …, since the two columns number different ones."
        draft.notes += note("bipartite", len(draft.edges.ends), "node", sentence)
    if not choice:
        strays.check_last_row(rows, ends, draft.edges.ends)
        strays.check_strangers(rows, ends, draft.edges.ends)
    spelling_notes = reconcile(draft.edges)
    nodes, isolation_notes = body.all_nodes(draft.edges.ends)
    draft.nodes = with_labels(nodes, draft.edges, header, ends)
    draft.notes += isolation_notes + spelling_notes
    return draft


def _infer_columns(
    rows: Rows, header: Row | None, width: int, notes: list[Note], *, is_counted: bool
) -> tuple[Pair, int | None]:
    """The nodes' columns, and the weight's if no heading will name it."""
    ends = find_ends(rows, header) if width > 2 or header else (0, 1)
    if header:
        named = [at for at, heading in enumerate(header.cells) if key(heading) in chain(*ENDS)]
        if sorted(ends) != named:
            sentence = f"Took {{}} for a header, with the nodes in {describe(ends, header)}."
            notes += note("header", 1, "line", sentence)
        return ends, None
    if not is_counted:
        strays.check_node_list(rows)
    notes += strays.doubt_first_row(rows, ends)
    if ends == (0, 1):
        notes += strays.doubt_first_column(rows)
        return ends, 2
    # The weight follows the nodes, or else stands before them but not where an id would.
    sample = rows.between(0, 100)
    places = (at for at in (ends[1] + 1, *range(1, ends[1])) if at not in ends)
    weight = next((at for at in places if is_numeric(sample.column(at))), None)
    weights = "" if weight is None else f", and column {weight + 1} for the weights"
    notes += note("node-columns", 2, "node", f"Took {describe(ends, None)} for the {{}}{weights}.")
    return ends, weight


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
