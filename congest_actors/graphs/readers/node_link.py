"""Node-link JSON, as networkx, D3, graphology, vis.js and TopoHub write it."""

import json
import re
from collections.abc import Sequence
from typing import Any

from congest_actors.errors import InputError
from congest_actors.graphs.attributes import flattened
from congest_actors.graphs.limits import MAX_NESTING
from congest_actors.graphs.locating import fault, unsupported
from congest_actors.graphs.readers.tagged import (
    ENDS,
    IF_DIRECTED,
    add_edge,
    add_node,
    check_nesting,
    map_attributes,
)
from congest_actors.graphs.records import Draft, Way, note

_END_KEYS = ENDS, ("from", "to"), ("src", "dst"), ("u", "v")
# As the JSON Graph Format, graphology and vis.js mark a single edge.
_WAYS: dict[str, dict[str, Way]] = {
    "directed": IF_DIRECTED,
    "undirected": {"true": "both"},
    "arrows": {"to": "forward", "from": "back", "to, from": "both", "to,from": "both"},
}
_WRAPPERS = "attributes", "data", "properties"
_SOURCE_KEY = re.compile(r'\n|"(?:source|from)"\s*:')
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
    nodes = [_unwrapped(node) for node in _objects(document, "nodes")]
    edges = _objects(document, "links" if document.get("links") else "edges")
    ends, attributes = [], []
    for edge in edges:
        record = _unwrapped(edge)
        keys = next((keys for keys in _END_KEYS if all(key in record for key in keys)), ENDS)
        # After a simulation, D3 has put the nodes themselves in place of their names.
        found = (record.get(key) for key in keys)
        ends.append(
            [end.get("id", end.get("index")) if isinstance(end, dict) else end for end in found]
        )
        attributes.append(flattened({key: record[key] for key in record if key not in keys}))

    draft = Draft(attributes=map_attributes(document.get("graph", document.get("attributes"))))
    mentions = [end for pair in ends for end in pair]
    for node, name in zip(nodes, _ids(nodes, mentions), strict=True):
        add_node(draft, name, node, None)
    meant = _by_position(mentions, draft) or _by_label(mentions, draft)
    draft.ways = _WAYS
    options = document.get("options")
    kind = options.get("type") if isinstance(options, dict) else None
    directed = (
        document.get("directed") is True
        or kind == "directed"
        or (None if kind == "mixed" else False)
    )
    for pair, values, line in zip(ends, attributes, _lines_of_edges(text, len(edges)), strict=True):
        named = dict(zip(ENDS, map(meant.__getitem__, pair) if meant else pair, strict=True))
        add_edge(draft, named, values, line, directed)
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


def _unwrapped(record: dict[str, Any]) -> dict[str, Any]:
    """graphology and others keep what is not the structure in an object of its own."""
    for wrapper in _WRAPPERS:
        if isinstance(inner := record.get(wrapper), dict):
            record = inner | {key: record[key] for key in record if key != wrapper}
    return record


def _ids(nodes: list[dict[str, Any]], mentions: list[Any]) -> Sequence[Any]:
    """D3's nodes may lack an id: its links then go by name, or by position in the list."""
    keys = [node.get("key") for node in nodes]
    if None not in keys and set(map(str, keys)).issuperset(map(str, mentions)):
        ids = {str(node.get("id")) for node in nodes}
        if not ids.issuperset(map(str, mentions)):
            return keys
    if any("id" in node for node in nodes):
        return [node.get("id") for node in nodes]
    if any(isinstance(end, str) for end in mentions):
        return [node.get("key", node.get("name")) for node in nodes]
    return range(len(nodes))


def _by_position(mentions: list[Any], draft: Draft) -> dict[Any, Any]:
    """The nodes by their place in the list, if that explains all ends and their ids do not."""
    if not all(type(end) is int and 0 <= end < len(draft.nodes) for end in mentions):
        return {}
    places = set(mentions)
    strangers = [end for end in places if str(end) not in draft.nodes]
    if not strangers:
        return {}
    if len(strangers) < len(places) < len(draft.nodes) and len(draft.nodes) - 1 not in places:
        raise InputError(
            f"the links may name nodes by id or by position, since no node has the id "
            f"{strangers[0]}; add that node, or remove all ids to go by position"
        )
    sentence = "Took the ends of {} for positions in the list of nodes, from 0."
    draft.notes += note("by-position", len(mentions) // 2, "link", sentence)
    return dict(enumerate(draft.nodes))


def _by_label(mentions: list[Any], draft: Draft) -> dict[Any, Any]:
    """The nodes by their name or label, if that explains all ends and their ids do not."""
    if not all(isinstance(end, str) for end in mentions) or draft.nodes.keys() >= set(mentions):
        return {}
    for field in "name", "label":
        nodes = {str(values.get(field)): node for node, values in draft.nodes.items()}
        if nodes.keys() >= set(mentions):
            if len(nodes) < len(draft.nodes):
                raise InputError(f"the links name nodes by {field}, but two nodes have the same")
            sentence = f"Took the ends of {{}} for the nodes' {field}s."
            draft.notes += note("by-label", len(mentions) // 2, "link", sentence)
            return nodes
    return {}


def _lines_of_edges(text: str, edges: int) -> Sequence[int | None]:
    """`json` keeps no positions, so go by the "source" keys, where each edge has just one."""
    line, lines = 1, []
    for match in _SOURCE_KEY.finditer(text):
        if match[0] != "\n":
            lines.append(line)
        line += match[0].count("\n")
    return lines if len(lines) == edges else [None] * edges
