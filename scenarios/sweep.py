"""Parameter studies: many runs over all cores, which can be interrupted and picked up again."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from functools import partial
from inspect import signature
from itertools import product
from pathlib import Path
from typing import Any

import attrs

from congest_actors import InputError, ModelViolation, __version__, scenarios
from congest_actors.errors import blame_of
from congest_actors.graphs import FAMILIES, csv_cell, load
from congest_actors.graphs.families import spec_of_about
from congest_actors.model.arguments import require_whole
from congest_actors.model.loaded import Graph
from congest_actors.model.node import Program
from congest_actors.protocols import Settings
from congest_actors.protocols.flow.precision import checked_epsilon
from congest_actors.scenarios.own_files import load_check, load_program
from congest_actors.scenarios.own_protocol import OwnCheck
from congest_actors.scenarios.report import Report
from congest_actors.scenarios.sweep_table import FORMAT, Row, read_rows, settings_of, write_rows

CERTIFIED: dict[str, dict[str, Any]] = {
    "certified": {},
    "certified-no-skeleton": {"skeleton": False},
    "skeleton-alone": {"plain_relaxation": False},
    "shortcuts-alone": {"skeleton": False, "plain_relaxation": False},
}
"""The forms of `sssp --epsilon`."""
ALGORITHMS: dict[str, Callable[..., Report]] = {
    "sssp": partial(scenarios.sssp, baseline=False),
    **{name: partial(scenarios.sssp, baseline=False, **ways) for name, ways in CERTIFIED.items()},
    "gather": scenarios.gather,
    "bellman-ford": scenarios.bellman_ford,
    "labels": scenarios.labels,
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
        for key in "model", "stop_when_silent", "check":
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
            taken["epsilon"] = float(epsilon)
        if algorithm in own:
            taken |= {"stop_when_silent": stop_when_silent, "check": check}
        if model != "congest":
            taken["model"] = model
        if algorithm == "certified-flow":
            taken = {"epsilon": checked_epsilon(epsilon)}
        case = Case(graph=spec, algorithm=algorithm, seed=seed, bandwidth=bandwidth, weight=weight)
        found[attrs.evolve(case, **taken)] = None
    return list(found)


def sweep(
    wanted: Sequence[Case],
    out: Path,
    *,
    jobs: int | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> list[Row]:
    """Run the cases that `out` does not have yet, saving after each. Returns the wanted rows."""
    if jobs is not None:
        require_whole("jobs", jobs, at_least=1)
    rows = {settings_of(row): row for row in read_rows(out)}
    keys = [settings_of(case.as_row()) for case in wanted]
    missing = [case for case, key in zip(wanted, keys, strict=True) if key not in rows]
    failures: dict[Case, InputError | ModelViolation] = {}
    with _workers(jobs) as pool:
        running = {pool.submit(_run, case): case for case in missing}
        for done, future in enumerate(as_completed(running), start=1):
            try:
                row = future.result()
            except (InputError, ModelViolation) as error:
                failures[running[future]] = error
                continue
            rows[settings_of(row)] = row
            write_rows(out, list(rows.values()))
            progress(len(wanted) - len(missing) + done, len(wanted))
    if case := next((case for case in missing if case in failures), None):
        raise InputError(
            f"{len(failures)} of the runs did not finish, and the others are saved."
            f" {case.algorithm} on {case.graph} with seed {case.seed}: {failures[case]}"
        )
    return [rows[key] for key in keys]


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
        raise InputError("a node program called sys.exit; it must return") from None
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


def _run(case: Case) -> Row:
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


def _text(value: Any) -> str:
    return "" if value is None else str(value)


@contextmanager
def _workers(jobs: int | None) -> Iterator[ProcessPoolExecutor]:
    """A pool that stops at once when its block is left, where the plain one finishes its work."""
    if jobs is None and hasattr(os, "sched_getaffinity"):
        jobs = len(os.sched_getaffinity(0))
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _obey_parent)
    try:
        yield pool
    except BrokenProcessPool:
        raise InputError("a worker died, perhaps for lack of memory: try fewer jobs") from None
    finally:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        pool.shutdown()


def _obey_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it."""

    def exit_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=exit_with_parent, daemon=True).start()
