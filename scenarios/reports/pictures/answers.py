"""Which drawing an answer gets. Each draws on a sheet, and returns its title."""

from collections.abc import Callable

from congest_actors.scenarios.reports.findings import Findings
from congest_actors.scenarios.reports.pictures.flows import draw_flow
from congest_actors.scenarios.reports.pictures.groups import (
    draw_decomposition,
    draw_hierarchy,
    draw_parts,
)
from congest_actors.scenarios.reports.pictures.palette import IDLE
from congest_actors.scenarios.reports.pictures.sheet import Sheet
from congest_actors.scenarios.reports.pictures.trees import draw_paths, draw_spanning_tree
from congest_actors.scenarios.reports.pictures.values import draw_labels, draw_outputs

BY_FIELD: dict[str, Callable[[Sheet, Findings], str]] = {
    "distance": draw_paths,
    "demand": draw_flow,
    "part": draw_parts,
    "centre": draw_decomposition,
    "clusters": draw_hierarchy,
    "tree_neighbours": draw_spanning_tree,
    "bits": draw_labels,
    "output": draw_outputs,
}
"""An answer is drawn by the first of these fields that it has."""


def draw_answer(sheet: Sheet, report: Findings) -> str:
    fields = {field for answer in report.nodes.values() for field in answer}
    for field, draw in BY_FIELD.items():
        if field in fields:
            return draw(sheet, report)
    sheet.dots(report.graph, IDLE)
    return f"{report.command}: no answer"
