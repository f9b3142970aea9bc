"""Bellman-Ford on each engine, beside a plain loop, SimPy and PyDistSim."""

import json
import os
import subprocess
from pathlib import Path
from statistics import median, quantiles

from benchmarks.contenders import CONTENDERS, Contender, plain_loop
from benchmarks.measuring import print_table, time_bellman_ford
from congest_actors.graphs import load
from congest_actors.model.graph import Graph
from congest_actors.scenarios.running.exact import distances_from

REPEATS = 15
PYDISTSIM_PYTHON = "PYDISTSIM_PYTHON"
"""The environment variable that names a Python with PyDistSim, which pins old dependencies."""


def _against_the_plain_loop(contender: Contender, graph: Graph) -> float:
    """The plain loop runs just before and after, since a shared machine's speed drifts."""
    before, timed, after = (
        time_bellman_ford(run, graph) for run in (plain_loop, contender, plain_loop)
    )
    if timed.messages != before.messages:
        raise SystemExit(f"{contender} sent other messages than the plain loop")
    return 2 * timed.seconds / (before.seconds + after.seconds)


def compare_on_a_grid() -> None:
    graph = load("grid:100x100").graph
    plain = time_bellman_ford(plain_loop, graph)
    print(f"Bellman-Ford on grid:100x100: {plain.messages:,} messages each, {REPEATS} times.")
    print(f"A plain loop over dicts takes {plain.seconds:.2f} CPU seconds.\n")
    rows = []
    for name, contender in CONTENDERS.items():
        ratios = [_against_the_plain_loop(contender, graph) for _ in range(REPEATS)]
        rows.append([name, *(f"{ratio:.2f}×" for ratio in quantiles(ratios))])
    print_table(["against the plain loop", "lower quartile", "median", "upper quartile"], rows)


def compare_with_pydistsim() -> None:
    if not (python := os.environ.get(PYDISTSIM_PYTHON)):
        print(f"PyDistSim: skipped, because {PYDISTSIM_PYTHON} is not set.\n")
        return
    graph = load("grid:32x32").graph
    edges = json.dumps([(u, v, edge["weight"]) for u, v, edge in graph.edges(data=True)])
    script = Path(__file__).with_name("pydistsim_run.py")
    printed = subprocess.check_output([python, script], input=edges, text=True)
    distances, messages, seconds = json.loads(printed.splitlines()[-1])
    if dict(enumerate(distances)) != distances_from(graph, 0):
        raise SystemExit("PyDistSim found wrong distances")
    plain = median(time_bellman_ford(plain_loop, graph).per_message for _ in range(REPEATS))
    ratio = seconds / messages / plain
    print(
        f"PyDistSim on grid:32x32: {messages:,} messages, {ratio:.0f}× the plain loop for each.\n"
    )


def main() -> None:
    compare_on_a_grid()
    compare_with_pydistsim()


if __name__ == "__main__":
    main()
