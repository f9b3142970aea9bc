"""The stretch of estimates between any two nodes, measured on a sample of the pairs.

Random pairs give the mean. They miss the near pairs, whose stretch is the worst, so the maximum is
also over the two ends of every edge.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from random import Random
from typing import Any

import networkx as nx

from congest_actors.model.graph import Graph
from congest_actors.scenarios.reports.findings import Check
from congest_actors.scenarios.running.exact import distances_from, stretch_of

SOURCES = 50
RANDOM_PAIRS = 2000
MOST_SEARCHED_SINGLY = 8
"""For so many neighbours, a search from both ends for each is cheaper than one search for all."""
Pair = tuple[Any, Any]
Estimates = Callable[[Collection[Pair]], Mapping[Pair, float]]


def sampled_stretch(
    graph: Graph, seed: int, estimates: Estimates, figures: dict[str, Any]
) -> Check:
    """Also sets the figure "sampled_pairs"."""
    random = dict(_random_pairs(graph, seed))
    true = random | dict(_ends_of_edges(graph))
    found = estimates(true)
    figures["sampled_pairs"] = len(set(map(frozenset, true)))
    mean = stretch_of((found[pair], true[pair]) for pair in random).mean_stretch
    return Check(None, mean, stretch_of((found[pair], true[pair]) for pair in true).max_stretch)


def _random_pairs(graph: Graph, seed: int) -> Iterator[tuple[Pair, float]]:
    """Random sources, each with random targets in its component."""
    rng = Random(f"pairs {seed}")
    sources = rng.sample(list(graph), min(len(graph), SOURCES))
    for source in sources:
        distances = distances_from(graph, source)
        others = [name for name in distances if name != source]
        for target in rng.sample(others, min(len(others), RANDOM_PAIRS // len(sources))):
            yield (source, target), distances[target]


def _ends_of_edges(graph: Graph) -> Iterator[tuple[Pair, float]]:
    lightest = {u: min((e["weight"] for e in graph[u].values()), default=0) for u in graph}
    done = set()
    for u in sorted(graph, key=lambda name: -len(graph[name])):
        done.add(u)
        distances = {v: edge["weight"] for v, edge in graph[u].items() if v not in done}
        # A detour takes another edge at each end.
        doubtful = [v for v, weight in distances.items() if weight > lightest[u] + lightest[v]]
        if len(doubtful) > MOST_SEARCHED_SINGLY:
            around = distances_from(graph, u, cutoff=max(distances[v] for v in doubtful))
            distances |= {v: around[v] for v in doubtful}
        else:
            distances |= {v: nx.bidirectional_dijkstra(graph, u, v)[0] for v in doubtful}
        yield from (((u, v), distance) for v, distance in distances.items())
