"""The one way in, for the command line and the library alike."""

import os

from congest_actors.errors import InputError
from congest_actors.graphs.edge_lists.choice import Choice, ColumnNames
from congest_actors.graphs.families import FAMILIES, build_family
from congest_actors.graphs.locating import located
from congest_actors.graphs.policy import clean, settle
from congest_actors.model.graph import Loaded, Note

__all__ = ["Loaded", "Note", "load"]


def load(
    spec: str | os.PathLike[str],
    *,
    weight: str | None = None,
    format: str | None = None,
    fill: float | None = None,
    seed: int = 0,
    columns: ColumnNames | None = None,
    sheet: str | None = None,
    directed: bool = False,
) -> Loaded:
    """Read a file, build a family such as `grid:32x32`, or fetch `topohub:sndlib/germany50`.

    Args:
        spec: The file, the family or the TopoHub network.
        weight: An edge attribute, "unit" or "geo". By default "weight", "length" or the like.
        format: One of `FORMATS`. By default the content decides.
        fill: The weight of edges that lack one.
        seed: Decides whatever is random in a family.
        columns: An edge list's two nodes and perhaps its weight, by heading or by number from 1.
        sheet: Picks one of a workbook's tables.
        directed: The graph is the same, but `graph.graph["directed"]` is true, and each edge has
            "arcs": for each end that an arc leaves over this edge, the lightest such arc's weight.

    Returns:
        A `Loaded`, with the `graph`, its `notes` and any `demands`.

    >>> load("fan:5").graph.degree[4]
    4
    >>> list(load("cycle:3", weight="unit", directed=True).graph.edges(data="arcs"))
    [(0, 1, {0: 1}), (0, 2, {2: 1}), (1, 2, {1: 1})]
    """
    name = os.fspath(spec)
    prefix, colon, rest = name.partition(":")
    with located(name or "''"):
        choice = None if columns is None else Choice(columns)
        if not os.path.isfile(name):
            if (choice or sheet is not None) and (prefix in FAMILIES or prefix == "topohub"):
                use = "--columns is for edge lists" if choice else "--sheet is for Excel workbooks"
                raise InputError(f"{use}, but this is no file")
            if prefix in FAMILIES:
                graph = build_family(prefix, rest, seed)
                if weight is None:
                    return clean(graph, directed=True) if directed else Loaded(graph)
                return clean(graph, weight=weight, fill=fill, directed=directed)
            if prefix == "topohub":
                from congest_actors.graphs.topohub_networks import read_backbone

                return settle(read_backbone(rest), weight, fill, directed=directed)
            if colon and not os.path.exists(name):
                raise InputError(f"no such file, and the families are {', '.join(FAMILIES)}")
        from congest_actors.graphs.formats import read_file  # The readers take time to import.

        return settle(read_file(name, format, choice, sheet), weight, fill, directed=directed)
