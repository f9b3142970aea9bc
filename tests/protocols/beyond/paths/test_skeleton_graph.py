from itertools import combinations
from random import Random

import networkx as nx

from congest_actors.protocols.beyond.paths.skeleton_graph import Link, Thinning


def test_thinning_keeps_a_lightest_forest_all_vital_links_and_few_others():
    rng, cells = Random(0), 30
    links = [Link(rng.randrange(100), *pair) for pair in combinations(range(cells), 2)] * 2
    links[0] = links[len(links) // 2] = Link(1000, 0, 1, vital=True)
    items = filter(Thinning(cells).keeps, sorted(link.as_item(cells) for link in links))
    kept = [Link.of_item(item, cells) for item in items]

    def lightest_tree(links):
        graph = nx.Graph((one, other, {"weight": length}) for length, one, other, _ in links)
        return nx.minimum_spanning_tree(graph).size("weight")

    assert len(set(kept)) == len(kept) == 2 * cells
    assert links[0] in kept
    assert lightest_tree(kept) == lightest_tree(links)
