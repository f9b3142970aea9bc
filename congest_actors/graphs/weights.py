"""Which attribute is the weight, and whether every edge has a usable one."""

from typing import Any

from congest_actors.errors import InputError
from congest_actors.graphs.attributes import WEIGHT_NAMES, find_attribute
from congest_actors.graphs.locating import fault, located
from congest_actors.graphs.names import listed, quoted
from congest_actors.graphs.places import great_circle_km
from congest_actors.graphs.records import Draft, Edges, counted, is_missing, note
from congest_actors.graphs.tables.numerals import decimal_mark, plain_numbers, to_number
from congest_actors.model.graph import Graph, Note, Number


def weigh(
    draft: Draft, graph: Graph, weight: str | None, fill: float | None
) -> tuple[list[Number], list[Note]]:
    """The weight of each of the draft's edges. `graph` holds the nodes' coordinates."""
    edges = draft.edges
    values, source, notes = _choose(draft, graph, draft.weight if weight is None else weight)
    if (plain := plain_numbers(values, semicolons=draft.semicolons)) and fill is None:
        return plain, notes

    is_implied = fill is None and draft.implies_one and source.lower() == quoted("weight")
    filler: Number = 1
    if fill is not None:
        with located("--fill-weight"):
            filler = _to_weight(fill, ".")
        values = [None if str(value).lower() == "nan" else value for value in values]
    gaps = [
        at
        for at, value in enumerate(values)
        if is_missing(value) and edges.tails[at] != edges.heads[at]
    ]
    if gaps and fill is None and not is_implied:
        raise fault(
            edges.lines[gaps[0]],
            f"{source} is missing on {len(gaps):,} of {counted(len(edges), 'edge')}, first on "
            f"{_named(edges, gaps[0])}; --fill-weight NUMBER fills the gaps",
        )
    reason = ", as the format means it" if is_implied else ""
    sentence = f"Gave weight {filler} to {{}} without {source}{reason}."
    notes += note("filled", len(gaps), "edge", sentence)
    return plain or _to_weights(draft, values, filler), notes


def _choose(draft: Draft, graph: Graph, weight: str | None) -> tuple[list[Any], str, list[Note]]:
    """Each edge's raw weight, a name for where those come from, and a note that says so."""
    edges = draft.edges

    def told(kind: str, sentence: str) -> list[Note]:
        return note(kind, len(edges), "edge", sentence)

    if weight == "unit" or not edges:
        return [1] * len(edges), "", told("unit-weights", "Gave weight 1 to {}, as asked.")
    if weight == "geo":
        ends = zip(edges.tails, edges.heads, strict=True)
        lengths = [great_circle_km(graph, tail, head) for tail, head in ends]
        if all(length is None for length in lengths):
            raise InputError("--weight geo needs coordinates, and no edge has them at both ends")
        sentence = "Weighed {} by great-circle distance, in kilometres."
        return lengths, "a pair of coordinates", told("geo-weights", sentence)
    if draft.unweighable:
        raise InputError(f"{draft.unweighable}; --weight unit ignores the weights")

    present = edges.attribute_names
    if (name := find_attribute(present, WEIGHT_NAMES if weight is None else [weight])) is not None:
        is_obvious = weight is not None or str(name).lower() == "weight"
        notes = told("weight-attribute", f"Weighed {{}} by {quoted(name)}.")
        return edges.values(name), quoted(name), [] if is_obvious else notes
    offer = f"the edges have {listed(present) or 'no attributes'}"
    if weight is not None:
        raise InputError(f"there is no edge attribute {quoted(weight)}: {offer}")
    hint = f"; {offer}, and --weight picks one" if present else ""
    sentence = f"Found no weights and gave weight 1 to {{}}{hint}."
    return [1] * len(edges), "", told("unit-weights", sentence)


def _to_weights(draft: Draft, values: list[Any], filler: Number) -> list[Number]:
    edges = draft.edges
    mark = decimal_mark(zip(values, edges.lines, strict=True), semicolons=draft.semicolons)
    weights = []
    for at, value in enumerate(values):
        try:
            weights.append(filler if is_missing(value) else _to_weight(value, mark))
        except InputError as error:
            where = _named(edges, at)
            problem = f"bad weight on {where}: {error}; --weight unit ignores the weights"
            raise fault(edges.lines[at], problem) from None
    return weights


def _to_weight(value: object, mark: str) -> Number:
    number = to_number(value, mark)
    if number < 0:
        raise InputError(f"{quoted(value)} is negative")
    return number


def _named(edges: Edges, at: int) -> str:
    return f"the edge from {quoted(edges.tails[at])} to {quoted(edges.heads[at])}"
