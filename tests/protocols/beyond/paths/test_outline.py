from itertools import combinations, pairwise

import networkx as nx
from hypothesis import given, strategies as st

from congest_actors.protocols.beyond.paths.outline import Outline
from congest_actors.protocols.beyond.paths.skeleton_graph import Link

NAMES = range(1, 11)
PAIRS = list(combinations(NAMES, 2))
any_links = st.lists(st.tuples(st.integers(1, 6), st.sampled_from(PAIRS)), max_size=30)


def outline_of(links, open_names):
    balances = {name: int(name in open_names) for name in NAMES}
    return Outline(balances, [Link(length, *ends) for length, ends in links])


def distances_among_the_open(outline):
    graph = nx.empty_graph(outline.balances, nx.MultiGraph)
    graph.add_weighted_edges_from((one, other, length) for length, one, other, _ in outline.links)
    found = dict(nx.all_pairs_dijkstra_path_length(graph))
    return {pair: found[pair[0]].get(pair[1]) for pair in combinations(outline.open, 2)}


@given(any_links, st.sets(st.sampled_from(NAMES), min_size=1))
def test_distances_among_open_nodes_survive_elimination_and_the_way_up(links, open_names):
    whole = outline_of(links, open_names)
    arrived = Outline.of_numbers(whole.reduced(longest=60).as_numbers())
    assert distances_among_the_open(arrived) == distances_among_the_open(whole)
    assert len(arrived.links) <= len(whole.links)


def test_a_path_becomes_one_link():
    path = outline_of([(2, ends) for ends in pairwise(NAMES)], {1, 10})
    assert path.reduced(longest=18) == Outline({1: 1, 10: 1}, [Link(18, 1, 10)])
    assert not path.reduced(longest=17).links


def test_a_closed_hub_stays_where_a_clique_would_be_larger():
    star = outline_of([(1, (1, leaf)) for leaf in NAMES[1:]], NAMES[1:])
    assert sorted(star.reduced(longest=9).links) == star.links
