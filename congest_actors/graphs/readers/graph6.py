"""graph6 and sparse6, in which nauty and the House of Graphs keep a graph on one line."""

import re
from typing import Any

import networkx as nx

from congest_actors.errors import InputError
from congest_actors.graphs.limits import check_mentioned, check_size
from congest_actors.graphs.records import Draft, Edge, Edges, counted

_GRAPH = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*+)")
_FIRST_LINE = re.compile(r"\s*+(\S++)[^\S\n]*+(?:\n|$)")
_BARS = re.compile(r"\w++\|\w++(\|\w++)?")


def read_graph6(text: str) -> Draft:
    line, *others = text.split()
    if not (parts := _parts(line)):
        raise InputError("expected a graph in graph6 or sparse6; the file may be cut short")
    if others:
        graphs = counted(1 + len(others), "graph")
        raise InputError(f"this holds {graphs} in graph6 or sparse6; save the line of one alone")
    is_sparse, nodes, data = parts
    # In graph6 each set bit is an edge. In sparse6 an edge takes a node's number and one more bit.
    bits = sum((code - 63).bit_count() for code in data.encode())
    edges = 6 * len(data) // (nodes.bit_length() + 1) if is_sparse else bits
    check_size(nodes, edges)
    check_mentioned(nodes, 2 * edges)
    decode: Any = nx.from_sparse6_bytes if is_sparse else nx.from_graph6_bytes
    graph = decode(line.encode())
    found = Edges.of(Edge(str(tail), str(head), {}) for tail, head in graph.edges())
    return Draft({str(node): {} for node in range(nodes)}, found)


def resembles_graph6(text: str, *, named_so: bool) -> bool:
    """Whether the first line has just the length that it states, and is no edge such as `D|E`."""
    first = _FIRST_LINE.match(text)
    if not first or named_so or first[1].startswith((">>graph6<<", ">>sparse6<<")):
        return bool(first)
    return not _BARS.fullmatch(first[1]) and all(map(_parts, text.split(maxsplit=9)[:9]))


def _parts(line: str) -> tuple[bool, int, str] | None:
    """Whether it is sparse6, the number of nodes, and the rest."""
    if not (match := _GRAPH.fullmatch(line)):
        return None
    mark, size, data = match.groups()
    digits = size[len(size) // 4 :].encode()
    nodes = sum((code - 63) << 6 * place for place, code in enumerate(reversed(digits)))
    is_whole = mark or len(data) == (nodes * (nodes - 1) // 2 + 5) // 6
    return (bool(mark), nodes, data) if is_whole else None
