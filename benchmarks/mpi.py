"""One process against two MPI ranks in wall time, and an estimate for many machines.

Run it on an otherwise idle machine with two free cores.
"""

import pickle
import subprocess
import sys
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Any

import attrs
import networkx as nx

from benchmarks.commits import ROOT
from benchmarks.measuring import print_table
from benchmarks.mpi_commands import find_mpiexec
from congest_actors import Cost, Node, Result, run, scenarios
from congest_actors.graphs import clean, load
from congest_actors.model.graph import Graph
from congest_actors.model.topology import Topology

REPEATS = 5
TARGET = 1.4
IDLE_ROUNDS = 10_000
MIXING_ROUNDS = 20
ASSUMED_CUT_SHARE = 0.05
ASSUMED_NETWORK_SECONDS = 100e-6

Workload = Callable[..., Result[Any]]


@attrs.frozen
class Timing:
    seconds: float
    outputs: dict[Any, Any]
    cost: Cost


@attrs.frozen
class Costs:
    """In seconds. A cut message costs `cut` on top of `message`, over both of its ranks."""

    exchange: float
    message: float
    cut: float

    def speed_up(self, ranks: int, messages_per_round: int) -> float:
        work = messages_per_round * (self.message + ASSUMED_CUT_SHARE * self.cut) / ranks
        meeting = (ranks - 1) * self.exchange + ASSUMED_NETWORK_SECONDS
        return messages_per_round * self.message / (work + meeting)


@attrs.frozen
class Level:
    value: int


async def average(rounds: int, node: Node) -> int:
    """Every node talks to every neighbour in every round."""
    value = node.id
    for _ in range(rounds):
        node.broadcast(Level(value))
        inbox = await node.next_round()
        value = (value + sum(level.value for level in inbox.values())) // (1 + len(inbox))
    return value


async def idle(node: Node) -> None:
    for _ in range(IDLE_ROUNDS):
        await node.next_round()


def scenario(name: str, graph: str, **options: Any) -> Workload:
    prepared = partial(getattr(scenarios, name), load(graph).graph, 0, **options)
    return lambda engine: prepared(engine=engine).result


def expanders(count: int) -> Graph:
    """The same work in one piece, which any split must cut, or in two."""
    pieces = [nx.random_regular_graph(16, 1024 // count, seed) for seed in range(count)]
    return clean(nx.disjoint_union_all(pieces)).graph


def workloads() -> dict[str, Workload]:
    return {
        "averaging, grid:64x64": partial(run, load("grid:64x64").graph, partial(average, 100)),
        "bellman-ford, grid:150x150": scenario("bellman_ford", "grid:150x150"),
        "sssp, one tree, grid:32x32": scenario("sssp", "grid:32x32", trials=1, baseline=False),
    }


def probes() -> dict[str, Workload]:
    mixing = partial(average, MIXING_ROUNDS)
    return {
        "idle": partial(run, nx.path_graph(2), idle),
        "cut": partial(run, expanders(1), mixing),
        "uncut": partial(run, expanders(2), mixing),
    }


def time_all(engine: str) -> dict[str, Timing]:
    """Whole calls: numbering and splitting the graph count too."""

    def time(workload: Workload) -> Timing:
        began = perf_counter()
        result = workload(engine=engine)
        return Timing(perf_counter() - began, result.outputs, result.cost)

    return {name: time(workload) for name, workload in (workloads() | probes()).items()}


def medians(turns: Sequence[dict[str, Timing]]) -> dict[str, Timing]:
    return {
        name: attrs.evolve(timing, seconds=median(turn[name].seconds for turn in turns))
        for name, timing in turns[0].items()
    }


def time_on_two_ranks(mpiexec: str) -> dict[str, Timing]:
    with TemporaryDirectory() as folder:
        file = Path(folder, "timings")
        script = "import sys, benchmarks.mpi; benchmarks.mpi.be_a_rank(sys.argv[1])"
        command = [mpiexec, "-n", "2", sys.executable, "-c", script, str(file)]
        subprocess.run(command, check=True, cwd=ROOT)
        timings: dict[str, Timing] = pickle.loads(file.read_bytes())
    return timings


def be_a_rank(file: str) -> None:
    from congest_actors.engines.mpi import WORLD

    with WORLD.together():
        timings = time_all("mpi")
        if WORLD.rank == 0:
            Path(file).write_bytes(pickle.dumps(timings))


def costs_from(one: dict[str, Timing], two: dict[str, Timing]) -> Costs:
    from congest_actors.engines.mpi.split import cut_edges, split

    neighbours = Topology.of(expanders(1), seed=0, max_value=0).neighbours
    cut_messages = 2 * MIXING_ROUNDS * cut_edges(neighbours, split(neighbours, 2))
    busy = next(iter(one.values()))
    return Costs(
        exchange=(two["idle"].seconds - one["idle"].seconds) / IDLE_ROUNDS,
        message=busy.seconds / busy.cost.messages,
        cut=2 * (two["cut"].seconds - two["uncut"].seconds) / cut_messages,
    )


def main() -> None:
    if not (mpiexec := find_mpiexec()):
        return
    # In turns, so that a machine whose speed drifts treats both alike.
    turns = [(time_all("direct"), time_on_two_ranks(mpiexec)) for _ in range(REPEATS)]
    one, two = map(medians, zip(*turns, strict=True))
    for name in one:
        if (one[name].outputs, one[name].cost) != (two[name].outputs, two[name].cost):
            raise SystemExit(f"{name}: two ranks and one process disagree")

    print(f"Wall time, median of {REPEATS}, with equal answers. Target when busy: {TARGET}×.\n")
    print_table(
        ["workload", "messages", "one process", "two ranks", "speed-up"],
        [
            [
                name,
                f"{one[name].cost.messages:,}",
                f"{one[name].seconds:.2f} s",
                f"{two[name].seconds:.2f} s",
                f"{one[name].seconds / two[name].seconds:.2f}×",
            ]
            for name in workloads()
        ],
    )
    costs = costs_from(one, two)
    print_table(
        ["measured cost", "µs"],
        [
            ["a round's exchange between two ranks", f"{costs.exchange * 1e6:.1f}"],
            ["a local message, with its share of the wake-up", f"{costs.message * 1e6:.2f}"],
            ["a cut message, on top of that", f"{costs.cut * 1e6:.2f}"],
        ],
    )
    print("Estimated speed-up on many machines. This is not measured.\n")
    sizes = 2, 8, 32, 128
    print_table(
        ["messages a round", *(f"{ranks} ranks" for ranks in sizes)],
        [
            [f"{messages:,}", *(f"{costs.speed_up(ranks, messages):.1f}×" for ranks in sizes)]
            for messages in (100, 10_000, 1_000_000)
        ],
    )


if __name__ == "__main__":
    main()
