"""Loading a CSV file of a million edges, beside `networkx.read_weighted_edgelist`.

Each load has a process of its own, so that its peak memory is its own. The readers take turns.
"""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from time import process_time
from typing import NamedTuple

import networkx as nx

from benchmarks.measuring import print_table
from benchmarks.workload import peak_kilobytes
from congest_actors.graphs import load

NODES, EDGES = 250_000, 1_000_000
TURNS = 3


class Reading(NamedTuple):
    seconds: float
    megabytes: float
    figures: tuple[int, int, float]


def write_edges(path: Path) -> None:
    """Each edge once, in random order. To networkx the header is a comment."""
    rng = Random(0)
    edges: dict[tuple[int, ...], None] = {}
    while len(edges) < EDGES:
        edges[tuple(sorted(rng.sample(range(NODES), 2)))] = None
    with path.open("w") as file:
        file.write("source,target,weight\n")
        file.writelines(f"{tail},{head},{rng.randint(1, 99_999) / 100}\n" for tail, head in edges)


def read(path: Path, *, by_networkx: bool) -> Reading:
    began = process_time()
    if by_networkx:
        graph = nx.read_weighted_edgelist(path, delimiter=",", comments="source")
    else:
        graph = load(path).graph
    seconds = process_time() - began
    megabytes = peak_kilobytes() / 1024
    return Reading(seconds, megabytes, (len(graph), graph.size(), round(graph.size("weight"))))


def main() -> None:
    spawn = multiprocessing.get_context("spawn")
    with (
        TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, spawn, max_tasks_per_child=1) as fresh,
    ):
        path = Path(folder, "edges.csv")
        fresh.submit(write_edges, path).result()
        turns = [
            [fresh.submit(read, path, by_networkx=rival).result() for rival in (True, False)]
            for _ in range(TURNS)
        ]
    if len({reading.figures for turn in turns for reading in turn}) > 1:
        raise SystemExit("the readers found different networks")
    rows = []
    for at, measure in enumerate(["CPU seconds", "peak megabytes"]):
        theirs, ours = (median(turn[reader][at] for turn in turns) for reader in (0, 1))
        ratio = median(ours[at] / theirs[at] for theirs, ours in turns)
        rows.append([measure, f"{theirs:.1f}", f"{ours:.1f}", f"{ratio:.2f}"])
    print_table([f"{EDGES:,} edges", "networkx", "congest-actors", "ratio"], rows)


if __name__ == "__main__":
    main()
