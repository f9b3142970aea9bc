"""A network with its answer, as a file for networkx, Gephi and the like."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from itertools import count
from pathlib import Path
from typing import IO, Any

import networkx as nx

from congest_actors import InputError
from congest_actors.model.graph import Graph, digraph_of
from congest_actors.output.files import atomic_write
from congest_actors.replay.layout import own_points

NOT_IN_XML = re.compile("[^\t\n -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
NOT_IN_GML = re.compile('[^ -~]|[&"]')
GML_ID = re.compile("0|-?[1-9][0-9]{0,17}")

Attributes = dict[str, Any]


def require_graph_ending(path: Path) -> None:
    if path.suffix.lower() not in WRITERS:
        raise InputError(
            f"cannot save a graph as {path}: its name must end in {', '.join(WRITERS)}"
        )


def save_graph(answered: Graph, document: Mapping[str, Any], path: Path) -> None:
    """`answered` and `document` are a report's `to_networkx()` and `to_json()`."""
    require_graph_ending(path)
    directed = document["parameters"].get("directed", False)
    graph: Graph = (nx.DiGraph if directed else nx.Graph)(**_totals(document))
    points = own_points(answered)
    for name, given in answered.nodes.items():
        node: Attributes = {"label": str(given["label"])} if "label" in given else {}
        node |= document["nodes"][str(name)]
        node |= {"crashed": given["crashed"]} if "crashed" in given else {}
        node |= zip(("x", "y"), points.get(name, ()), strict=False)
        if answered.graph.get("geographic"):
            node |= zip(("longitude", "latitude"), points.get(name, ()), strict=False)
        graph.add_nodes_from([(str(name), node)])
    for one, other, given in (digraph_of(answered) if directed else answered).edges(data=True):
        edge: Attributes = {
            key: given[key] for key in ("weight", "in_tree", "failed") if key in given
        }
        if "flow" in document:
            tail, head, amount = given["flow"] or (None, None, 0)
            edge["flow"] = amount
            edge |= {"flow_from": str(tail), "flow_to": str(head)} if amount else {}
        graph.add_edge(str(one), str(other), **edge)
    with atomic_write(path, binary=True) as file:
        WRITERS[path.suffix.lower()](graph, file)


def _totals(document: Mapping[str, Any]) -> Attributes:
    """The document's plain values: its format, the command, and figures such as `total_cost`."""
    cost = {name: document["cost"][name] for name in ("rounds", "messages")}
    values = {**document, **cost, "check_ok": document["check"]["ok"]}
    return {key: value for key, value in values.items() if isinstance(value, str | int | float)}


def _write_node_link(graph: Graph, file: IO[bytes]) -> None:
    edges = [{"source": u, "target": v, **edge} for u, v, edge in graph.edges(data=True)]
    document = {
        "directed": graph.is_directed(),
        "multigraph": False,
        "graph": graph.graph,
        "nodes": [{"id": name, **node} for name, node in graph.nodes.items()],
        "edges": edges,
        "links": edges,  # The name that D3 and networkx before 3.6 look for.
    }
    file.write(json.dumps(document, allow_nan=False).encode() + b"\n")


def _write_graphml(graph: Graph, file: IO[bytes]) -> None:
    nx.write_graphml_xml(_for_xml(graph), file)


def _write_gexf(graph: Graph, file: IO[bytes]) -> None:
    graph = _for_xml(graph)
    for node in graph.nodes.values():
        if "x" in node:
            node["viz"] = {"position": {"x": node["x"], "y": node["y"], "z": 0.0}}
    nx.write_gexf(graph, file)


def for_xml(text: str) -> str:
    """XML cannot hold most control codes in any form, so they are spelt out."""
    return NOT_IN_XML.sub(lambda code: ascii(code[0])[1:-1], text)


def _for_xml(graph: Graph) -> Graph:
    def spelt(value: Any) -> Any:
        return for_xml(value) if isinstance(value, str) else value

    _make_columns(graph, _conversion_for_xml)
    for attributes in *graph.nodes.values(), *graph.edges.values():
        attributes.update({key: spelt(value) for key, value in attributes.items()})
    renamed: Graph = nx.relabel_nodes(graph, spelt)
    if len(renamed) < len(graph):
        raise InputError("two nodes' names differ only in control codes, which XML cannot hold")
    return renamed


def _write_gml(graph: Graph, file: IO[bytes]) -> None:
    file.write("\n".join(_gml_lines(graph)).encode("ascii") + b"\n")


def _gml_lines(graph: Graph) -> Iterator[str]:
    """networkx's writer turns large weights into text, and renumbers nodes named by numbers."""
    _make_columns(graph, _conversion)
    spare = (str(number) for number in count() if str(number) not in graph)
    ids = {name: int(name if GML_ID.fullmatch(name) else next(spare)) for name in graph}
    yield "graph [" + "\n  directed 1" * graph.is_directed()
    yield from (f"  {_gml({key: value})}" for key, value in graph.graph.items())
    for name, node in graph.nodes.items():
        # In GML an id is a number, and the label is what names a node.
        fields = {"name" if key == "label" else key: value for key, value in node.items()}
        if "x" in node:
            fields["graphics"] = {"x": node["x"], "y": node["y"]}
        yield f"  node [ {_gml({'id': ids[name], 'label': name, **fields})} ]"
    for one, other, edge in graph.edges(data=True):
        yield f"  edge [ {_gml({'source': ids[one], 'target': ids[other], **edge})} ]"
    yield "]"


def _gml(fields: Attributes) -> str:
    def text(value: Any) -> str:
        if isinstance(value, dict):
            return f"[ {_gml(value)} ]"
        if isinstance(value, str):
            return '"' + NOT_IN_GML.sub(lambda letter: f"&#{ord(letter[0])};", value) + '"'
        if isinstance(value, float):  # A real number must have a point.
            return repr(value) if "." in repr(value) else repr(value).replace("e", ".0e")
        return str(int(value))

    return " ".join(f"{key} {text(value)}" for key, value in fields.items())


def _make_columns(graph: Graph, conversion: Callable[[list[Any]], Callable[[Any], Any]]) -> None:
    """Give each attribute one plain type, as these formats want, and leave out what is None."""
    for table in [graph.graph], graph.nodes.values(), graph.edges.values():
        for key in {key for row in table for key in row}:
            convert = conversion([row[key] for row in table if row.get(key) is not None])
            for row in table:
                if row.get(key) is None:
                    row.pop(key, None)
                else:
                    row[key] = convert(row[key])


def _conversion(values: list[Any]) -> Callable[[Any], Any]:
    types = set(map(type, values))
    if len(types) == 1 and types < {bool, int, float, str}:
        return lambda value: value
    if types == {int, float} and all(abs(value) < 1e308 for value in values):
        return float
    return lambda value: json.dumps(value, ensure_ascii=False)


def _conversion_for_xml(values: list[Any]) -> Callable[[Any], Any]:
    """A `long` has 64 bits. Longer numbers become doubles, or text if that would lose digits."""
    if all(type(value) is int for value in values) and max(map(abs, values), default=0) >= 2**63:
        return float if all(abs(v) < 1e308 and float(v) == v for v in values) else str
    return _conversion(values)


WRITERS: dict[str, Callable[[Graph, IO[bytes]], None]] = {
    ".graphml": _write_graphml,
    ".gexf": _write_gexf,
    ".gml": _write_gml,
    ".json": _write_node_link,
}
