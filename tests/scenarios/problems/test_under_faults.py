"""The shipped protocols assume reliable links. Without them they may fail, but must not lie."""

from collections import Counter
from random import Random

import networkx as nx
import pytest

from congest_actors import Faults, ModelViolation, scenarios
from congest_actors.errors import blame_of
from congest_actors.graphs import load

GRAPH = load("grid:2x3").graph
DISTANCE = dict(nx.all_pairs_dijkstra_path_length(GRAPH))
DEMANDS = {0: -3, 2: 1, 5: 2}
SEEDS = 30


def is_spanning_tree(edges):
    return nx.is_tree(tree := GRAPH.edge_subgraph(edges)) and len(tree) == len(GRAPH)


def tree_edges(report):
    return {(u, v) for u, answer in report.nodes.items() for v in answer["tree_neighbours"]}


def spans(report):
    return is_spanning_tree(tree_edges(report))


def is_least(report):
    least = nx.minimum_spanning_tree(GRAPH).size("weight")
    return spans(report) and GRAPH.edge_subgraph(tree_edges(report)).size("weight") == least


def measures_a_tree(report):
    edges = [(name, answer["parent"]) for name, answer in report.nodes.items() if name != 0]
    lengths = nx.single_source_dijkstra_path_length(GRAPH.edge_subgraph(edges), 0)
    return is_spanning_tree(edges) and lengths == distances(report)


def distances(report):
    return {name: answer["distance"] for name, answer in report.nodes.items()}


def is_exact(report):
    return measures_a_tree(report) and distances(report) == DISTANCE[0]


def meets_demands(report):
    received = Counter()
    for origin, destination, amount in report.flow:
        received.update({origin: -amount, destination: amount})
    return received == Counter(DEMANDS)


def never_underestimates(report):
    labels = report.result.outputs
    return all(labels[u].estimate(labels[v]) >= DISTANCE[u][v] for u in GRAPH for v in GRAPH)


def has_connected_clusters(report):
    clusters = nx.utils.groups({name: answer["centre"] for name, answer in report.nodes.items()})
    return all(
        c in nodes and nx.is_connected(GRAPH.subgraph(nodes)) for c, nodes in clusters.items()
    )


def has_right_sums(report):
    answers = report.nodes.values()
    return all(
        answer["sum"] == sum(other["value"] for other in answers if other["part"] == answer["part"])
        for answer in answers
    )


CASES = {
    "sssp": (scenarios.sssp, {"source": 0, "trials": 1}, measures_a_tree),
    "exact sssp": (scenarios.sssp, {"source": 0, "trials": 1, "epsilon": 0}, is_exact),
    "bellman-ford": (scenarios.bellman_ford, {"source": 0}, is_exact),
    "labels": (scenarios.labels, {"trials": 1}, never_underestimates),
    "flow": (scenarios.flow, {"demands": DEMANDS, "trials": 1}, meets_demands),
    "certified flow": (scenarios.flow, {"demands": DEMANDS, "epsilon": 0.01}, meets_demands),
    "shortcuts": (scenarios.shortcuts, {}, has_right_sums),
    "cluster": (scenarios.cluster, {}, spans),
    "ldd": (scenarios.ldd, {}, has_connected_clusters),
    "forest": (scenarios.forest, {}, spans),
    "mst": (scenarios.mst, {}, is_least),
}


def random_faults(rng, cost):
    """Few and often late, so that many runs get as far as their check."""
    round = rng.choice([rng.randrange(cost.rounds), max(0, cost.rounds - rng.randrange(20))])
    return rng.choice(
        [
            Faults(loss=min(0.5, rng.choice([1, 3]) / cost.messages)),
            Faults(link_failures={rng.choice(list(GRAPH.edges)): round}),
            Faults(crashes={rng.choice(list(GRAPH)): round}),
            Faults(crashes={rng.choice(list(GRAPH)): range(round, round + 2)}),
            Faults(drops={rng.choice(list(GRAPH.edges)): range(round, round + 3)}),
            Faults(delay=1),
        ]
    )


@pytest.mark.parametrize("case", CASES)
def test_a_faulty_run_ends_and_is_right_if_it_says_so(case):
    scenario, arguments, is_right = CASES[case]
    reliable = scenario(GRAPH, engine="direct", **arguments)
    assert is_right(reliable)
    endings = Counter()
    for seed in range(SEEDS):
        faults = random_faults(Random(f"{case} {seed}"), reliable.cost)
        try:
            report = scenario(GRAPH, seed=seed, faults=faults, engine="direct", **arguments)
        except Exception as error:
            assert isinstance(error, ModelViolation) or blame_of(error), "a check raised"  # noqa: PT017
            endings["error"] += 1
        else:
            assert not report.check.ok or is_right(report), (seed, faults)
            assert report.to_json()["check"]["ok"] == report.check.ok
            endings["passed" if report.check.ok else "failed"] += 1
    assert endings["passed"] < SEEDS, "the faults did not bite"


def test_demands_lost_to_a_fault_are_not_called_bad_input():
    reliable = scenarios.flow(GRAPH, DEMANDS, epsilon=0.01, engine="direct")
    faults = Faults(crashes={0: reliable.cost.phases[0].rounds})
    with pytest.raises(RuntimeError, match="a fault lost some of the demands"):
        scenarios.flow(GRAPH, DEMANDS, epsilon=0.01, faults=faults, engine="direct")
