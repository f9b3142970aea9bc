"""Random cases, with the features on which protocols tend to break."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache, partial
from itertools import combinations
from random import Random
from typing import Any

import attrs
import networkx as nx

from congest_actors.errors import InputError
from congest_actors.graphs import FAMILIES, clean, load
from congest_actors.graphs.families import spec_of_about
from congest_actors.model.graph import Graph
from congest_actors.testing.cases import WAY, Case, Crash

Source = Callable[[Random], Graph]
Sources = dict[int, list[Source]]
"""By the number of nodes."""
LARGEST_IN_ATLAS = 7
WEIGHT_RANGES = ((1, 1), (1, 2), (0, 1), (0, 3), (1, 9), (1, 100), (1, 10**9))


def any_connected(max_nodes: int, directed: bool) -> Sources:
    return {
        n: [partial(_with_one_way_edges if directed else _connected, n)]
        for n in range(2, max_nodes + 1)
    }


def within(
    graphs: Iterable[Graph | str], max_nodes: int, weight: str | None, directed: bool
) -> Sources:
    """A bare family stands for its graphs of up to `max_nodes`, and each draws its own weights."""
    sources: Sources = {}
    for given in graphs:
        for source in _sources_of(given, max_nodes, weight=weight, directed=directed):
            sources.setdefault(len(source(Random(0))), []).append(source)
    if not sources:
        raise InputError("graphs is empty: give graphs or families, or leave it out")
    return dict(sorted(sources.items()))


def sizes(available: list[int], examples: int) -> Iterator[int]:
    """Small ones first. The second half goes through them again, and dwells on the large."""
    first = examples // 2
    for number in range(first):
        yield available[int(len(available) * (number / first) ** 2)]
    for number in range(1, examples - first + 1):
        yield available[-1 - int(len(available) * (1 - number / (examples - first)) ** 2)]


def fault_free(graph: Graph, rng: Random) -> Case:
    names = list(graph)
    start = rng.choice([names[0], rng.choice(names)])
    walk = nx.bfs_tree(graph, start) if rng.random() < 1 / 2 else nx.dfs_tree(graph, start)
    along = list(dict.fromkeys([*walk, *names]))
    order = rng.choice([None, None, along, along[::-1]])
    by_name = {name: sorted(graph[name], key=names.index) for name in names}
    shuffled = {name: rng.sample(others, len(others)) for name, others in by_name.items()}
    return Case(
        graph=graph,
        seed=rng.randrange(1000),
        source=rng.choice([start, rng.choice(names)]),
        ids={name: id for id, name in enumerate(order)} if order else None,
        ports=rng.choice([None, by_name, shuffled, shuffled]),
    )


def with_faults(
    case: Case, rounds: int, crashes: int, loss: float, delay: int, rng: Random
) -> Case:
    """`rounds` is how long the case runs without them. Early crashes tend to hurt most."""
    down: dict[Any, Crash] = {}
    count = min(rng.choice([crashes, crashes, rng.randint(0, crashes)]), len(case.graph) - 1)
    for name in rng.sample(list(case.graph), count):
        others = list(case.graph[name])
        missed = rng.choice([max(0, len(others) - 1), rng.randint(0, len(others))])
        round = rng.choice([len(down) + 1, rng.randint(0, rounds)])
        down[name] = Crash(round, frozenset(rng.sample(others, missed)))
    return attrs.evolve(
        case,
        crashes=down,
        loss=rng.choice([loss, loss, loss / 4]),
        delay=rng.choice([delay, rng.randint(0, delay)]),
    )


def _sources_of(given: Graph | str, max_nodes: int, **reading: Any) -> list[Source]:
    if not isinstance(given, str) or given.partition(":")[0] not in FAMILIES:
        loaded = load(given, **reading) if isinstance(given, str) else clean(given, **reading)
        return [lambda rng: loaded.graph]
    specs = [given] if ":" in given else []
    for spec in (
        () if specs else dict.fromkeys(spec_of_about(given, n) for n in range(2, 2 * max_nodes))
    ):
        with suppress(InputError):  # Not every size exists.
            if 2 <= len(load(spec).graph) <= max_nodes:
                specs.append(spec)
    if not specs:
        raise InputError(f"the family {given} has no graph of at most {max_nodes} nodes")
    return [partial(_of_family, spec, reading) for spec in specs]


def _of_family(spec: str, reading: dict[str, Any], rng: Random) -> Graph:
    return load(spec, seed=rng.randrange(1000), **reading).graph


def _connected(n: int, rng: Random) -> Graph:
    if n <= LARGEST_IN_ATLAS and rng.random() < 1 / 2:
        return _weighted(rng.choice(_atlas()[n]).copy(), rng)
    # A tree that is a path, thin, bushy or a star; then no more edges, a few, many or all.
    reach = rng.choice([1, 1, 2, n, 0])
    graph: Graph = nx.from_edgelist(
        (rng.randrange(max(0, v - reach), v) if reach else 0, v) for v in range(1, n)
    )
    if rng.random() < 1 / 4:
        graph.add_edge(0, n - 1)
    density = rng.choice([0, 0, 0, 1 / n, 2 / n, 1 / 2, 1])
    graph.add_edges_from(pair for pair in combinations(range(n), 2) if rng.random() < density)
    return _weighted(graph, rng)


def _with_one_way_edges(n: int, rng: Random) -> Graph:
    graph = _connected(n, rng)
    for edge in graph.edges.values():
        edge[WAY] = rng.choice([-1, 0, 1])
    return graph


def _weighted(graph: Graph, rng: Random) -> Graph:
    low, high = rng.choice(WEIGHT_RANGES)
    extremes_only = rng.random() < 1 / 4
    for edge in graph.edges.values():
        edge["weight"] = rng.choice([low, high]) if extremes_only else rng.randint(low, high)
    return graph


@cache
def _atlas() -> dict[int, list[Graph]]:
    by_size: dict[int, list[Graph]] = {}
    for graph in nx.graph_atlas_g()[1:]:
        if nx.is_connected(graph):
            by_size.setdefault(len(graph), []).append(nx.from_edgelist(graph.edges))
    return by_size
