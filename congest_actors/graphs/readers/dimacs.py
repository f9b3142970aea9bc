"""DIMACS challenge files: shortest paths (`p sp`), minimum-cost flow (`p min`), and `p edge`."""

from congest_actors.errors import InputError
from congest_actors.graphs.locating import fault, located, unsupported
from congest_actors.graphs.names import quoted
from congest_actors.graphs.readers.numbered import Header
from congest_actors.graphs.records import Draft, Edge, note
from congest_actors.graphs.tables.numerals import to_number
from congest_actors.graphs.text import numbered_fields
from congest_actors.model.graph import Number

# For each problem: the letter that starts an edge, and what follows the edge's two ends.
_EDGE_LINES = {
    "sp": ("a", ["weight"]),
    "min": ("a", ["lower", "capacity", "cost"]),
    "edge": ("e", []),
    "col": ("e", []),
}


def read_dimacs(text: str) -> Draft:
    rows = numbered_fields(text, comment=("c", "#", "%"))
    line, fields = next(rows, (0, []))
    if len(fields) > 1 and fields[0] == "p" and fields[1] not in _EDGE_LINES:
        raise unsupported(f"a DIMACS problem of the kind {quoted(fields[1])}")
    if len(fields) != 4 or fields[0] != "p":
        raise fault(line, "expected a DIMACS problem line, such as 'p sp NODES ARCS'")
    problem = fields[1]
    header = Header.parse(fields[2], fields[3], line)
    letter, columns = _EDGE_LINES[problem]

    edges = []
    node_lines = 0
    demands: dict[str, Number] = {}
    for line, (kind, *fields) in rows:
        if kind == letter and len(fields) - 2 in (len(columns), len(columns) or 1):
            tail, head = header.node(fields[0], line), header.node(fields[1], line)
            values = dict(zip(columns or ["weight"], fields[2:], strict=False))
            edges.append(Edge(tail, head, values, line, directed=letter == "a"))
        elif kind == "n" and problem == "min" and len(fields) == 2:
            node = header.node(fields[0], line)
            with located(f"line {line}"):
                if node in demands:
                    raise InputError(f"node {node} has a second supply")
                demands[node] = -to_number(fields[1])
        elif kind == "n" and problem != "min" and fields:
            header.node(fields[0], line)
            node_lines += 1
        else:
            shape = " ".join([letter, "FROM", "TO", *map(str.upper, columns)])
            raise fault(line, f"expected '{shape}', found {quoted(' '.join([kind, *fields]))}")

    draft = header.draft(edges)
    draft.notes += note("node-weights", node_lines, "node", "Ignored the weights of {}.")
    if problem == "min":
        draft.demands = demands
        draft.notes += note("capacities", len(edges), "arc", "Ignored the flow bounds of {}.")
    return draft
