"""A family depends on its seed alone."""

from hashlib import sha256

import networkx as nx
import numpy as np
import pytest

from congest_actors.errors import InputError
from congest_actors.graphs import load


def edges(spec, seed=7):
    return list(load(spec, seed=seed).graph.edges(data="weight"))


@pytest.mark.parametrize(
    ("spec", "digest"),
    [
        ("tree:30", "eb05a18a1a9d"),
        ("regular:30", "e5ea342ff2f0"),
        ("regular:12x9", "0766feb0e05f"),
        ("erdos-renyi:30", "708a7e294c1d"),
        ("barabasi-albert:30x3", "a506dc72f55c"),
    ],
)
def test_the_families_that_networkx_draws_stay_as_they_are(spec, digest):
    assert sha256(repr(edges(spec)).encode()).hexdigest()[:12] == digest


@pytest.mark.parametrize("spec", ["regular:30", "regular:12x9"])
def test_the_order_of_networkxs_nodes_does_not_matter(spec, monkeypatch):
    """Before 3.4 it added them as the edges came."""
    expected, draw = edges(spec), nx.random_regular_graph
    monkeypatch.setattr(
        nx, "random_regular_graph", lambda *sizes, seed: nx.Graph(list(draw(*sizes, seed).edges))
    )
    assert edges(spec) == expected


@pytest.mark.parametrize("kind", [np.int64, np.uint8])
def test_numpys_integers_are_ints(kind):
    assert edges("tree:9", kind(3)) == edges("tree:9", 3) != edges("tree:9", 4)


def test_other_seeds():
    assert edges("tree:9", (1, 2)) == edges("tree:9", (1, 2)) != edges("tree:9", (1, 3))
    with pytest.raises(InputError, match="cannot be a seed"):
        edges("tree:9", np.random.default_rng(3))
