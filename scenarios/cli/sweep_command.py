"""`congest sweep`."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, TypeVar

import typer
from typer import Argument, Option

from congest_actors import InputError, __version__
from congest_actors.model.argument_checks import require_whole
from congest_actors.scenarios.cli import output
from congest_actors.scenarios.cli.options import (
    Bandwidth,
    CheckSpec,
    Model,
    Preset,
    StopWhenSilent,
    Trials,
    Weight,
    beta_from,
)
from congest_actors.scenarios.problems.unused_options import unused_options
from congest_actors.scenarios.reports.figure_files import require_plotting
from congest_actors.scenarios.studies import plots, sweep as study

T = TypeVar("T")


def sweep(
    graphs: Annotated[
        list[str], Argument(metavar="GRAPH...", help="Bare family names, or whole graphs.")
    ],
    out: Annotated[Path, Option(metavar="FILE.csv", help="Rows that it has are not run again.")],
    sizes: Annotated[str, Option(help="About how many nodes, such as 64,256.")] = "",
    algorithms: Annotated[
        str, Option(help=f"Of {', '.join(study.ALGORITHMS)}; or your own FILE.py:FUNCTION.")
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
    check: CheckSpec = None,
    weight: Weight = None,
    jobs: Annotated[int | None, Option(help="Runs at a time. Default: one for each core.")] = None,
    plot: Annotated[Path | None, Option(metavar="FILE.png", help="Draw the results.")] = None,
    stretch: Annotated[float, Option(help="For bounded-labels.")] = 3,
) -> None:
    """Every combination of graphs, sizes, algorithms, β and seeds.

    Example: congest sweep fan grid --sizes 16,36 --seeds 1 --out sweep.csv --plot sweep.png
    """
    require_whole("seeds", seeds, at_least=1)
    names = _listed("--algorithms", algorithms, str)
    own_files = [spec.rpartition(":")[0] for spec in (*names, check or "") if ":" in spec]
    output.refuse_overwriting([*graphs, *own_files], [out, plot])
    if plot:
        require_plotting(plot)
    beta_values = _listed("--betas", betas, beta_from)
    wanted = study.cases(
        graphs,
        sizes=_listed("--sizes", sizes, int) if sizes else (),
        algorithms=names,
        betas=beta_values,
        seeds=range(seed, seed + seeds),
        epsilon=epsilon,
        stretch=stretch,
        trials=trials,
        preset=preset,
        bandwidth=bandwidth,
        weight=weight,
        model=model,
        stop_when_silent=stop_when_silent,
        check=check,
    )
    changed = {
        "beta": beta_values != [1 / 8],
        "trials": trials is not None,
        "preset": preset != "default",
        "epsilon": epsilon != 0.1,
        "stretch": stretch != 3,
    }
    taken = {name for name in changed for case in wanted if getattr(case, name) is not None}
    unused = [name for name in changed if changed[name] and name not in taken]
    output.say_notes(unused_options("With these algorithms", unused))
    rows = study.sweep(
        wanted,
        out,
        jobs=jobs,
        progress=lambda done, total: output.say("done", f"{done} of {total}"),
    )
    if others := [row["version"] for row in rows if row["version"] != __version__]:
        output.say(
            "note",
            f"Version {', '.join(sorted(set(others)))} measured {len(others)} of these runs, and"
            " its protocols may take other rounds. Delete those rows to run them again.",
        )
    if plot:
        several_betas = len(beta_values) > 1 and "beta" in taken
        extra = [plots.stretch_against_rounds] if several_betas else []
        plots.plot(rows, plot, [plots.rounds_against_size, *extra])
    failed = sum(row["ok"] != "True" for row in rows)
    output.console().print(f"{len(rows)} runs in {out}; {failed} failed their check")
    if failed:
        raise typer.Exit(1)


def _listed(flag: str, text: str, parse: Callable[[str], T]) -> list[T]:
    try:
        return [parse(item.strip()) for item in text.split(",")]
    except ValueError:
        raise InputError(f"{flag} takes numbers with commas between them, not {text!r}") from None
