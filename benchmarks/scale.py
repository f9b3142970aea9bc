"""Time per message and peak memory as networks grow, each run in a process of its own.

`python -m benchmarks.scale --large` adds a million nodes and a state's roads. Further
arguments choose rows by their scenario or graph, such as `bellman_ford` or `DE.gr`.
"""

import multiprocessing
import os
import sys
from collections.abc import Collection
from concurrent.futures import Executor, ProcessPoolExecutor
from functools import cache
from pathlib import Path
from statistics import fmean
from time import process_time
from typing import Any

from benchmarks.contenders import plain_loop
from benchmarks.measuring import SAMPLES, checked, print_table, time_bellman_ford
from benchmarks.workload import peak_kilobytes
from congest_actors import scenarios
from congest_actors.graphs import load
from congest_actors.model.graph import Graph
from congest_actors.model.job import Job
from congest_actors.model.observer import Observer

SSSP_SIZES = ["grid:10x10", "grid:32x32", "grid:100x100", str(SAMPLES / "rome99.gr")]
BELLMAN_FORD_SIZES = ["regular:10000", "regular:100000"]
SECONDS_PER_TURN = 1
LEAST_SECONDS = 10
"""Shorter runs are repeated."""


class Stopwatch(Observer):
    """Times the emulation alone, without reading the graph and checking the answer.

    A shared machine's speed drifts, so the run pauses now and then while `rival` times the plain
    loop. That is another process, which leaves this one's memory and collector alone.
    """

    def __init__(self, rival: Executor) -> None:
        self.seconds = 0.0
        self.plain_per_message: list[float] = []
        self._rival = rival
        self._next_turn = 0.0

    def started(self, job: Job[Any]) -> None:
        self.seconds -= process_time()

    def round_ended(self, round: int, mail: object) -> None:
        if process_time() > self._next_turn:
            self.plain_per_message.append(self._rival.submit(_time_plain_loop).result())
            self._next_turn = process_time() + SECONDS_PER_TURN

    def finished(self, result: object) -> None:
        self.seconds += process_time()


@cache
def _grid() -> Graph:
    return load("grid:100x100").graph


def _time_plain_loop() -> float:
    return time_bellman_ford(plain_loop, _grid()).per_message


def _count_messages(name: str, graph: Graph, watch: Stopwatch, options: dict[str, Any]) -> int:
    scenario = getattr(scenarios, name)
    report = scenario(graph, next(iter(graph)), engine="direct", observers=[watch], **options)
    return checked(report).cost.messages


def _row(name: str, spec: str, options: dict[str, Any]) -> list[str]:
    if sys.platform == "linux":  # Cores drift apart too, and the rival inherits this one.
        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as rival:
        before = peak_kilobytes()
        graph, watch = load(spec).graph, Stopwatch(rival)
        messages = timed = _count_messages(name, graph, watch, options)
        peak = peak_kilobytes()
        while watch.seconds < LEAST_SECONDS:
            timed += _count_messages(name, graph, watch, options)
    per_message = watch.seconds / timed
    return [
        f"{name}{', one tree' if options.get('trials') else ''}",
        Path(spec).name,
        f"{len(graph):,}",
        f"{messages:,}",
        f"{per_message * 1e6:.1f}",
        f"{per_message / fmean(watch.plain_per_message):.1f}×",
        f"{peak / 1024:,.0f}",
        f"{(peak - before) / len(graph):.1f}",
    ]


def main(large: bool = False, only: Collection[str] = ()) -> None:
    cases: list[tuple[str, str, dict[str, Any]]] = [
        *(("sssp", spec, {"baseline": False}) for spec in SSSP_SIZES),
        *(("bellman_ford", spec, {}) for spec in BELLMAN_FORD_SIZES),
    ]
    if large:
        cases += [
            ("bellman_ford", "regular:1000000", {}),
            ("sssp", str(SAMPLES / "DE.gr"), {"trials": 1}),
        ]
    print("The direct engine at scale. Sample files that are absent are left out.\n", flush=True)
    rows = []
    for name, spec, options in cases:
        chosen = not only or name in only or Path(spec).name in only
        if chosen and (not spec.endswith(".gr") or Path(spec).exists()):
            # A spawned process would inherit this one's peak memory as its own.
            with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as process:
                rows.append(process.submit(_row, name, spec, options).result())
    print_table(
        [
            *("scenario", "graph", "nodes", "messages", "µs a message"),
            *("against the plain loop", "peak MB", "kB a node"),
        ],
        rows,
    )


if __name__ == "__main__":
    main(large="--large" in sys.argv, only=set(sys.argv[1:]) - {"--large"})
