"""Matrix Market coordinate files, read as adjacency matrices."""

from congest_actors.graphs.locating import fault, unsupported
from congest_actors.graphs.names import quoted
from congest_actors.graphs.readers.numbered import Header
from congest_actors.graphs.records import Draft, Edge
from congest_actors.graphs.tables.numerals import to_count
from congest_actors.graphs.text import numbered_fields


def read_matrix_market(text: str) -> Draft:
    banner = text.lstrip().partition("\n")[0].lower().split()
    for word, kind in ("array", "dense"), ("complex", "complex"):
        if word in banner:
            raise unsupported(f"a {kind} Matrix Market file")
    rows = numbered_fields(text, comment="%")
    line, sizes = next(rows, (0, []))
    if len(sizes) != 3:
        raise fault(line, "expected a Matrix Market size line, 'ROWS COLUMNS ENTRIES'")
    header = Header.parse(sizes[0], sizes[2], line)
    if to_count(sizes[1], line) != header.nodes:
        raise fault(line, f"a network's matrix is square, but this is {sizes[0]} by {sizes[1]}")

    directed = "general" in banner
    shape = "ROW COLUMN" if "pattern" in banner else "ROW COLUMN VALUE"
    edges = []
    for line, fields in rows:
        if not len(shape.split()) <= len(fields) <= 3:
            raise fault(line, f"expected '{shape}', found {quoted(' '.join(fields))}")
        tail, head = header.node(fields[0], line), header.node(fields[1], line)
        values = {"weight": fields[2]} if fields[2:] else {}
        edges.append(Edge(tail, head, values, line, directed))
    draft = header.draft(edges)
    if "skew-symmetric" in banner:
        draft.unweighable = "in a skew-symmetric matrix each entry stands for a negative one too"
    return draft
