"""Drawing shortest paths and spanning trees."""

from collections import Counter
from collections.abc import Mapping
from math import sqrt
from typing import Any

from congest_actors.scenarios.reports.findings import Findings
from congest_actors.scenarios.reports.pictures.fields import (
    draw_rest,
    edges_of,
    rounded_up,
    values_of,
)
from congest_actors.scenarios.reports.pictures.lettering import clipped
from congest_actors.scenarios.reports.pictures.palette import INK, PAPER
from congest_actors.scenarios.reports.pictures.sheet import Sheet, title_of
from congest_actors.scenarios.reports.wording import in_words


def draw_paths(sheet: Sheet, report: Findings) -> str:
    graph, distances, parents = (
        report.graph,
        values_of(report, "distance"),
        values_of(report, "parent"),
    )
    colours = sheet.colour_scale(distances, "distance")
    sources = [name for name in graph if str(name) == report.parameters["source"]]
    below = _subtree_sizes(parents)
    most = max(below.values(), default=1)
    children = sorted(parents, key=below.__getitem__)
    sheet.lines(
        [(name, parents[name]) for name in children],
        [colours[name] for name in children],
        sheet.widths((sqrt(below[name] / most) for name in children), least=0.35),
        means="tree edge, thicker with more paths",
    )
    sheet.dots(colours, list(colours.values()))
    draw_rest(sheet, report, distances, "not reached")
    sheet.point_out(sources, "*", PAPER, "source")
    source, stretch = clipped(title_of(graph, sources[0]), 30), report.check.max_stretch
    if stretch == 1:
        return f"Shortest paths from {source}"
    return f"Paths from {source}" + (
        f", at most {rounded_up(stretch)} times the shortest" if stretch else ""
    )


def draw_spanning_tree(sheet: Sheet, report: Findings) -> str:
    weights = {
        edge: report.graph.edges[edge]["weight"] for edge in edges_of(report, "tree_neighbours")
    }
    colours = sheet.colour_scale(weights, "weight")
    sheet.lines(colours, list(colours.values()), 0.75, means="tree edge")
    sheet.dots(report.graph, INK, 0.6)
    kind = "minimum" if report.command == "mst" else "low-stretch"
    shape = "tree" if len(weights) == len(report.graph) - 1 else "forest"
    return f"A {kind} spanning {shape} of weight {in_words(sum(weights.values()))}"


def _subtree_sizes(parents: Mapping[Any, Any]) -> dict[Any, int]:
    """After faults the parents may form cycles, whose nodes count for themselves alone."""
    sizes = dict.fromkeys([*parents, *parents.values()], 1)
    children = Counter(parents.values())
    done = [name for name in parents if not children[name]]
    for name in done:
        parent = parents[name]
        sizes[parent] += sizes[name]
        children[parent] -= 1
        if not children[parent] and parent in parents:
            done.append(parent)
    return sizes
