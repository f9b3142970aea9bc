"""Small graphs that are awkward in every way the contract allows."""

from random import Random

import networkx as nx
from hypothesis import strategies as st

WEIGHT_RANGES = [
    st.just(1),
    st.integers(0, 2),
    st.integers(1, 100),
    st.sampled_from([1, 10**6, 10**12]) | st.integers(0, 10**12),
    st.sampled_from([0.0, 0.1, 0.2, 0.3, 1 / 3, 2.5e-4, 1e5]),
    st.sampled_from([3, 123456789.5, 1e10 / 3]),
]
seeds = st.integers(0, 1000)
presets = st.sampled_from(["default", "paper"])


@st.composite
def graphs(draw, max_nodes=12):
    """A random forest that is mostly one tree, plus a few more edges."""
    n = draw(st.integers(1, max_nodes))
    weights = draw(st.sampled_from(WEIGHT_RANGES))
    ends = st.integers(0, n - 1)
    edges = [(v, draw(st.integers(max(0, v - 3), v - 1))) for v in range(1, n)]
    edges = [edge for edge in edges if draw(st.integers(0, 9)) < 9]
    edges += draw(st.lists(st.tuples(ends, ends), max_size=n))
    graph = nx.empty_graph(n)
    graph.add_weighted_edges_from((u, v, draw(weights)) for u, v in edges if u != v)
    return graph


@st.composite
def winding_graphs(draw):
    """Long shortest paths in a small diameter, with ties and zeros, and a second component."""
    rng = Random(draw(seeds))
    n, unit = draw(st.integers(20, 90)), draw(st.sampled_from([1, 10**10]))
    lightest = draw(st.integers(0, 1))
    graph = nx.empty_graph(n)
    for node in range(1, n):
        for other in {node - 1, max(0, node - rng.randint(1, 3))}:
            graph.add_edge(node, other, weight=unit * rng.randint(lightest, 4))
    fan_out = draw(st.sampled_from([2, 3, n]))
    level = list(graph)
    while len(level) > 1:
        groups = [level[first : first + fan_out] for first in range(0, len(level), fan_out)]
        level = list(range(len(graph), len(graph) + len(groups)))
        for top, group in zip(level, groups, strict=True):
            graph.add_edges_from(((top, node) for node in group), weight=4 * unit * n)
    graph.add_edge(len(graph), len(graph) + 1, weight=unit)
    return graph
