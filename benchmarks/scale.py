"""Time per message and peak memory as networks grow, each run in a process of its own.

`python -m benchmarks.scale --large` adds a million nodes and a state's roads.
"""

import multiprocessing
import resource
import sys
from pathlib import Path
from statistics import median
from time import process_time
from typing import Any

from benchmarks.contenders import plain_loop
from benchmarks.measuring import print_table, time_bellman_ford
from congest_actors import scenarios
from congest_actors.graphs import load
from congest_actors.job import Job
from congest_actors.observer import Observer

SAMPLES = Path(__file__).parents[2] / "shared" / "graphs"
SSSP_SIZES = ["grid:10x10", "grid:32x32", "grid:100x100", str(SAMPLES / "rome99.gr")]
BELLMAN_FORD_SIZES = ["regular:10000", "regular:100000"]
KILOBYTES = 1 / 1024 if sys.platform == "darwin" else 1
"""Per unit of `ru_maxrss`."""
Case = tuple[str, str, dict[str, Any]]


class Stopwatch(Observer):
    """Times the emulation alone, without reading the graph and checking the answer."""

    def started(self, job: Job[Any]) -> None:
        self.seconds = -process_time()

    def finished(self, result: object) -> None:
        self.seconds += process_time()


def _peak_kilobytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * KILOBYTES


def _measure(name: str, spec: str, options: dict[str, Any]) -> tuple[int, int, float, float, float]:
    before = _peak_kilobytes()
    graph, watch = load(spec).graph, Stopwatch()
    scenario = getattr(scenarios, name)
    report = scenario(graph, next(iter(graph)), engine="direct", observers=[watch], **options)
    if not report.check.ok:
        raise RuntimeError(f"{name} on {spec}: {report.check.problem}")
    return len(graph), report.cost.messages, watch.seconds, before, _peak_kilobytes()


def _row(case: Case) -> list[str]:
    grid = load("grid:100x100").graph
    plain = [time_bellman_ford(plain_loop, grid).per_message for _ in range(3)]
    # A spawned process would inherit this one's peak memory as its own.
    with multiprocessing.get_context("forkserver").Pool(1) as pool:
        nodes, messages, seconds, before, peak = pool.apply(_measure, case)
    plain += [time_bellman_ford(plain_loop, grid).per_message for _ in range(3)]
    name, spec, options = case
    return [
        f"{name}{', one tree' if options.get('trials') else ''}",
        Path(spec).name,
        f"{nodes:,}",
        f"{messages:,}",
        f"{seconds:.1f}",
        f"{seconds / messages * 1e6:.1f}",
        f"{seconds / messages / median(plain):.1f}×",
        f"{peak / 1024:,.0f}",
        f"{(peak - before) / nodes:.1f}",
    ]


def main(large: bool = False) -> None:
    cases: list[Case] = [("sssp", spec, {"baseline": False}) for spec in SSSP_SIZES]
    cases += [("bellman_ford", spec, {}) for spec in BELLMAN_FORD_SIZES]
    if large:
        cases += [
            ("bellman_ford", "regular:1000000", {}),
            ("sssp", str(SAMPLES / "DE.gr"), {"trials": 1}),
        ]
    print("The direct engine at scale. Sample files that are absent are left out.\n")
    print_table(
        [
            *("scenario", "graph", "nodes", "messages", "CPU seconds", "µs a message"),
            *("against the plain loop", "peak MB", "kB a node"),
        ],
        [_row(case) for case in cases if not case[1].endswith(".gr") or Path(case[1]).exists()],
    )


if __name__ == "__main__":
    main(large="--large" in sys.argv)
