"""A report in a few lines, for the terminal and for notebooks."""

from html import escape
from itertools import zip_longest
from math import inf
from typing import Any

from rich.console import Group
from rich.table import Table

from congest_actors import Cost
from congest_actors.graphs.records import counted
from congest_actors.model.ports import Neighbours
from congest_actors.output.jsonable import jsonable
from congest_actors.output.relevance import relevant_figures, relevant_parameters
from congest_actors.scenarios.reports.findings import Findings
from congest_actors.scenarios.reports.wording import Rows, cell, in_words, two_columns

PHASE_DEPTH = 2
"""Deeper phases are added to the one around them; the JSON has them all."""
PHASE_COLUMNS = ("phase", "rounds", "messages", "bits")
OUTPUTS_SHOWN = 5
OUTPUT_ITEMS_SHOWN = 100


def as_text(report: Findings) -> Group:
    phases = Table(*PHASE_COLUMNS, box=None, pad_edge=False)
    for column in phases.columns[1:]:
        column.justify = "right"
    for row in _phases(report.cost):
        phases.add_row(*map(cell, row))
    return Group(two_columns(_facts(report)), "", phases)


def as_html(report: Findings) -> str:
    def table(rows: Rows) -> str:
        cells = ("".join(f"<td>{escape(cell)}</td>" for cell in row) for row in rows)
        return f"<table>{''.join(f'<tr>{row}</tr>' for row in cells)}</table>"

    return table(_facts(report)) + table([PHASE_COLUMNS, *_phases(report.cost)])


def _facts(report: Findings) -> Rows:
    check, cost, graph = report.check, report.cost, report.graph
    figures = relevant_figures(report.figures)
    rounds = in_words(cost.rounds)
    if "bellman_ford_rounds" in figures:
        rounds += f" (Bellman-Ford: {in_words(figures.pop('bellman_ford_rounds'))})"
    messages = in_words(cost.messages)
    if "bellman_ford_messages" in figures:
        messages += f" (Bellman-Ford: {in_words(figures.pop('bellman_ford_messages'))})"
    rows: Rows = [
        (report.command, f"{len(graph):,} nodes, {graph.number_of_edges():,} edges"),
        ("parameters", in_words(jsonable(relevant_parameters(report.parameters)))),
        ("check", "ok" if check.ok else f"FAILED: {check.problem}"),
    ]
    if check.max_stretch is not None:
        stretch = f"mean {check.mean_stretch:.3f}, max {check.max_stretch:.3f}"
        if pairs := figures.pop("sampled_pairs", None):
            stretch += f", in a sample of {counted(pairs, 'pair')}"
        rows.append(("stretch", stretch))
    rows += [(name.replace("_", " "), in_words(value)) for name, value in figures.items()]
    if report.command == "run":
        if (edges := report.named_edges) is not None:
            weight = sum(graph.edges[edge]["weight"] for edge in edges)
            rows.append(("edges named", f"{len(edges):,}, of total weight {in_words(weight)}"))
        rows += zip_longest(["outputs"], _outputs(report), fillvalue="")
    limit = (
        "bits, with no limit" if cost.bandwidth_bits == inf else f"of {cost.bandwidth_bits} bits"
    )
    longest = f"{cost.max_message_bits} {limit}"
    return [*rows, ("rounds", rounds), ("messages", messages), ("longest message", longest)]


def _outputs(report: Findings) -> list[str]:
    nodes_with: dict[str, list[Any]] = {}
    for name, answer in report.nodes.items():
        output = answer.get("output")
        plain = (
            output if isinstance(output, Neighbours) else jsonable(output, room=OUTPUT_ITEMS_SHOWN)
        )
        nodes_with.setdefault(f"{plain!r:.60}", []).append(name)
    shown = [
        f"{output} at {counted(len(names), 'node') if len(names) > 1 else f'node {names[0]}'}"
        for output, names in sorted(nodes_with.items(), key=lambda item: -len(item[1]))[
            :OUTPUTS_SHOWN
        ]
    ]
    if rest := len(nodes_with) - len(shown):
        shown.append(f"and {counted(rest, 'other value')}")
    return shown


def _phases(cost: Cost) -> Rows:
    totals: dict[str, tuple[int, ...]] = {}
    for phase in cost.phases:
        name = "/".join(phase.name.split("/")[:PHASE_DEPTH])
        rounds, messages, bits = totals.get(name, (0, 0, 0))
        totals[name] = rounds + phase.rounds, messages + phase.messages, bits + phase.bits
    return [(name, *map(in_words, numbers)) for name, numbers in totals.items()]
