"""The runs of a sweep: which there are, and how one becomes a row."""

from collections.abc import Callable, Sequence
from functools import partial
from inspect import signature
from itertools import product
from pathlib import Path
from typing import Any

import attrs

from congest_actors import InputError, __version__, scenarios
from congest_actors.errors import blame_of
from congest_actors.graphs import FAMILIES, csv_cell, load
from congest_actors.graphs.families import spec_of_about
from congest_actors.hosting.checks import OwnCheck
from congest_actors.model.graph import Graph
from congest_actors.model.node import Program
from congest_actors.protocols import Settings
from congest_actors.protocols.beyond.bounded_labels import checked_stretch
from congest_actors.protocols.beyond.flow.precision import checked_epsilon
from congest_actors.scenarios.problems.own_protocol import CALLED_EXIT
from congest_actors.scenarios.reports.report import Report
from congest_actors.scenarios.running.own_files import load_check, load_program
from congest_actors.scenarios.studies.table import FORMAT, Row

CERTIFIED: dict[str, dict[str, Any]] = {
    "certified": {},
    "certified-no-skeleton": {"method": "shortcuts"},
    "elimination-alone": {"method": "elimination", "plain_relaxation": False},
    "skeleton-alone": {"method": "skeleton", "plain_relaxation": False},
    "shortcuts-alone": {"method": "shortcuts", "plain_relaxation": False},
}
"""The forms of `sssp --epsilon`."""
ALGORITHMS: dict[str, Callable[..., Report]] = {
    "sssp": partial(scenarios.sssp, baseline=False),
    **{name: partial(scenarios.sssp, baseline=False, **ways) for name, ways in CERTIFIED.items()},
    "gather": scenarios.gather,
    "bellman-ford": scenarios.bellman_ford,
    "labels": scenarios.labels,
    "bounded-labels": scenarios.labels,
    "flow": scenarios.flow,
    "certified-flow": scenarios.flow,
    "shortcuts": partial(scenarios.shortcuts, baseline=False),
    "cluster": scenarios.cluster,
    "ldd": scenarios.ldd,
    "forest": scenarios.forest,
    "mst": scenarios.mst,
}


@attrs.frozen(kw_only=True)
class Case:
    """One run. A setting that its algorithm does not have is None."""

    graph: str
    algorithm: str
    seed: int
    beta: float | None = None
    epsilon: float | None = None
    stretch: float | None = None
    trials: int | None = None
    preset: str | None = None
    bandwidth: float | None = None
    weight: str | None = None
    model: str | None = None
    stop_when_silent: bool | None = None
    check: str | None = None

    def as_row(self) -> Row:
        values = attrs.asdict(self)
        # These settings have no columns, and follow the algorithm as on the command line.
        for key in "model", "stop_when_silent", "check", "stretch":
            if value := values.pop(key):
                values["algorithm"] += f" --{key.replace('_', '-')}"
                values["algorithm"] += "" if value is True else f" {value}"
        return {key: csv_cell(v) if isinstance(v, str) else _text(v) for key, v in values.items()}


