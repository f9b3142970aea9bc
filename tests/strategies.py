"""Small graphs that are awkward in every way the contract allows."""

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
