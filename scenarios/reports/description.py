"""A network in a few figures, with which every JSON document begins."""

from typing import Any

import attrs
import networkx as nx

from congest_actors import __version__
from congest_actors.model.graph import Graph, Loaded

FORMAT = 1


def describe(loaded: Loaded) -> dict[str, Any]:
    """The document that `congest info --json` writes."""
    graph = loaded.graph
    return {
        "format": FORMAT,
        "version": __version__,
        "graph": {
            "nodes": len(graph),
            "edges": graph.number_of_edges(),
            "components": nx.number_connected_components(graph),
            "total_weight": total_weight(graph),
        },
        "notes": [attrs.asdict(note) for note in loaded.notes],
    }


def total_weight(graph: Graph) -> float:
    """Unlike `graph.size`, exact for whole weights."""
    total: float = sum(edge["weight"] for _, _, edge in graph.edges(data=True))
    return total
