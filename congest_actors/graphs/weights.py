"""Which attribute is the weight, and whether every edge has a usable one."""

from typing import Any

from congest_actors.errors import InputError
from congest_actors.graphs.locating import fault, located
from congest_actors.graphs.names import listed, quoted
from congest_actors.graphs.places import great_circle_km
from congest_actors.graphs.records import Draft, Edge, counted, note
from congest_actors.graphs.tables.numerals import decimal_mark, to_number
from congest_actors.model.loaded import Graph, Note, Number

WEIGHT_NAMES = ("weight", "length", "dist", "distance", "cost")


def weigh(
    draft: Draft, graph: Graph, weight: str | None, fill: float | None
) -> tuple[list[Number], list[Note]]:
    """The weight of each of the draft's edges. `graph` holds the nodes' coordinates."""
    edges = draft.edges
    values, source, notes = _choose(edges, graph, weight)
    gaps = [
        edge
        for edge, value in zip(edges, values, strict=True)
        if _is_blank(value) and edge.tail != edge.head
    ]
    if gaps and fill is None:
        raise fault(
            gaps[0].line,
            f"{source} is missing on {len(gaps):,} of {counted(len(edges), 'edge')}, first on "
            f"{_named(gaps[0])}; --fill-weight NUMBER fills the gaps",
        )
    with located("--fill-weight"):
        filler = _to_weight(fill or 0, ".")
    notes += note("filled", len(gaps), "edge", f"Gave weight {filler} to {{}} without {source}.")

    lines = (edge.line for edge in edges)
    mark = decimal_mark(zip(values, lines, strict=True), semicolons=draft.semicolons)
    weights = []
    for edge, value in zip(edges, values, strict=True):
        try:
            weights.append(filler if _is_blank(value) else _to_weight(value, mark))
        except InputError as error:
            problem = f"bad weight on {_named(edge)}: {error}; --weight unit ignores the weights"
            raise fault(edge.line, problem) from None
    return weights, notes


def _choose(
    edges: list[Edge], graph: Graph, weight: str | None
) -> tuple[list[Any], str, list[Note]]:
    """Each edge's raw weight, a name for where those come from, and a note that says so."""

    def told(kind: str, sentence: str) -> list[Note]:
        return note(kind, len(edges), "edge", sentence)

    if weight == "unit" or not edges:
        return [1] * len(edges), "", told("unit-weights", "Gave weight 1 to {}, as asked.")
    if weight == "geo":
        lengths = [great_circle_km(graph, edge.tail, edge.head) for edge in edges]
        if all(length is None for length in lengths):
            raise InputError("--weight geo needs coordinates, and no edge has them at both ends")
        sentence = "Weighed {} by great-circle distance, in kilometres."
        return lengths, "a pair of coordinates", told("geo-weights", sentence)

    present = {
        name: None
        for edge in edges
        for name, value in edge.attributes.items()
        if not _is_blank(value)
    }
    offer = f"the edges have {listed(present) or 'no attributes'}"
    for wanted in WEIGHT_NAMES if weight is None else [weight]:
        spellings = [name for name in present if str(name).lower() == str(wanted).lower()]
        if spellings:
            name = wanted if wanted in spellings else spellings[0]
            values = [edge.attributes.get(name) for edge in edges]
            is_obvious = weight is not None or wanted == "weight"
            notes = told("weight-attribute", f"Weighed {{}} by {quoted(name)}.")
            return values, quoted(name), [] if is_obvious else notes
    if weight is not None:
        raise InputError(f"there is no edge attribute {quoted(weight)}: {offer}")
    hint = f"; {offer}, and --weight picks one" if present else ""
    sentence = f"Found no weights and gave weight 1 to {{}}{hint}."
    return [1] * len(edges), "", told("unit-weights", sentence)


def _to_weight(value: object, mark: str) -> Number:
    number = to_number(value, mark)
    if number < 0:
        raise InputError(f"{quoted(value)} is negative")
    return number


def _is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def _named(edge: Edge) -> str:
    return f"the edge from {quoted(edge.tail)} to {quoted(edge.head)}"
