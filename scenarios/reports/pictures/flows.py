"""Drawing a flow, with its demands and potentials."""

from math import sqrt

from congest_actors.scenarios.reports.findings import Findings
from congest_actors.scenarios.reports.pictures.fields import rounded_up, values_of
from congest_actors.scenarios.reports.pictures.palette import BLUE, IDLE, INK, MUTED, ORANGE, PAPER
from congest_actors.scenarios.reports.pictures.sheet import Sheet
from congest_actors.scenarios.reports.wording import in_words

TRACE = 1e-3
"""An amount below this share of the largest gets no arrowhead."""


def draw_flow(sheet: Sheet, report: Findings) -> str:
    arcs = sorted(report.flow or (), key=lambda arc: arc[2])
    demands, potentials = values_of(report, "demand"), values_of(report, "potential")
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
        return f"{title}, proven within {rounded_up(proven)} times the least"
    return f"{title}, {stretch:.4g} times the least" if stretch else title
