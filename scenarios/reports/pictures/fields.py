"""What the drawings of answers share: reading a field, and the nodes that lack it."""

from collections.abc import Mapping
from decimal import ROUND_CEILING, Context, Decimal
from typing import Any

from congest_actors.scenarios.reports.findings import Findings
from congest_actors.scenarios.reports.pictures.frame import Edge
from congest_actors.scenarios.reports.pictures.palette import MUTED, PAPER
from congest_actors.scenarios.reports.pictures.sheet import Sheet


def values_of(report: Findings, field: str) -> dict[Any, Any]:
    """Its value at each node that has one."""
    values = ((name, answer.get(field)) for name, answer in report.nodes.items())
    return {name: value for name, value in values if value is not None}


def edges_of(report: Findings, field: str) -> list[Edge]:
    """The edges of which either end names the other in this field."""
    arcs = {(name, other) for name, others in values_of(report, field).items() for other in others}
    return [(u, v) for u, v in report.graph.edges if (u, v) in arcs or (v, u) in arcs]


def draw_rest(sheet: Sheet, report: Findings, drawn: Mapping[Any, Any], means: str) -> None:
    rest = [
        name for name in report.graph if name not in drawn and name not in report.result.crashed
    ]
    sheet.dots(rest, PAPER, 0.8, rim=MUTED, means=means)


def rounded_up(bound: float) -> Decimal:
    """So that it still holds."""
    return Context(prec=4, rounding=ROUND_CEILING).create_decimal(repr(bound))
