"""Bellman-Ford on each engine, beside a plain loop, SimPy and PyDistSim."""

import json
import os
import subprocess
from pathlib import Path
from statistics import median

from benchmarks.contenders import CONTENDERS, plain_loop
from benchmarks.measuring import Timed, print_table, time_bellman_ford
from congest_actors.graphs import load
from congest_actors.scenarios.exact import distances_from

REPEATS = 7
PYDISTSIM_PYTHON = "PYDISTSIM_PYTHON"
"""The environment variable that names a Python with PyDistSim, which pins old dependencies."""


def compare_on_a_grid() -> None:
    graph = load("grid:100x100").graph
    # In turns, so that a machine whose speed drifts treats all alike.
    turns = [
        {name: time_bellman_ford(contender, graph) for name, contender in CONTENDERS.items()}
        for _ in range(REPEATS)
    ]
    [messages] = {timed.messages for turn in turns for timed in turn.values()}
    seconds = {name: median(turn[name].seconds for turn in turns) for name in CONTENDERS}
    plain = next(iter(seconds.values()))
    print(f"Bellman-Ford on grid:100x100: {messages:,} messages each, median of {REPEATS}.\n")
    print_table(
        ["tool", "CPU seconds", "against the plain loop"],
        [[name, f"{time:.2f}", f"{time / plain:.1f}×"] for name, time in seconds.items()],
    )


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
    timings = {
        name: min((time_bellman_ford(run, graph) for _ in range(REPEATS)), key=lambda t: t.seconds)
        for name, run in CONTENDERS.items()
        if run is plain_loop or name.startswith("congest-actors")
    }
    plain = next(iter(timings.values()))
    print("Bellman-Ford on grid:32x32.\n")
    print_table(
        ["tool", "messages", "time per message against the plain loop"],
        [
            [name, f"{timed.messages:,}", f"{timed.per_message / plain.per_message:,.1f}×"]
            for name, timed in (timings | {"PyDistSim": Timed(seconds, messages)}).items()
        ],
    )


def main() -> None:
    compare_on_a_grid()
    compare_with_pydistsim()


if __name__ == "__main__":
    main()
