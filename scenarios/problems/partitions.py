"""Partitions into connected parts, as mappings from node to part."""

from collections.abc import Hashable, Mapping
from math import isqrt
from random import Random
from typing import Any

import networkx as nx

from congest_actors import InputError
from congest_actors.hosting.jobs import clean_graph
from congest_actors.model.argument_checks import require_mapping, require_whole
from congest_actors.model.graph import Graph
from congest_actors.model.topology import canonical_order


def random_partition(graph: Graph, parts: int | None = None, seed: int = 0) -> dict[Any, int]:
    """Every node joins the nearest of `parts` centres, √n by default, which the `seed` picks."""
    graph = clean_graph(graph, None).graph
    if parts is None:
        parts = isqrt(len(graph))
    parts = require_whole("parts", parts, at_least=1)
    if parts > len(graph):
        raise InputError(f"cannot cut {len(graph)} nodes into {parts} parts")
    names = canonical_order(graph)
    centres = Random(f"partition {seed}").sample(names, parts)
    with_hub: Graph = nx.Graph()
    with_hub.add_edges_from((u, v, graph[u][v]) for u in names for v in canonical_order(graph[u]))
    hub = object()
    with_hub.add_edges_from((hub, centre, {"weight": 0}) for centre in centres)
    predecessors, settled = nx.dijkstra_predecessor_and_distance(with_hub, hub)
    partition = {centre: number for number, centre in enumerate(centres)}
    for name in settled:
        if name is not hub and name not in partition:
            partition[name] = partition[predecessors[name][0]]
    return partition


def arcs(graph: Graph, length: int) -> dict[Any, int]:
    """Cut a family's long paths (a fan's rim, a grid's rows) into parts of `length` nodes."""
    length = require_whole("arcs", length, at_least=1)
    if "path_nodes" not in graph.graph:
        raise InputError("arcs need a family with long paths, such as fan, canopy, grid or snake")
    nodes = graph.graph["path_nodes"]
    row_length = graph.graph.get("row_length", nodes)
    return {name: name - name % row_length % length for name in range(nodes)}


def members_by_part(graph: Graph, partition: Mapping[Any, Hashable]) -> list[list[Any]]:
    """The parts, which must be connected, in canonical order."""
    require_mapping("partition", partition)
    for name in partition:
        if name not in graph:
            raise InputError(f"the partition has {name!r}, which is not a node of the graph")
    members: dict[Hashable, list[Any]] = {}
    for name in canonical_order(graph):
        if partition.get(name) is not None:
            members.setdefault(partition[name], []).append(name)
    for part, names in members.items():
        reached = nx.node_connected_component(graph.subgraph(names), names[0])
        if stray := [name for name in names if name not in reached]:
            raise InputError(
                f"the part {part!r} is not connected: no path inside it leads"
                f" from {names[0]!r} to {stray[0]!r}"
            )
    return list(members.values())
