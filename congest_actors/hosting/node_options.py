"""The options of a run that name nodes or edges, checked against the graph."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from congest_actors.errors import InputError
from congest_actors.model.argument_checks import require_mapping, require_whole
from congest_actors.model.graph import Graph
from congest_actors.model.topology import Topology


def checked_ids(ids: Mapping[Any, int], graph: Graph) -> dict[Any, int]:
    require_mapping("ids", ids)
    owners: dict[int, Any] = {}
    for name, given in ids.items():
        if name not in graph:
            raise InputError(f"ids has the key {name!r}, which is not a node of the graph")
        id = require_whole(f"the id of node {name!r}", given, at_least=0)
        if id in owners:
            raise InputError(f"ids must be unique, but {owners[id]!r} and {name!r} both have {id}")
        owners[id] = name
    for name in graph:
        if name not in ids:
            raise InputError(f"ids must cover all nodes, but {name!r} is missing")
    return {name: id for id, name in owners.items()}


def by_port(
    edge_inputs: Mapping[tuple[Any, Any], Any], topology: Topology
) -> dict[int, tuple[Any, ...]]:
    """The inputs by node index and port, for the nodes that have any."""
    if not isinstance(edge_inputs, Mapping):
        raise InputError(
            f"edge_inputs must be a mapping by edge, not a {type(edge_inputs).__name__}"
        )
    index, links = topology.index, topology.links
    found: dict[int, dict[int, Any]] = {}
    for edge, value in edge_inputs.items():
        if not (isinstance(edge, tuple) and len(edge) == 2 and all(end in index for end in edge)):
            raise InputError(f"edge_inputs has the key {edge!r}, which is not a pair of nodes")
        one, other = index[edge[0]], index[edge[1]]
        if (known := found.setdefault(one, {}).setdefault(other, value)) is not value and (
            known != value
        ):
            raise InputError(f"edge_inputs has two values for the edge {edge!r}, one each way")
        found.setdefault(other, {})[one] = value
    ported = {
        node: tuple(values.pop(other, None) for other, _ in links[node])
        for node, values in found.items()
    }
    for node, left_over in found.items():
        for other in left_over:
            edge = topology.names[node], topology.names[other]
            raise InputError(f"edge_inputs has the key {edge!r}, which is not an edge of the graph")
    return ported


def checked_ports(ports: Mapping[Any, Sequence[Any]], graph: Graph) -> dict[Any, list[Any]]:
    require_mapping("ports", ports)
    for name, ordered in ports.items():
        if name not in graph:
            raise InputError(f"ports has the key {name!r}, which is not a node of the graph")
        if not isinstance(ordered, Sequence) or not (
            len(ordered) == len(graph[name]) and _as_set(ordered) == set(graph[name])
        ):
            raise InputError(
                f"the ports of node {name!r} must list each of its neighbours"
                f" {list(graph[name])!r:.100} once, unlike {ordered!r:.100}"
            )
    return {name: list(ordered) for name, ordered in ports.items()}


def _as_set(names: Sequence[Any]) -> set[Any]:
    return {name for name in names if isinstance(name, Hashable)}
