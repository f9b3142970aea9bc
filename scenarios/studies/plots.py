"""Figures from a sweep's rows: a panel for each family, and medians over the seeds."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from math import ceil
from pathlib import Path
from statistics import median
from typing import TYPE_CHECKING

from congest_actors.scenarios.reports.figure_files import require_plotting, save_figure
from congest_actors.scenarios.studies.table import Row

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Panel = Callable[["Axes", list[Row]], None]
Curve = list[tuple[float, float]]
"""Nodes and rounds, by size."""
PANEL_INCHES = (4.2, 3.6)
MOST_COLUMNS = 3


def plot(rows: list[Row], path: Path, panels: Sequence[Panel]) -> None:
    require_plotting(path)
    from matplotlib.figure import Figure

    families = _grouped(rows, lambda row: row["family"])
    width, height = PANEL_INCHES
    columns = min(len(families), MOST_COLUMNS)
    lines = len(panels) * ceil(len(families) / columns)
    figure = Figure(figsize=(width * columns, height * lines), layout="constrained")
    for place, (family, members) in enumerate(families.items()):
        block, column = divmod(place, columns)
        for line, panel in enumerate(panels, start=block * len(panels)):
            axes = figure.add_subplot(lines, columns, line * columns + column + 1)
            panel(axes, members)
            axes.set_title(family, parse_math=False)
            axes.grid(alpha=0.25)
            if axes.lines:
                axes.legend(fontsize="x-small")
    save_figure(figure, path, dpi=110)


def rounds_against_size(axes: "Axes", rows: list[Row]) -> None:
    several_betas = len({row["beta"] for row in rows} - {""}) > 1
    for name, series in _grouped(rows, lambda row: _name(row, several_betas)).items():
        axes.plot(*zip(*median_rounds(series), strict=True), marker="o", label=name)
    axes.margins(y=0.2)  # Room for the legend.
    axes.set(xscale="log", yscale="log", xlabel="nodes", ylabel="rounds")


def median_rounds(rows: list[Row]) -> Curve:
    by_graph = _grouped(rows, lambda row: row["graph"]).values()
    return sorted((_median(runs, "nodes"), _median(runs, "rounds")) for runs in by_graph)


def stretch_against_rounds(axes: "Axes", rows: list[Row]) -> None:
    usable = [row for row in rows if row["beta"] and row["mean_stretch"]]
    for name, series in _grouped(usable, lambda row: f"{_name(row)}, {row['nodes']} nodes").items():
        by_beta = sorted(
            _grouped(series, lambda row: row["beta"]).items(), key=lambda b: float(b[0])
        )
        rounds = [_median(runs, "rounds") for _, runs in by_beta]
        means = [_median(runs, "mean_stretch") for _, runs in by_beta]
        axes.plot(rounds, means, marker="o", linewidth=0.7, label=name)
        for (beta, _), x, y in zip(by_beta, rounds, means, strict=True):
            text = f"β=1/{1 / float(beta):.4g}"
            axes.annotate(text, (x, y), (4, 4), textcoords="offset points", fontsize="small")
    axes.margins(0.2)
    axes.locator_params(nbins=5)
    axes.set(xlabel="rounds", ylabel="mean stretch")


def _name(row: Row, with_beta: bool = False) -> str:
    details = {"ε": row["epsilon"], "trials": row["trials"], "β": with_beta and row["beta"]}
    return ", ".join([row["algorithm"], *(f"{k}={v}" for k, v in details.items() if v)])


def _grouped(rows: list[Row], key: Callable[[Row], str]) -> dict[str, list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return groups


def _median(rows: list[Row], column: str) -> float:
    return median(float(row[column]) for row in rows)
