"""How each kind of answer is drawn. Each function draws one, and returns its title."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from decimal import ROUND_CEILING, Context, Decimal
from math import sqrt
from typing import Any

from congest_actors.graphs.records import counted
from congest_actors.output.jsonable import jsonable
from congest_actors.scenarios.findings import Findings
from congest_actors.scenarios.pictures.frame import Edge
from congest_actors.scenarios.pictures.lettering import clipped
from congest_actors.scenarios.pictures.palette import (
    BLUE,
    CATEGORIES,
    IDLE,
    INK,
    MUTED,
    ORANGE,
    PAPER,
    SHAPES,
    categories_for,
)
from congest_actors.scenarios.pictures.sheet import Sheet, title_of
from congest_actors.scenarios.summary import OUTPUT_ITEMS_SHOWN, in_words

MOST_LEADERS_MARKED = 80
LARGEST_ON_A_SCALE = 1e300
TRACE = 1e-3
"""An amount below this share of the largest gets no arrowhead."""


def draw_answer(sheet: Sheet, report: Findings) -> str:
    fields = {field for answer in report.nodes.values() for field in answer}
    for field, draw in BY_FIELD.items():
        if field in fields:
            return draw(sheet, report)
    sheet.dots(report.graph, IDLE)
    return f"{report.command}: no answer"


def _paths(sheet: Sheet, report: Findings) -> str:
    graph, distances, parents = report.graph, _field(report, "distance"), _field(report, "parent")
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
    _draw_rest(sheet, report, distances, "not reached")
    sheet.point_out(sources, "*", PAPER, "source")
    source, stretch = clipped(title_of(graph, sources[0]), 30), report.check.max_stretch
    if stretch == 1:
        return f"Shortest paths from {source}"
    return f"Paths from {source}" + (
        f", at most {_rounded_up(stretch)} times the shortest" if stretch else ""
    )


def _flow(sheet: Sheet, report: Findings) -> str:
    arcs = sorted(report.flow or (), key=lambda arc: arc[2])
    demands, potentials = _field(report, "demand"), _field(report, "potential")
    colour = MUTED if potentials else BLUE
    if arcs:
        edges, most = [(tail, head) for tail, head, _ in arcs], arcs[-1][2]
        widths = sheet.widths((amount / most for *_, amount in arcs), least=0.2)
        sheet.lines(edges, colour, widths)
        traces = sum(amount < most * TRACE for *_, amount in arcs)
        sheet.arrowheads(edges[traces:], INK, widths[traces:])
        for amount, width in {arcs[at][2]: widths[at] for at in (len(arcs) // 2, -1)}.items():
            rounded = round(amount) if amount >= 100 else float(f"{amount:.3g}")
            sheet.explain_width(f"flow of {in_words(rounded)}", colour, width)
    colours = sheet.colour_scale(potentials, "potential")
    largest = max(map(abs, demands.values())) or 1
    kinds = (0, "o", IDLE, ""), (-1, "^", PAPER, "supplies"), (1, "s", ORANGE, "receives")
    for sign, shape, plain, means in kinds:
        names = [name for name, demand in demands.items() if (demand > 0) - (demand < 0) == sign]
        sizes = [0.7 + 0.8 * sqrt(abs(demands[name]) / largest) for name in names]
        fill = [colours[name] for name in names] if potentials else plain
        sheet.dots(names, fill, sizes, shape=shape, rim=INK if sign else None, means=means)

    figures, stretch = report.figures, report.check.max_stretch
    title = (
        f"A flow of cost {in_words(figures['total_cost'])}" if "total_cost" in figures else "A flow"
    )
    if proven := figures.get("certified_stretch"):
        return f"{title}, proven within {_rounded_up(proven)} times the least"
    return f"{title}, {stretch:.4g} times the least" if stretch else title


def _parts(sheet: Sheet, report: Findings) -> str:
    leaders = {name: report.nodes[name]["leader"] for name in _field(report, "part")}
    shortcuts = _edges(report, "shortcut_neighbours")
    _draw_rest(sheet, report, leaders, "in no part")
    _draw_groups(sheet, leaders, report.graph.edges, "edge inside a part", "leader")
    sheet.lines(shortcuts, INK, 0.35, means="shortcut edge")
    parts = counted(len(set(leaders.values())), "part")
    return f"{parts}, with shortcuts on {counted(len(shortcuts), 'edge')}"


def _decomposition(sheet: Sheet, report: Findings) -> str:
    centres = _field(report, "centre")
    _draw_groups(sheet, centres, report.graph.edges, "edge inside a cluster", "centre")
    return f"A low-diameter decomposition into {counted(len(set(centres.values())), 'cluster')}"


def _hierarchy(sheet: Sheet, report: Findings) -> str:
    """The lowest level at which few enough clusters are left to tell them apart."""
    histories = _field(report, "clusters")
    top = max(map(len, histories.values())) - 1
    for level in range(top + 1):
        leaders = {name: heads[min(level, len(heads) - 1)] for name, heads in histories.items()}
        if (clusters := len(set(leaders.values()))) <= max(2, sqrt(len(leaders))):
            break
    tree = _edges(report, "tree_neighbours")
    later = [(one, other) for one, other in tree if leaders.get(one) != leaders.get(other)]
    sheet.lines(later, INK, 0.5, dashed=True, means="merged at a later level")
    _draw_groups(sheet, leaders, tree, "merged so far", "leader")
    return f"Heads/Tails clustering: {counted(clusters, 'cluster')} at level {level} of {top}"


def _spanning_tree(sheet: Sheet, report: Findings) -> str:
    weights = {
        edge: report.graph.edges[edge]["weight"] for edge in _edges(report, "tree_neighbours")
    }
    colours = sheet.colour_scale(weights, "weight")
    sheet.lines(colours, list(colours.values()), 0.75, means="tree edge")
    sheet.dots(report.graph, INK, 0.6)
    kind = "minimum" if report.command == "mst" else "low-stretch"
    shape = "tree" if len(weights) == len(report.graph) - 1 else "forest"
    return f"A {kind} spanning {shape} of weight {in_words(sum(weights.values()))}"


def _labels(sheet: Sheet, report: Findings) -> str:
    colours = sheet.colour_scale(_field(report, "bits"), "bits in the label")
    sheet.dots(colours, list(colours.values()), 1.2)
    return "The sizes of the distance labels"


def _outputs(sheet: Sheet, report: Findings) -> str:
    outputs = {
        name: jsonable(output, room=OUTPUT_ITEMS_SHOWN)
        for name, output in _field(report, "output").items()
    }
    if all(
        type(each) in (int, float) and abs(each) < LARGEST_ON_A_SCALE for each in outputs.values()
    ):
        colours = sheet.colour_scale(outputs, "output")
        sheet.dots(colours, list(colours.values()), 1.2)
    else:
        texts = {name: str(output) for name, output in outputs.items()}
        counts = Counter(texts.values())
        named = [text for text, _ in counts.most_common(len(CATEGORIES))]
        named = named if len(named) == len(counts) else named[:-1]
        others = [name for name, text in texts.items() if text not in named]
        for text, colour, shape in zip(named, CATEGORIES, SHAPES, strict=False):
            members = [name for name in texts if texts[name] == text]
            sheet.dots(members, colour, 1.2, shape=shape, means=clipped(text, 24))
        sheet.dots(others, IDLE, means=counted(len(counts) - len(named), "other value"))
    _draw_rest(sheet, report, outputs, "None")
    return f"The outputs of {clipped(report.parameters['program'], 40)}"


BY_FIELD: dict[str, Callable[[Sheet, Findings], str]] = {
    "distance": _paths,
    "demand": _flow,
    "part": _parts,
    "centre": _decomposition,
    "clusters": _hierarchy,
    "tree_neighbours": _spanning_tree,
    "bits": _labels,
    "output": _outputs,
}
"""An answer is drawn by the first of these fields that it has."""


def _rounded_up(bound: float) -> Decimal:
    """So that it still holds."""
    return Context(prec=4, rounding=ROUND_CEILING).create_decimal(repr(bound))


def _field(report: Findings, field: str) -> dict[Any, Any]:
    """Its value at each node that has one."""
    values = ((name, answer.get(field)) for name, answer in report.nodes.items())
    return {name: value for name, value in values if value is not None}


def _edges(report: Findings, field: str) -> list[Edge]:
    """The edges of which either end names the other in this field."""
    arcs = {(name, other) for name, others in _field(report, field).items() for other in others}
    return [(u, v) for u, v in report.graph.edges if (u, v) in arcs or (v, u) in arcs]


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


def _draw_rest(sheet: Sheet, report: Findings, drawn: Mapping[Any, Any], means: str) -> None:
    rest = [
        name for name in report.graph if name not in drawn and name not in report.result.crashed
    ]
    sheet.dots(rest, PAPER, 0.8, rim=MUTED, means=means)


def _draw_groups(
    sheet: Sheet, leader_of: Mapping[Any, Any], edges: Iterable[Edge], inside: str, leading: str
) -> None:
    """Groups by colour, and by those of the `edges` inside them, which still show in grey."""
    categories = categories_for(sheet.graph, leader_of)
    colours = {name: CATEGORIES[categories[leader]] for name, leader in leader_of.items()}
    inner = [(u, v) for u, v in edges if u in leader_of and leader_of[u] == leader_of.get(v)]
    sheet.lines(inner, [colours[name] for name, _ in inner], 0.6, means=inside)
    sheet.dots(colours, list(colours.values()))
    if len(categories) <= MOST_LEADERS_MARKED:
        fills = [CATEGORIES[category] for category in categories.values()]
        sheet.point_out(list(categories), "D", fills, leading)
