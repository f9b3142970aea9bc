"""Drawing a value at each node: the size of its label, or a program's output."""

from collections import Counter

from congest_actors.graphs.records import counted
from congest_actors.output.jsonable import jsonable
from congest_actors.scenarios.reports.findings import Findings
from congest_actors.scenarios.reports.pictures.fields import draw_rest, values_of
from congest_actors.scenarios.reports.pictures.lettering import clipped
from congest_actors.scenarios.reports.pictures.palette import CATEGORIES, IDLE, INK, SHAPES
from congest_actors.scenarios.reports.pictures.sheet import Sheet
from congest_actors.scenarios.reports.summary import OUTPUT_ITEMS_SHOWN
from congest_actors.scenarios.reports.wording import in_words

LARGEST_ON_A_SCALE = 1e300


def draw_labels(sheet: Sheet, report: Findings) -> str:
    colours = sheet.colour_scale(values_of(report, "bits"), "bits in the label")
    sheet.dots(colours, list(colours.values()), 1.2)
    return "The sizes of the distance labels"


def draw_outputs(sheet: Sheet, report: Findings) -> str:
    program = clipped(report.parameters["program"], 40)
    if (edges := report.named_edges) is not None:
        weights = {edge: report.graph.edges[edge]["weight"] for edge in edges}
        colours = sheet.colour_scale(weights, "weight")
        sheet.lines(colours, list(colours.values()), 0.75, means="named in an output")
        sheet.dots(report.graph, INK, 0.6)
        total = in_words(sum(weights.values()))
        return f"The {counted(len(edges), 'edge')} of {program}, of weight {total}"
    outputs = {
        name: jsonable(output, room=OUTPUT_ITEMS_SHOWN)
        for name, output in values_of(report, "output").items()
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
    draw_rest(sheet, report, outputs, "None")
    return f"The outputs of {program}"
