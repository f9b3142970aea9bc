"""The commands that run a shipped protocol. Their docstrings are their help."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from congest_actors import InputError, scenarios
from congest_actors.graphs import read_demands, read_partition
from congest_actors.scenarios import DistanceLabels
from congest_actors.scenarios.cli.options import Baseline, Beta, Preset, RunOptions, Source, Trials
from congest_actors.scenarios.cli.session import Session


def sssp(
    common: RunOptions,
    source: Source = None,
    epsilon: Annotated[
        float | None, Option(help="Go on until the nodes certify a stretch of 1+ε; 0 is exact.")
    ] = None,
    method: Annotated[
        str,
        Option(
            metavar="NAME",
            help="With --epsilon: elimination, skeleton or shortcuts; auto tries the first two.",
        ),
    ] = "auto",
    plain_relaxation: Annotated[
        bool, Option(help="With --epsilon, let Bellman-Ford ride along; the first one wins.")
    ] = True,
    skeleton: Annotated[
        bool, Option(help="--no-skeleton is the same as --method shortcuts.")
    ] = True,
    beta: Beta = 1 / 8,
    trials: Trials = None,
    preset: Preset = "default",
    baseline: Baseline = True,
) -> None:
    """An approximate shortest-path tree via shortcuts.

    The paper's SSSPTree. With --epsilon, another algorithm that proves its stretch.

    Example: congest sssp fan:256 --source 0 --preset paper
    """
    session = Session(common)
    session.run(
        scenarios.sssp,
        session.node(source),
        epsilon=epsilon,
        plain_relaxation=plain_relaxation,
        skeleton=skeleton,
        method=method,
        beta=beta,
        trials=trials,
        preset=preset,
        baseline=baseline,
    )


def bellman_ford(common: RunOptions, source: Source = None) -> None:
    """Exact shortest paths by Bellman-Ford.

    Example: congest bellman-ford fan:256 --source 0
    """
    session = Session(common)
    session.run(scenarios.bellman_ford, session.node(source))


def gather(common: RunOptions, source: Source = None) -> None:
    """Exact shortest paths by sending the network to a leader.

    Example: congest gather fan:256 --source 0
    """
    session = Session(common)
    session.run(scenarios.gather, session.node(source))


def labels(
    common: RunOptions,
    out: Annotated[Path, Option(metavar="FILE", help="Where to keep the labels.")],
    beta: Beta = 1 / 8,
    trials: Trials = None,
    preset: Preset = "default",
    stretch: Annotated[
        float | None,
        Option(metavar="S", help="Guarantee estimates within S ≥ 3 times the distance."),
    ] = None,
) -> None:
    """Distance labels for every node, for `congest distance`.

    Example: congest labels grid:8x8 --out labels.json
    """
    session = Session(common, writes=[(out, _save_labels)])
    session.run(scenarios.labels, beta=beta, trials=trials, preset=preset, stretch=stretch)


def _save_labels(report: scenarios.Report, path: Path) -> None:
    if report.check.ok:
        DistanceLabels.of(report).save(path)


def flow(
    common: RunOptions,
    demands: Annotated[
        Path | None,
        Option(metavar="FILE", help="CSV with node,demand (positive receives), or TNTP trips."),
    ] = None,
    random_demands: Annotated[
        bool, Option("--random-demands", help="Seeded demands from -10 to 10.")
    ] = False,
    epsilon: Annotated[
        float | None, Option(help="Go on until the nodes prove a cost within 1+ε of the optimum.")
    ] = None,
    beta: Beta = 1 / 8,
    trials: Trials = None,
    preset: Preset = "default",
    baseline: Baseline = True,
) -> None:
    """Transshipment: a cheap flow that meets the demands.

    A DIMACS .min file brings its own demands.

    Example: congest flow grid:8x8 --random-demands
    """
    if demands and random_demands:
        raise InputError("give either --demands or --random-demands, not both")
    session = Session(common, table=demands)
    chosen: Any = session.loaded.demands
    if demands:
        chosen = read_demands(demands, session.graph, sheet=session.sheet)
    elif random_demands:
        chosen = scenarios.random_demands(session.graph, common.seed)
    elif chosen is None:
        raise InputError(f"{common.graph} has no demands: give --demands FILE or --random-demands")
    session.run(
        scenarios.flow,
        chosen,
        epsilon=epsilon,
        beta=beta,
        trials=trials,
        preset=preset,
        baseline=baseline,
    )


def shortcuts(
    common: RunOptions,
    partition: Annotated[Path | None, Option(metavar="CSV", help="Columns node,part.")] = None,
    parts: Annotated[int | None, Option(help="So many seeded parts. Default: √n.")] = None,
    arcs: Annotated[
        int | None, Option(metavar="LENGTH", help="Cut a family's paths or rows into such parts.")
    ] = None,
    baseline: Baseline = True,
) -> None:
    """Shortcuts for a partition, and one aggregation over them.

    Example: congest shortcuts fan:257 --arcs 64
    """
    if sum(choice is not None for choice in (partition, parts, arcs)) > 1:
        raise InputError("give only one of --partition, --parts and --arcs")
    session = Session(common, table=partition)
    chosen: Any
    if partition:
        chosen = read_partition(partition, session.graph, sheet=session.sheet)
    elif arcs is not None:
        chosen = scenarios.arcs(session.graph, arcs)
    else:
        chosen = scenarios.random_partition(session.graph, parts, common.seed)
    session.run(scenarios.shortcuts, chosen, baseline=baseline)


def cluster(common: RunOptions) -> None:
    """Heads/Tails clustering, and both tree aggregates over it.

    Example: congest cluster tree:100
    """
    Session(common).run(scenarios.cluster)


def ldd(common: RunOptions, beta: Beta = 1 / 8, preset: Preset = "default") -> None:
    """One low-diameter decomposition, in units of the lightest edge.

    Example: congest ldd grid:16x16 --beta 1/64
    """
    Session(common).run(scenarios.ldd, beta=beta, preset=preset)


def forest(common: RunOptions, beta: Beta = 1 / 8, preset: Preset = "default") -> None:
    """One low-stretch spanning forest.

    Example: congest forest grid:16x16
    """
    Session(common).run(scenarios.forest, beta=beta, preset=preset)


def mst(common: RunOptions) -> None:
    """A minimum spanning tree: Borůvka over shortcuts.

    Example: congest mst geometric:100
    """
    Session(common).run(scenarios.mst)
