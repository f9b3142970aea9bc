"""`congest distance`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from congest_actors import InputError
from congest_actors.graphs import read_pairs
from congest_actors.scenarios import DistanceLabels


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
