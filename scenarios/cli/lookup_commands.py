"""The commands that only read a file or a graph, and run no protocol."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from congest_actors import InputError
from congest_actors.graphs import read_pairs
from congest_actors.scenarios import DistanceLabels
from congest_actors.scenarios.cli import output
from congest_actors.scenarios.cli.options import GraphOptions
from congest_actors.scenarios.reports.report import describe
from congest_actors.scenarios.reports.summary import in_words, two_columns


def distance(
    file: Annotated[Path, Argument(metavar="FILE", help="From `congest labels`.")],
    nodes: Annotated[list[str] | None, Argument(metavar="[A B]")] = None,
    pairs: Annotated[
        Path | None, Option(metavar="CSV", help="Pairs of nodes; prints an estimate a line.")
    ] = None,
    sheet: Annotated[
        str | None, Option(metavar="NAME", help="The pairs' sheet in a workbook.")
    ] = None,
) -> None:
    """Estimate a distance from two labels, without the graph.

    Example: congest distance labels.json 0 63
    """
    if len(nodes or ()) != (0 if pairs else 2):
        raise InputError("give either two nodes, or --pairs CSV")
    stored = DistanceLabels.open(file)
    queries = read_pairs(pairs, stored.labels, sheet=sheet) if pairs else [tuple(nodes or ())]
    for one, other in queries:
        print(stored.distance(one, other))


def info(common: GraphOptions) -> None:
    """What was read, and what was changed on the way in.

    Example: congest info snake:8 --json -
    """
    output.refuse_overwriting([common.graph], [common.json])
    loaded = common.load()
    output.say_notes(loaded.notes)
    document = describe(loaded)
    if common.json:
        output.write_json(common.json, document)
    rows: list[tuple[str, ...]] = [
        (name.replace("_", " "), in_words(value)) for name, value in document["graph"].items()
    ]
    output.console(stderr=common.json == "-").print(two_columns(rows))