def cases(
    graphs: Sequence[str],
    *,
    sizes: Sequence[int] = (),
    algorithms: Sequence[str] = ("sssp", "bellman-ford"),
    betas: Sequence[float] = (1 / 8,),
    seeds: Sequence[int] = (0,),
    epsilon: float = 0.1,
    stretch: float = 3,
    trials: int | None = None,
    preset: str = "default",
    bandwidth: float | None = None,
    weight: str | None = None,
    model: str = "congest",
    stop_when_silent: bool = False,
    check: str | None = None,
) -> list[Case]:
    """Every combination. A bare family name stands for its graphs of about `sizes` nodes.

    An algorithm is one of `ALGORITHMS` or a `FILE.py:FUNCTION`. Only the latter take
    `stop_when_silent` and `check`, and the input of the first node is True.
    """
    own = [algorithm for algorithm in algorithms if algorithm not in ALGORITHMS]
    if (check or stop_when_silent) and not own:
        raise InputError("check and stop-when-silent are for an algorithm FILE.py:FUNCTION")
    scenario_of = {algorithm: _scenario(algorithm, check) for algorithm in algorithms}
    specs = [spec for graph in graphs for spec in _at_sizes(graph, sizes)]
    found: dict[Case, None] = {}
    for spec, algorithm, beta, seed in product(specs, algorithms, betas, seeds):
        offered = attrs.asdict(Settings(beta=beta, trials=trials, preset=preset))
        taken = {
            k: v for k, v in offered.items() if k in signature(scenario_of[algorithm]).parameters
        }
        if algorithm in CERTIFIED:
            taken = {"epsilon": float(epsilon)}
        if algorithm == "certified-flow":
            taken = {"epsilon": checked_epsilon(epsilon)}
        if algorithm == "bounded-labels":
            taken = {"stretch": checked_stretch(stretch)}
        if algorithm in own:
            taken |= {"stop_when_silent": stop_when_silent, "check": check}
        if model != "congest":
            taken["model"] = model
        case = Case(graph=spec, algorithm=algorithm, seed=seed, bandwidth=bandwidth, weight=weight)
        found[attrs.evolve(case, **taken)] = None
    return list(found)


def run_case(case: Case) -> Row:
    loaded = load(case.graph, weight=case.weight, seed=case.seed)
    graph, scenario = loaded.graph, _scenario(case.algorithm, case.check)
    offered = attrs.asdict(case, filter=lambda _, value: value is not None)
    keywords = {
        k: v for k, v in offered.items() if k not in ("graph", "algorithm", "weight", "check")
    }
    if "source" in signature(scenario).parameters:
        keywords["source"] = next(iter(graph))
    if scenario is scenarios.flow:
        keywords["demands"] = loaded.demands or scenarios.random_demands(graph, case.seed)
    report = scenario(graph, engine="direct", **keywords)
    measured = {
        "format": FORMAT,
        "version": __version__,
        "family": csv_cell(graph.graph.get("family", Path(case.graph).name)),
        "nodes": len(graph),
        "edges": graph.number_of_edges(),
        "rounds": report.cost.rounds,
        "messages": report.cost.messages,
        "bits": report.cost.bits,
        "ok": report.check.ok,
        "mean_stretch": report.check.mean_stretch,
        "max_stretch": report.check.max_stretch,
    }
    return case.as_row() | {column: _text(value) for column, value in measured.items()}


def _scenario(algorithm: str, check: str | None) -> Callable[..., Report]:
    if algorithm in ALGORITHMS:
        return ALGORITHMS[algorithm]
    if ":" not in algorithm:
        choices = f"{', '.join(ALGORITHMS)}, or give FILE.py:FUNCTION"
        raise InputError(f"unknown algorithm {algorithm!r}; choose from {choices}")
    program = load_program(algorithm)
    return partial(_run_own, program, load_check(check) if check else None)


def _run_own(program: Program[Any], check: OwnCheck | None, graph: Graph, **options: Any) -> Report:
    inputs = {next(iter(graph)): True}
    try:
        return scenarios.run_protocol(graph, program, inputs=inputs, check=check, **options)
    except SystemExit:
        raise InputError(CALLED_EXIT) from None
    except Exception as error:
        if blame := blame_of(error):  # As text, since its class may exist in this process only.
            raise InputError(f"{error!r}, {blame}") from None
        raise


def _at_sizes(graph: str, sizes: Sequence[int]) -> list[str]:
    if graph not in FAMILIES or Path(graph).is_file():
        return [graph]
    if not sizes or min(sizes) < 1:
        raise InputError(f"the family {graph} needs sizes, which are positive numbers of nodes")
    return [spec_of_about(graph, nodes) for nodes in sizes]


def _text(value: Any) -> str:
    return "" if value is None else str(value)
