"""Drawing parts and clusters."""

from collections import Counter
from collections.abc import Iterable, Mapping
from math import sqrt
from typing import Any

from congest_actors.graphs.records import counted
from congest_actors.scenarios.reports.findings import Findings
from congest_actors.scenarios.reports.pictures.fields import draw_rest, edges_of, values_of
from congest_actors.scenarios.reports.pictures.frame import Edge
from congest_actors.scenarios.reports.pictures.palette import CATEGORIES, INK, categories_for
from congest_actors.scenarios.reports.pictures.sheet import Sheet

FEW_GROUPS = 80
"""Among more, a node that is alone is not marked as a leader."""


def draw_parts(sheet: Sheet, report: Findings) -> str:
    leaders = {name: report.nodes[name]["leader"] for name in values_of(report, "part")}
    shortcuts = edges_of(report, "shortcut_neighbours")
    draw_rest(sheet, report, leaders, "in no part")
    _draw_groups(sheet, leaders, report.graph.edges, "edge inside a part", "leader")
    sheet.lines(shortcuts, INK, 0.35, means="shortcut edge")
    parts = counted(len(set(leaders.values())), "part")
    return f"{parts}, with shortcuts on {counted(len(shortcuts), 'edge')}"


def draw_decomposition(sheet: Sheet, report: Findings) -> str:
    centres = values_of(report, "centre")
    sizes = Counter(centres.values())
    together = {name: centre for name, centre in centres.items() if sizes[centre] > 1}
    draw_rest(sheet, report, together, "alone in its cluster")
    _draw_groups(sheet, together, report.graph.edges, "edge inside a cluster", "centre")
    return f"A low-diameter decomposition into {counted(len(sizes), 'cluster')}"


def draw_hierarchy(sheet: Sheet, report: Findings) -> str:
    """The lowest level at which few enough clusters are left to tell them apart."""
    histories = values_of(report, "clusters")
    top = max(map(len, histories.values())) - 1
    for level in range(top + 1):
        leaders = {name: heads[min(level, len(heads) - 1)] for name, heads in histories.items()}
        if (clusters := len(set(leaders.values()))) <= max(2, sqrt(len(leaders))):
            break
    tree = edges_of(report, "tree_neighbours")
    later = [(one, other) for one, other in tree if leaders.get(one) != leaders.get(other)]
    sheet.lines(later, INK, 0.5, dashed=True, means="merged at a later level")
    _draw_groups(sheet, leaders, tree, "merged so far", "leader")
    return f"Heads/Tails clustering: {counted(clusters, 'cluster')} at level {level} of {top}"


def _draw_groups(
    sheet: Sheet, leader_of: Mapping[Any, Any], edges: Iterable[Edge], inside: str, leading: str
) -> None:
    """Groups by colour, and by those of the `edges` inside them, which still show in grey."""
    categories = categories_for(sheet.graph, leader_of)
    colours = {name: CATEGORIES[categories[leader]] for name, leader in leader_of.items()}
    inner = [(u, v) for u, v in edges if u in leader_of and leader_of[u] == leader_of.get(v)]
    sheet.lines(inner, [colours[name] for name, _ in inner], 0.6, means=inside)
    sheet.dots(colours, list(colours.values()))
    sizes = Counter(leader_of.values())
    marked = [each for each in categories if sizes[each] > 1 or len(sizes) <= FEW_GROUPS]
    sheet.point_out(marked, "D", [CATEGORIES[categories[each]] for each in marked], leading)
