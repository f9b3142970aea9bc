"""GML. networkx's reader refuses parallel edges, repeated labels and anything but ASCII."""

import html
import re
from collections import ChainMap
from collections.abc import Iterator
from html.entities import html5

import attrs

from congest_actors.errors import InputError
from congest_actors.graphs.attributes import flattened, lowered
from congest_actors.graphs.locating import fault
from congest_actors.graphs.names import quoted
from congest_actors.graphs.readers.tagged import (
    ENDS,
    IF_DIRECTED,
    add_edge,
    add_node,
    changes,
    check_nesting,
    map_attributes,
    without_ends,
)
from congest_actors.graphs.records import Draft

_TOKEN = re.compile(r'\n|#.*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&(?:#\d{1,9}|#[xX][\da-fA-F]{1,8}|(\w{1,32}));")


@attrs.define
class _Block:
    """What stands between brackets: plain values by key, and inner blocks in order."""

    key: str
    line: int
    values: dict[str, str] = attrs.Factory(dict)
    blocks: list["_Block"] = attrs.Factory(list)
    changed: set[str] = attrs.Factory(set)
    """The keys that stand twice, with different values."""

    def as_dict(self) -> dict[str, object]:
        return {**{block.key: block.as_dict() for block in self.blocks}, **self.values}


def read_gml(text: str) -> Draft:
    graphs = [block for block in _parse(text).blocks if block.key == "graph"]
    if len(graphs) != 1:
        raise InputError(f"expected one GML 'graph [ ... ]', found {len(graphs)}")
    directed = lowered(graphs[0].values).get("directed", "").lower() in ("1", "true")
    draft = Draft(attributes=map_attributes(graphs[0].values), ways={"directed": IF_DIRECTED})
    for block in graphs[0].blocks:
        if block.key == "node":
            drawn = [inner.values for inner in block.blocks if inner.key == "graphics"]
            values = dict(ChainMap(block.values, *drawn))
            add_node(draft, lowered(values).get("id"), values, block.line)
    # Ids are numbers, so an edge may spell one otherwise than its node does.
    spellings = {_without_padding(str(node)): node for node in draft.nodes}
    for block in graphs[0].blocks:
        if block.key == "edge":
            ends = {
                end: name if name in draft.nodes else spellings.get(_without_padding(name), name)
                for end, name in lowered(block.values).items()
                if end in ENDS
            }
            add_edge(draft, ends, without_ends(flattened(block.as_dict())), block.line, directed)
    draft.notes += changes(block.changed for block in graphs[0].blocks if block.key == "edge")
    return draft


def _without_padding(name: str) -> str:
    return name.lstrip("+0") if name.removeprefix("+").isdigit() else f"'{name}"


def _parse(text: str) -> _Block:
    ancestors = [_Block("", 0)]
    tokens = _tokens(text)
    for line, key in tokens:
        if key == "]" and len(ancestors) > 1:
            ancestors.pop()
            continue
        if not (key[0].isalpha() or key[0] == "_"):
            raise fault(line, f"expected a GML key, found {quoted(key)}")
        _, value = next(tokens, (line, "]"))
        if value == "]":
            raise fault(line, f"the GML key {quoted(key)} has no value")
        if value == "[":
            check_nesting(len(ancestors), line)
            block = _Block(key.lower(), line)
            ancestors[-1].blocks.append(block)
            ancestors.append(block)
        else:
            value = _ENTITY.sub(_character, value.strip('"'))
            values = ancestors[-1].values
            # networkx writes a position as one key, twice.
            if key == "pos" and "," not in values.get(key, ","):
                value = f"{values[key]},{value}"
            elif values.get(key, value) != value:
                ancestors[-1].changed.add(key)
            values[key] = value
    if len(ancestors) > 1:
        raise fault(ancestors[-1].line, "this '[' is never closed; the file seems to be cut short")
    return ancestors[0]


def _character(entity: re.Match[str]) -> str:
    """A whole entity only: a browser would also take the `&not` out of `R&notes;`."""
    return html5.get(f"{entity[1]};", entity[0]) if entity[1] else html.unescape(entity[0])


def _tokens(text: str) -> Iterator[tuple[int, str]]:
    line = 1
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token.count('"') == 1 and token[0] == '"':
            raise fault(line, "this quote is never closed; the file seems to be cut short")
        if token[0] not in "\n#":
            yield line, token
        line += token.count("\n")
