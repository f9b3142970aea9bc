"""What the formats share that describe each node and edge as a record with named fields."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import chain

from congest_actors.graphs.limits import MAX_DEFAULTS, MAX_NESTING
from congest_actors.graphs.locating import fault
from congest_actors.graphs.names import quoted
from congest_actors.graphs.records import Attributes, Draft, Edge, Way, note
from congest_actors.model.graph import Note

ENDS = "source", "target"
IF_DIRECTED: dict[str, Way] = {"true": "forward", "1": "forward", "false": "both", "0": "both"}


def add_node(draft: Draft, node: object, attributes: Attributes, line: int | None) -> None:
    name = _name(node, "a node has no id", line)
    if name in draft.nodes:
        raise fault(line, f"a second node has the id {quoted(name)}")
    draft.nodes[name] = attributes


def add_edge(
    draft: Draft, ends: Attributes, attributes: Attributes, line: int | None, directed: bool | None
) -> None:
    tail, head = (_name(ends.get(end), f"an edge has no {end}", line) for end in ENDS)
    draft.edges.append(Edge(tail, head, attributes, line, directed))


def changes(names_by_edge: Iterable[Iterable[str]]) -> list[Note]:
    """Notes on the attributes that have several values on one edge, as they may over time."""
    notes = []
    for name, edges in sorted(Counter(chain.from_iterable(names_by_edge)).items()):
        sentence = f"Took the last of several values of {quoted(name)} on {{}}."
        notes += note("several-values", edges, "edge", sentence)
    return notes


def without_ends(attributes: Attributes) -> Attributes:
    return {name: value for name, value in attributes.items() if name not in ENDS}


def map_attributes(attributes: object) -> dict[str, object]:
    """What a graph's own attributes say about its coordinates."""
    if not isinstance(attributes, Mapping):
        return {}
    said = {name: attributes[name] for name in ("crs", "geographic") if name in attributes}
    if "geographic" in said:
        said["geographic"] = str(said["geographic"]).lower() in ("true", "1")
    return said


def check_nesting(depth: int, line: int | None) -> None:
    if depth > MAX_NESTING:
        raise fault(line, f"the nesting is deeper than the limit of {MAX_NESTING}")


def check_defaults(count: int, line: int | None) -> None:
    if count > MAX_DEFAULTS:
        raise fault(line, f"there are more shared attributes than the limit of {MAX_DEFAULTS}")


def _name(value: object, problem: str, line: int | None) -> str:
    if value is None or isinstance(value, dict):
        raise fault(line, problem)
    # In JSON, 1.0 and 1 are the same number.
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
