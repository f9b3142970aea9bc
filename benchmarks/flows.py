"""Rounds of the certified flow against ε, beside the paper's tree flow and beside gathering.

python -m benchmarks.flows [GRAPH ...]
"""

import sys
from collections.abc import Mapping
from pathlib import Path
from time import process_time
from typing import Any

from benchmarks.measuring import SAMPLES, checked, print_table
from congest_actors import Node, run, scenarios
from congest_actors.graphs import load, read_demands
from congest_actors.model.graph import Graph
from congest_actors.protocols import build_backbone
from congest_actors.protocols.beyond.flow.bounds import CertifiedFlow
from congest_actors.protocols.beyond.flow.gathered import gathered_transship
from congest_actors.scenarios.problems.demands import balanced
from congest_actors.scenarios.problems.transshipment import check_flow, check_proof

FILES = "netgen_sr_08a.min", "Anaheim_net.tntp", "rome99.gr"
FAMILIES = "grid:32x32", "snake:32", "strip:3x128", "regular:4096"
EPSILONS = 0.1, 0.01, 0.001


def instance(spec: str) -> tuple[Graph, Mapping[Any, float]]:
    """A network with its own demands or trip table, or else with random ones."""
    loaded = load(spec)
    if spec.endswith("_net.tntp"):
        trips = Path(spec.removesuffix("_net.tntp") + "_trips.tntp")
        return loaded.graph, read_demands(trips, loaded.graph)
    return loaded.graph, loaded.demands or scenarios.random_demands(loaded.graph)


async def gather(node: Node) -> CertifiedFlow:
    return await gathered_transship(node, await build_backbone(node, central=False), node.input)


def gathering_rounds(graph: Graph, demands: Mapping[Any, float]) -> int:
    whole, _, _ = balanced(graph, demands)
    most = max(map(abs, whole.values()))
    result = run(graph, gather, inputs=whole, max_value=most, engine="direct")
    check_flow(graph, whole, result)
    check_proof(graph, whole, result, epsilon=0)
    return result.cost.rounds


def row(spec: str) -> list[str]:
    graph, demands = instance(spec)
    cells, effort = [], []
    for epsilon in EPSILONS:
        began = process_time()
        report = checked(
            scenarios.flow(graph, demands, epsilon=epsilon, baseline=False, engine="direct")
        )
        remark = ", gathered" if report.figures["solved_by"] == "gathering" else ""
        cells.append(f"{report.cost.rounds:,}{remark}")
        effort.append(f"{report.cost.messages / 1e6:.2f} M, {process_time() - began:.1f} s")
    tree = checked(scenarios.flow(graph, demands, engine="direct"))
    cells.append(f"{tree.cost.rounds:,} ({tree.check.max_stretch:.2f})")
    return [f"`{Path(spec).name}`", *cells, f"{gathering_rounds(graph, demands):,}", effort[0]]


def main(specs: list[str]) -> None:
    files = [str(SAMPLES / name) for name in FILES if (SAMPLES / name).exists()]
    heading = [
        "network",
        *(f"ε = {epsilon}" for epsilon in EPSILONS),
        "tree flow (cost over the optimum)",
        "gathering",
        f"messages and CPU time at ε = {EPSILONS[0]}",
    ]
    print_table(heading, [row(spec) for spec in specs or [*FAMILIES, *files]])


if __name__ == "__main__":
    main(sys.argv[1:])
