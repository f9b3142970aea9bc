"""The exact methods, each alone, against the size of the network: the docs' table and figure."""

from itertools import pairwise
from math import sqrt
from pathlib import Path

from benchmarks.measuring import print_table
from congest_actors.scenarios import study
from congest_actors.scenarios.reports.figure_files import require_plotting, save_figure
from congest_actors.scenarios.studies.curves import curves as curves_of

FAMILIES = ["canopy", "outerplanar", "arbour", "ladder", "tangle", "strip", "grid", "lower-bound"]
METHODS = {
    "Bellman-Ford": "bellman-ford",
    "gathering": "gather",
    "elimination": "elimination-alone",
    "skeleton": "skeleton-alone",
    "shortcuts": "shortcuts-alone",
}
SEEDS_BY_SIZE = {64: 3, 256: 3, 1024: 3, 4096: 1, 16384: 1}
COLOURS = dict(zip(METHODS, ["#e69f00", "#009e73", "#0072b2", "#cc79a7", "#555555"], strict=True))

Curves = dict[str, list[tuple[float, float]]]
"""Nodes and median rounds of one family, by method."""


def compare(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    require_plotting(folder / "rounds.png")
    families = {family: _curves(family, folder / "exact_methods.csv") for family in FAMILIES}
    print_table(["family", "nodes", *METHODS], (_largest(*each) for each in families.items()))
    _draw(families, folder / "rounds.png")


def _curves(family: str, out: Path) -> Curves:
    rows = [
        row
        for size, seeds in SEEDS_BY_SIZE.items()
        for row in study(
            family, [*METHODS.values()], sizes=[size], seeds=seeds, epsilon=0, out=out
        ).rows
    ]
    if not all(row["ok"] for row in rows):
        raise SystemExit(f"a run on {family} failed its check; see {out}")
    found = zip(METHODS, curves_of(rows, (), "nodes", "rounds"), strict=True)
    return {method: [(point.x, point.y) for point in curve.points] for method, curve in found}


def _winner(curves: Curves, place: int) -> str:
    return min(curves, key=lambda method: curves[method][place][1])


def _largest(family: str, curves: Curves) -> list[str]:
    cells = {method: f"{curve[-1][1]:,.0f}" for method, curve in curves.items()}
    best = _winner(curves, -1)
    cells[best] = f"**{cells[best]}**"
    return [f"`{family}`", f"{curves[best][-1][0]:,.0f}", *cells.values()]


def _draw(families: dict[str, Curves], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(12, 6.6), layout="constrained")
    panels = figure.subplots(2, len(families) // 2, sharex=True, sharey=True).flat
    for axes, (family, curves) in zip(panels, families.items(), strict=True):
        for method, curve in curves.items():
            axes.loglog(*zip(*curve, strict=True), "o-", ms=4, color=COLOURS[method], label=method)
        sizes = [nodes for nodes, _ in curve]
        borders = [sizes[0] / 2, *(sqrt(a * b) for a, b in pairwise(sizes)), sizes[-1] * 2]
        for place, band in enumerate(pairwise(borders)):
            axes.axvspan(*band, color=COLOURS[_winner(curves, place)], alpha=0.16, linewidth=0)
        axes.set(title=family, xlim=(min(SEEDS_BY_SIZE) / 1.5, max(SEEDS_BY_SIZE) * 1.5))
    figure.supxlabel("nodes; the background has the colour of the method that wins")
    figure.supylabel("rounds to exact distances")
    handles = figure.axes[0].lines
    figure.legend(handles=handles, loc="outside upper center", ncols=len(METHODS), frameon=False)
    save_figure(figure, path, dpi=110)
