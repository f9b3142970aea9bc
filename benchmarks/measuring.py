"""Timing with every answer checked, and printing tables."""

import gc
import os
import resource
import subprocess
from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from time import process_time

import attrs

from benchmarks.contenders import Contender
from congest_actors.model.graph import Graph
from congest_actors.scenarios import Report
from congest_actors.scenarios.running.exact import distances_from

SAMPLES = Path(os.environ.get("CONGEST_NETWORKS", ""))
"""The folder of public networks; see docs/networks.md."""


@attrs.frozen
class Timed:
    """CPU seconds, set-up included."""

    seconds: float
    messages: int

    @property
    def per_message(self) -> float:
        return self.seconds / self.messages


def time_bellman_ford(contender: Contender, graph: Graph) -> Timed:
    gc.collect()
    began = process_time()
    distances, messages = contender(graph, 0)
    seconds = process_time() - began
    if distances != distances_from(graph, 0):
        raise SystemExit(f"{contender} found wrong distances")
    return Timed(seconds, messages)


def checked(report: Report) -> Report:
    if not report.check.ok:
        raise SystemExit(f"{report.command}: {report.check.problem}")
    return report


def print_table(heading: list[str], rows: Iterable[list[str]]) -> None:
    """As Markdown, for the docs."""
    for row in chain([heading, ["---"] * len(heading)], rows):
        print(f"| {' | '.join(row)} |", flush=True)
    print(flush=True)


def seconds_of_command(command: list[str], folder: str | None = None) -> float:
    """Its CPU time, with that of the processes that it starts."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
