"""Node-link JSON, as networkx, D3 and TopoHub write it."""

import json
import re
from collections.abc import Sequence
from typing import Any

from congest_actors.errors import InputError
from congest_actors.graphs.limits import MAX_NESTING
from congest_actors.graphs.locating import fault, unsupported
from congest_actors.graphs.readers.tagged import (
    ENDS,
    add_edge,
    add_node,
    check_nesting,
    map_attributes,
    without_ends,
)
from congest_actors.graphs.records import Draft

_SOURCE_KEY = re.compile(r'\n|"source"\s*:')
# A JSON escape can spell half of a surrogate pair, which no output could encode.
_HALF_PAIR = re.compile(
    r"(\\\\|\\ud[89ab]..\\ud[c-f]..)|\\ud[89a-f][0-9a-f]{2}", re.IGNORECASE | re.ASCII
)
_OTHER_KINDS = {
    "features": "GeoJSON",
    "elements": "Cytoscape JSON",
    "adjacency": "adjacency JSON",
}


def read_node_link(text: str) -> Draft:
    document = _parse(text)
    if not isinstance(document, dict):
        raise unsupported("JSON without 'nodes' and 'links' or 'edges'")
    if "links" not in document and "edges" not in document:
        kinds = [kind for key, kind in _OTHER_KINDS.items() if key in document]
        raise unsupported(kinds[0] if kinds else "JSON without 'links' or 'edges'")
    nodes = _objects(document, "nodes")
    edges = _objects(document, "links" if document.get("links") else "edges")

    draft = Draft(attributes=map_attributes(document.get("graph")))
    for node, name in zip(nodes, _ids(nodes, edges), strict=True):
        add_node(draft, name, node, None)
    by_position = dict(enumerate(draft.nodes)) if _ends_are_positions(edges, draft) else {}
    directed = document.get("directed") is True
    for edge, line in zip(edges, _lines_of_edges(text, len(edges)), strict=True):
        ends = {end: by_position[edge[end]] for end in ENDS} if by_position else edge
        add_edge(draft, ends, without_ends(edge), line, directed)
    return draft


def _parse(text: str) -> Any:
    try:
        document = json.loads(_HALF_PAIR.sub(lambda escape: escape[1] or "\ufffd", text))
    except json.JSONDecodeError as error:
        raise fault(error.lineno, f"the JSON is malformed or cut short ({error.msg})") from None
    except ValueError:
        raise InputError("the JSON holds a number with too many digits") from None
    except RecursionError:
        check_nesting(MAX_NESTING + 1, None)
    level, depth = [document], 0
    while level := [value for value in level if isinstance(value, dict | list)]:
        depth += 1
        check_nesting(depth, None)
        level = [
            item
            for value in level
            for item in (value.values() if isinstance(value, dict) else value)
        ]
    return document


def _objects(document: dict[str, Any], key: str) -> list[dict[str, Any]]:
    objects = document.get(key, [])
    if not isinstance(objects, list) or not all(isinstance(item, dict) for item in objects):
        raise InputError(f"expected '{key}' to be a list of objects")
    return objects


def _ids(nodes: list[dict[str, Any]], edges: list[dict[str, Any]]) -> Sequence[Any]:
    """D3's nodes may lack an id: its links then go by name, or by position in the list."""
    if any("id" in node for node in nodes):
        return [node.get("id") for node in nodes]
    if any(isinstance(edge.get("source"), str) for edge in edges):
        return [node.get("key", node.get("name")) for node in nodes]
    return range(len(nodes))


def _ends_are_positions(edges: list[dict[str, Any]], draft: Draft) -> bool:
    ends = (edge.get(end) for edge in edges for end in ENDS)
    return all(
        type(end) is int and 0 <= end < len(draft.nodes) and str(end) not in draft.nodes
        for end in ends
    )


def _lines_of_edges(text: str, edges: int) -> Sequence[int | None]:
    """`json` keeps no positions, so go by the "source" keys, where each edge has just one."""
    line, lines = 1, []
    for match in _SOURCE_KEY.finditer(text):
        if match[0] != "\n":
            lines.append(line)
        line += match[0].count("\n")
    return lines if len(lines) == edges else [None] * edges
