"""Pajek networks: vertices, then edges, arcs, their list forms or a matrix.

networkx's reader needs a line for each vertex, and knows no lists.
"""

import re
from collections.abc import Iterator

import attrs

from congest_actors.errors import InputError
from congest_actors.graphs.locating import fault
from congest_actors.graphs.names import quoted
from congest_actors.graphs.readers.numbered import Header, check_promise
from congest_actors.graphs.records import Draft, Edge, counted, note
from congest_actors.graphs.tables.numerals import is_numeral, is_zero, to_count
from congest_actors.graphs.text import numbered_lines

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
# In a project file, each of these is followed by a `*Vertices` of its own.
_ABOUT_VERTICES = ("partition", "vector", "permutation", "cluster", "hierarchy")


@attrs.frozen
class _Section:
    kind: str
    line: int
    arguments: list[str]
    rows: list[tuple[int, list[str]]] = attrs.Factory(list)


def read_pajek(text: str) -> Draft:
    vertices, *sections = _network(text)
    size, *first_mode = vertices.arguments[:2] or [""]
    header = Header.parse(size, "0", vertices.line)
    draft = header.draft(
        [], sum(len(row) for part in (vertices, *sections) for _, row in part.rows)
    )
    draft.implies_one = True
    for line, (number, *fields) in vertices.rows:
        draft.nodes[header.node(number, line)] = dict(
            zip(("label", "x", "y"), fields, strict=False)
        )
    if not sections:
        raise InputError("no *Edges or *Arcs follow the vertices; the file seems to be cut short")
    # networkx puts a vertex without a position at the origin.
    if len({(node.get("x"), node.get("y")) for node in draft.nodes.values()}) == 1:
        for name, node in draft.nodes.items():
            draft.nodes[name] = {"label": node.get("label")}

    for section in sections:
        if section.kind == "matrix":
            rows = to_count(first_mode[0], vertices.line) if first_mode else 0
            edges = _matrix(section, header, rows)
        else:
            edges = _lines(section, header)
        for edge in edges:
            draft.edges.append(edge)
    relations = {section.arguments[0] for section in sections if _names_relation(section)}
    if len(relations) > 1:
        draft.notes += note("relations", len(relations), "relation", "Merged {}.")
    return draft


def _network(text: str) -> list[_Section]:
    """The vertices, and the sections that join them."""
    sections: list[_Section] = []
    for line, content in numbered_lines(text):
        words = [bare or inner for inner, bare in _WORD.findall(content.removeprefix("*"))]
        if content.startswith("*") and words:
            sections.append(_Section(words[0].lower(), line, words[1:]))
        elif sections and words and not content.startswith(("%", "#", "/*")):
            sections[-1].rows.append((line, words))

    network: list[_Section] = []
    previous = ""
    for section in sections:
        if section.kind == "vertices" and previous not in _ABOUT_VERTICES:
            if network:
                raise fault(section.line, "a second network starts here; save each on its own")
            network.append(section)
        elif section.kind in _LINKS and network:
            network.append(section)
        elif section.kind not in ("vertices", "network", "description", *_ABOUT_VERTICES):
            expected = "*Edges, *Arcs, their lists or *Matrix" if network else "*Vertices"
            raise fault(section.line, f"expected {expected}, found {quoted(f'*{section.kind}')}")
        previous = section.kind
    if not network:
        raise InputError("expected a Pajek line '*Vertices NUMBER'")
    return network


def _lines(section: _Section, header: Header) -> Iterator[Edge]:
    directed = section.kind.startswith("arcs")
    is_list = section.kind.endswith("list")
    if len(section.arguments) == 1 and section.arguments[0].isdigit() and not is_list:
        check_promise(to_count(section.arguments[0], section.line), len(section.rows), "edge")
    for line, (first, *rest) in section.rows:
        tail = header.node(first, line)
        if is_list:
            yield from (Edge(tail, header.node(head, line), {}, line, directed) for head in rest)
            continue
        if not rest:
            raise fault(line, f"expected 'FROM TO [WEIGHT]', found {quoted(first)}")
        # How to draw the edge follows as pairs, such as `c Blue`.
        head, *values = rest
        has_weight = len(values) % 2 or (values and is_numeral(values[0]))
        weight = {"weight": values[0]} if has_weight else {}
        yield Edge(tail, header.node(head, line), weight, line, directed)


def _matrix(section: _Section, header: Header, first_mode: int) -> Iterator[Edge]:
    """With two modes, the rows are the first mode's vertices and the columns the others."""
    height, width = first_mode or header.nodes, header.nodes - first_mode
    entries = [(line, entry) for line, row in section.rows for entry in row]
    if len(entries) != height * width:
        raise fault(
            section.line,
            f"expected {counted(height, 'row')} of {width}, but found {len(entries):,} numbers; "
            "the file may be cut short",
        )
    for at, (line, entry) in enumerate(entries):
        if not is_zero(entry):
            tail, head = at // width + 1, at % width + first_mode + 1
            yield Edge(str(tail), str(head), {"weight": entry}, line, not first_mode)


def _names_relation(section: _Section) -> bool:
    return bool(section.arguments) and section.arguments[0].startswith(":")
