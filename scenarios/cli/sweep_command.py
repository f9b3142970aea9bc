"""`congest sweep`."""

import re
from ast import literal_eval
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer
from typer import Argument, Option

from congest_actors import InputError
from congest_actors.graphs import FORMATS
from congest_actors.graphs.records import counted
from congest_actors.scenarios.cli import output
from congest_actors.scenarios.cli.fault_options import Crash, Delay, Drop, FailLink, Loss
from congest_actors.scenarios.cli.options import (
    Anonymous,
    Bandwidth,
    Columns,
    Directed,
    FillWeight,
    Model,
    Preset,
    StopWhenSilent,
    Trials,
    Weight,
    beta_from,
)
from congest_actors.scenarios.reports.figure_files import require_plotting
from congest_actors.scenarios.studies.algorithms import ALGORITHMS
from congest_actors.scenarios.studies.settings import FaultTexts
from congest_actors.scenarios.studies.sweep import study
from congest_actors.scenarios.studies.workers import open_workers

T = TypeVar("T")
SPEC = "FILE.py:FUNCTION"


def sweep(
    graphs: Annotated[
        list[str],
        Argument(metavar="GRAPH...", help="Families such as grid or regular:Nx8, or whole graphs."),
    ],
    out: Annotated[Path, Option(metavar="FILE.csv", help="Rows that it has are not run again.")],
    sizes: Annotated[str, Option(help="About how many nodes, such as 64,256.")] = "",
    algorithms: Annotated[
        str, Option(help=f"Of {', '.join(ALGORITHMS)}; or your own {SPEC}.")
    ] = "sssp,bellman-ford",
    betas: Annotated[str, Option("--betas", "--beta", help="Such as 1/4,1/8.")] = "1/8",
    seeds: Annotated[int, Option(help="How many seeds.")] = 3,
    seed: Annotated[int, Option(help="The first seed.")] = 0,
    epsilon: Annotated[float, Option(help="For the certified algorithms.")] = 0.1,
    trials: Trials = None,
    preset: Preset = "default",
    bandwidth: Bandwidth = None,
    model: Model = "congest",
    stop_when_silent: StopWhenSilent = False,
    check: Annotated[
        list[str] | None,
        Option(metavar=SPEC, help="Judges your protocols. Give one, or one for each, in order."),
    ] = None,
    weight: Weight = None,
    jobs: Annotated[int | None, Option(help="Runs at a time. Default: one for each core.")] = None,
    plot: Annotated[
        Path | None, Option(metavar="FILE", help="Draw the results, as .svg, .png or .pdf.")
    ] = None,
    x: Annotated[str | None, Option(metavar="COLUMN", help="To plot. Default: nodes.")] = None,
    y: Annotated[str | None, Option(metavar="COLUMN", help="To plot. Default: rounds.")] = None,
    param: Annotated[
        list[str] | None,
        Option(metavar="NAME=A,B", help="Values of a keyword, for the algorithms that take it."),
    ] = None,
    measure: Annotated[
        str | None,
        Option(metavar=SPEC, help="A function of (graph, outputs) that returns more columns."),
    ] = None,
    stretch: Annotated[float, Option(help="For bounded-labels.")] = 3,
    max_rounds: Annotated[int | None, Option(help="A run fails after this round.")] = None,
    fill_weight: FillWeight = None,
    format: Annotated[
        str | None, Option(help=f"Of the files: {', '.join(FORMATS)}. Default: by their content.")
    ] = None,
    columns: Columns = None,
    sheet: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="The workbooks' sheet. Give one, or one for each, in order."),
    ] = None,
    directed: Directed = False,
    anonymous: Anonymous = False,
    loss: Loss = 0,
    delay: Delay = 0,
    crash: Crash = None,
    fail_link: FailLink = None,
    drop: Drop = None,
) -> None:
    """Every combination of graphs, sizes, algorithms, parameters and seeds.

    Example: congest sweep fan grid --sizes 16,36 --seeds 1 --out sweep.csv --plot sweep.png
    """
    names = _listed("--algorithms", algorithms, str)
    # A comma may also be part of a file's name.
    checks = [
        spec for text in check or () for spec in re.sub(r"(:\w+),", "\\1\0", text).split("\0")
    ]
    own_files = [spec.rpartition(":")[0] for spec in (*names, *checks, measure or "")]
    output.refuse_overwriting([*graphs, *own_files], [out, plot])
    if plot:
        require_plotting(plot)
    elif x or y:
        raise InputError("--x and --y are for --plot")
    with open_workers(jobs) as pool:
        found = study(
            graphs,
            names,
            sizes=_listed("--sizes", sizes, int) if sizes else (),
            seeds=seeds,
            params=_params(param or []),
            check=_paired(checks, [name for name in names if name not in ALGORITHMS]),
            measure=measure,
            out=out,
            executor=pool,
            seed=seed,
            beta=_listed("--betas", betas, beta_from),
            epsilon=epsilon,
            stretch=stretch,
            trials=trials,
            preset=preset,
            bandwidth=bandwidth,
            model=model,
            stop_when_silent=stop_when_silent,
            max_rounds=max_rounds,
            weight=weight,
            fill=fill_weight,
            format=format,
            columns=columns,
            sheet=sheet or None,
            directed=directed,
            anonymous=anonymous,
            faults=FaultTexts(loss, delay, crash or (), fail_link or (), drop or ()),
        )
    failed = sum(not row["ok"] for row in found.rows)
    summary = f"{counted(len(found.rows), 'run')} in {out}; {failed} failed; {found.reused} reused"
    output.console().print(summary, soft_wrap=True)
    if plot:
        from congest_actors.scenarios.studies import plots

        plots.save(found.rows, found._keywords, plot, x, y)
    if failed:
        raise typer.Exit(1)


def _paired(checks: list[str], own: list[str]) -> str | dict[str, str] | None:
    if len(checks) < 2 or not own:
        return next(iter(checks), None)
    if len(checks) != len(own):
        raise InputError(f"give one --check, or one for each of your protocols: {', '.join(own)}")
    return dict(zip(own, checks, strict=True))


def _params(texts: list[str]) -> dict[str, list[Any]]:
    params: dict[str, list[Any]] = {}
    for text in texts:
        name, _, values = text.partition("=")
        if not (name.isidentifier() and all(value.strip() for value in values.split(","))):
            raise InputError(f"--param takes a name and its values, as in k=2,3; not {text!r}")
        params.setdefault(name, []).extend(_listed("--param", values, _value))
    return params


def _value(text: str) -> Any:
    """A number or a fraction, True, False, None, or else the text."""
    for parse in int, beta_from:
        with suppress(ValueError):
            return parse(text)
    return literal_eval(text.title()) if text.title() in ("True", "False", "None") else text


def _listed(flag: str, text: str, parse: Callable[[str], T]) -> list[T]:
    try:
        return [parse(item.strip()) for item in text.split(",")]
    except ValueError:
        raise InputError(f"{flag} takes numbers with commas between them, not {text!r}") from None
