"""Cytoscape's SIF: on each line a node, a kind of edge, and the nodes that such edges lead to."""

from congest_actors.graphs.locating import fault
from congest_actors.graphs.names import listed
from congest_actors.graphs.records import Draft, Edge, is_missing, note
from congest_actors.graphs.tables.headings import ENDS, named_pairs
from congest_actors.graphs.tables.numerals import is_numeral
from congest_actors.graphs.tables.rows import Table

_SAMPLED_ROWS = 5000


def read_sif(table: Table) -> Draft:
    draft = Draft(notes=list(table.notes))
    for line, (tail, *rest) in table.rows:
        if len(rest) == 1 or not all([tail, *rest]):
            raise fault(line, f"expected 'NODE KIND NODE ...', found {listed([tail, *rest])}")
        draft.nodes.update({name: {} for name in [tail, *rest[1:]]})
        for head in rest[1:]:
            draft.edges.append(Edge(tail, head, {"interaction": rest[0]}, line, None))
    sentence = "Read {} as SIF: a node, the kind of edge, then other nodes."
    draft.notes += note("sif", len(table.rows), "line", sentence)
    return draft


def resembles_sif(table: Table, *, named_so: bool) -> bool:
    """Whether the second column has words that are no nodes, between columns that share theirs."""
    rows = table.rows.between(0, _SAMPLED_ROWS)
    edges = [cells for cells in rows.cells if len(cells) > 1]
    kinds = {cells[1] for cells in edges}
    if not edges or 2 in rows.widths or any(map(is_numeral, kinds)):
        return False
    tails = {cells[0] for cells in edges}
    heads = {cell for cells in edges for cell in cells[2:]}
    if named_pairs(rows[0], ENDS) or not kinds.isdisjoint(tails | heads):
        return False
    if named_so:
        return True
    # Further columns of equal number are attributes, and a first line of its own is a header.
    has_header = {*edges[0]}.isdisjoint(cell for cells in edges[1:] for cell in cells)
    if has_header or (len(rows.widths) == 1 and len(edges[0]) > 3) or any(map(is_missing, heads)):
        return False
    if all(map(is_numeral, heads)):
        return (
            len(kinds) < 4 and 2 * len(kinds) <= len(edges) and 2 * len(tails & heads) >= len(tails)
        )
    return not any(map(is_numeral, heads)) and (
        not tails.isdisjoint(heads) or len(kinds) == len(tails) == 1 < len(heads)
    )
