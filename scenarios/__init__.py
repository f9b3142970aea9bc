"""The experimenter's side: hand out inputs, run a protocol, and check it against an exact answer.

Each scenario takes a networkx graph and the keywords in `Options`, and returns a `Report`. Each
has an awaitable form for trio and asyncio.
"""

from congest_actors.scenarios.problems.clustering import cluster, cluster_async
from congest_actors.scenarios.problems.decomposition import ldd, ldd_async
from congest_actors.scenarios.problems.demands import random_demands
from congest_actors.scenarios.problems.distance_labels import labels, labels_async
from congest_actors.scenarios.problems.own_protocol import run_protocol, run_protocol_async
from congest_actors.scenarios.problems.partitions import arcs, random_partition
from congest_actors.scenarios.problems.partwise import shortcuts, shortcuts_async
from congest_actors.scenarios.problems.shortest_paths import (
    bellman_ford,
    bellman_ford_async,
    gather,
    gather_async,
    sssp,
    sssp_async,
)
from congest_actors.scenarios.problems.spanning_trees import forest, forest_async, mst, mst_async
from congest_actors.scenarios.problems.transshipment import flow, flow_async
from congest_actors.scenarios.reports.findings import Check
from congest_actors.scenarios.reports.label_file import DistanceLabels
from congest_actors.scenarios.reports.report import Report
from congest_actors.scenarios.running.experiment import Options

__all__ = [
    "Check",
    "DistanceLabels",
    "Options",
    "Report",
    "arcs",
    "bellman_ford",
    "bellman_ford_async",
    "cluster",
    "cluster_async",
    "flow",
    "flow_async",
    "forest",
    "forest_async",
    "gather",
    "gather_async",
    "labels",
    "labels_async",
    "ldd",
    "ldd_async",
    "mst",
    "mst_async",
    "random_demands",
    "random_partition",
    "run_protocol",
    "run_protocol_async",
    "shortcuts",
    "shortcuts_async",
    "sssp",
    "sssp_async",
]
