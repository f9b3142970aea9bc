"""A whole picture: the network, the answer, the faults, and the words around them."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from congest_actors.graphs.records import counted
from congest_actors.scenarios.reports.figure_files import save_figure
from congest_actors.scenarios.reports.findings import Findings
from congest_actors.scenarios.reports.pictures.answers import draw_answer
from congest_actors.scenarios.reports.pictures.palette import PAPER, RED
from congest_actors.scenarios.reports.pictures.sheet import Sheet
from congest_actors.scenarios.reports.wording import in_words

INCHES = (7.0, 7.5)
"""The most that a picture takes: the width of a page's text."""
PLACE = (0.01, 0.1, 0.86, 0.8)
DPI = 300


def save_picture(report: Findings, path: Path) -> None:
    figure = Figure(figsize=INCHES)
    draw(report, figure.add_axes(PLACE))
    save_figure(figure, path, DPI)


def draw(report: Findings, axes: Axes | None) -> Axes:
    if axes is None:
        from matplotlib import pyplot  # It keeps every figure, so only where that is expected.

        axes = pyplot.figure(figsize=INCHES).add_axes(PLACE)
    sheet = Sheet(axes, report.graph)
    title = draw_answer(sheet, report)
    _draw_faults(sheet, report)
    sheet.finish(title, _facts(report))
    return axes


def _draw_faults(sheet: Sheet, report: Findings) -> None:
    sheet.lines(report.failed_links, PAPER, width=0.9)
    sheet.lines(report.failed_links, RED, width=0.6, dashed=True, means="failed link")
    crashed = [name for name in report.graph if name in report.result.crashed]
    sheet.point_out(crashed, "X", RED, "crashed")


def _facts(report: Findings) -> list[str]:
    """The lines under the title."""
    graph, cost, check = report.graph, report.cost, report.check
    name = Path(report.parameters.get("graph", "")).name
    size = f"{counted(len(graph), 'node')}, {counted(graph.number_of_edges(), 'edge')}"
    rounds = counted(cost.rounds, "round")
    if baseline := report.figures.get("bellman_ford_rounds"):
        rounds += f" (Bellman-Ford: {in_words(baseline)})"
    messages = counted(cost.messages, "message")
    if lost := report.result.lost_messages:
        messages += f" ({lost:,} lost)"
    lines = [f"{name}: {size}" if name else size, f"{rounds}, {messages}"]
    return lines if check.ok else [*lines, f"The check failed: {check.problem}"]
