"""The public names. Each is imported when it is first used, so that commands start quickly."""

from .problems.clustering import cluster as cluster, cluster_async as cluster_async
from .problems.decomposition import ldd as ldd, ldd_async as ldd_async
from .problems.demands import random_demands as random_demands
from .problems.distance_labels import labels as labels, labels_async as labels_async
from .problems.own_protocol import (
    run_protocol as run_protocol,
    run_protocol_async as run_protocol_async,
)
from .problems.partitions import arcs as arcs, random_partition as random_partition
from .problems.partwise import shortcuts as shortcuts, shortcuts_async as shortcuts_async
from .problems.shortest_paths import (
    bellman_ford as bellman_ford,
    bellman_ford_async as bellman_ford_async,
    gather as gather,
    gather_async as gather_async,
    sssp as sssp,
    sssp_async as sssp_async,
)
from .problems.spanning_trees import (
    forest as forest,
    forest_async as forest_async,
    mst as mst,
    mst_async as mst_async,
)
from .problems.transshipment import flow as flow, flow_async as flow_async
from .reports.findings import Check as Check
from .reports.label_file import DistanceLabels as DistanceLabels
from .reports.report import Report as Report
from .running.experiment import Options as Options
from .studies.sweep import Study as Study, study as study
