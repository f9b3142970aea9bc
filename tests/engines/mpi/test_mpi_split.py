"""The split over ranks is balanced, cuts little, and shares out a moving wave."""

from collections import Counter

import networkx as nx
import pytest

from congest_actors.graphs import clean, load
from congest_actors.model.topology import Topology

pytest.importorskip("pymetis", reason="needs the mpi extra")

from congest_actors.engines.mpi.split import cut_edges, split

RINGS = nx.disjoint_union_all([nx.cycle_graph(size) for size in range(3, 40)])


def topology_of(graph):
    return Topology.of(load(graph).graph if isinstance(graph, str) else clean(graph).graph, 0, 0)


@pytest.mark.parametrize("ranks", [2, 3, 8])
@pytest.mark.parametrize("graph", ["grid:40x40", "tree:1000", RINGS], ids=str)
def test_shares_are_equal_and_few_edges_are_cut(graph, ranks):
    neighbours = topology_of(graph).neighbours
    owners = split(neighbours, ranks)
    assert owners == split(neighbours, ranks)
    assert max(Counter(owners).values()) <= 1.15 * len(neighbours) / ranks
    assert cut_edges(neighbours, owners) <= 0.15 * sum(map(len, neighbours)) / 2


@pytest.mark.parametrize("ranks", [1, 2, 5])
@pytest.mark.parametrize("family", [nx.star_graph, nx.wheel_graph, nx.empty_graph])
@pytest.mark.parametrize("size", [5, 20, 700])
def test_hubs_and_lone_nodes_leave_no_rank_idle(family, size, ranks, capfd):
    owners = split(topology_of(family(size)).neighbours, ranks)
    assert set(owners) == set(range(ranks))
    assert capfd.readouterr() == ("", "")  # METIS complains on standard output.


def test_a_wave_keeps_both_ranks_busy():
    graph = load("grid:64x64").graph
    topology = topology_of(graph)
    owners = split(topology.neighbours, 2)
    fronts = [
        Counter(owners[topology.index[v]] for v in front) for front in nx.bfs_layers(graph, 0)
    ]
    assert sum(max(front.values()) for front in fronts) <= len(graph) / 1.5
