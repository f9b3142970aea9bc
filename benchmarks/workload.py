"""One side of `benchmarks.against`: a script that any commit's Python can run.

It uses released names only. Its argument is a `Workload` as JSON, and it prints its `Runs`.
"""

import gc
import json
import resource
import sys
from pathlib import Path
from time import process_time
from typing import Any, NamedTuple

import networkx as nx

from congest_actors import Cost, Node, run, scenarios
from congest_actors.graphs import load

OWN_PROTOCOL = "own-bellman-ford"
NAMES = OWN_PROTOCOL, "bellman-ford", "sssp", "labels", "flow", "mst", "forest"


class Workload(NamedTuple):
    name: str
    graph: str
    engine: str
    seeds: int
    keywords: dict[str, Any]
    least_seconds: float
    """Shorter workloads are repeated."""


class Runs(NamedTuple):
    """Means over the seeds, but for the memory, which is the peak of the first run."""

    seconds: float
    rounds: float
    messages: float
    stretch: float
    kilobytes_a_node: float


async def distances(node: Node) -> int | None:
    """Bellman-Ford, as a user would write it."""
    best, weights = None, node.weights
    if node.input:
        best = 0
        node.broadcast(0)
    while inbox := await node.receive():
        offer = min(distance + weights[port] for port, distance in inbox.items())
        if best is None or offer < best:
            best = offer
            node.broadcast(best)
    return best


def peak_kilobytes() -> float:
    """Of this process. On Linux `ru_maxrss` would count the process that started it too."""
    if sys.platform == "linux":
        return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0])
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1024 if sys.platform == "darwin" else peak


def _own_protocol(graph: Any, options: dict[str, Any]) -> tuple[float, Cost, float]:
    source, began = next(iter(graph)), process_time()
    result = run(graph, distances, inputs={source: True}, stop_when_silent=True, **options)
    seconds = process_time() - began
    true = nx.single_source_dijkstra_path_length(graph, source)
    for name, found in result.outputs.items():
        if found != (round(true[name] * result.scale) if name in true else None):
            raise SystemExit(f"{OWN_PROTOCOL}: the distance of {name!r} is wrong")
    return seconds, result.cost, 1


def _scenario(name: str, graph: Any, options: dict[str, Any]) -> tuple[float, Cost, float]:
    arguments = []
    if name in ("sssp", "bellman-ford"):
        arguments = [next(iter(graph))]
    elif name == "flow":
        arguments = [scenarios.random_demands(graph, options["seed"])]
    began = process_time()
    report = getattr(scenarios, name.replace("-", "_"))(graph, *arguments, **options)
    seconds = process_time() - began
    if not report.check.ok:
        raise SystemExit(f"{name}: {report.check.problem}")
    return seconds, report.cost, report.check.mean_stretch or 1


def measure(workload: Workload) -> Runs:
    for name in scenarios.__all__:  # They are imported on demand, which is no part of a run.
        getattr(scenarios, name)
    before = peak_kilobytes()
    graph = load(workload.graph).graph
    runs: list[Runs] = []
    while len(runs) % workload.seeds or sum(one.seconds for one in runs) <= workload.least_seconds:
        options = {"seed": len(runs) % workload.seeds, "engine": workload.engine}
        gc.collect()
        if workload.name == OWN_PROTOCOL:
            seconds, cost, stretch = _own_protocol(graph, options | workload.keywords)
        else:
            seconds, cost, stretch = _scenario(workload.name, graph, options | workload.keywords)
        added = runs[0].kilobytes_a_node if runs else (peak_kilobytes() - before) / len(graph)
        runs.append(Runs(seconds, cost.rounds, cost.messages, stretch, added))
    return Runs(*(sum(column) / len(runs) for column in zip(*runs, strict=True)))


if __name__ == "__main__":
    print(json.dumps(measure(Workload(*json.loads(sys.argv[1])))))
