"""The Python dict that networkx writes after an edge's ends, which may hold NumPy's numbers."""

import re
from typing import Any

from congest_actors.graphs.attributes import flattened
from congest_actors.graphs.locating import fault
from congest_actors.graphs.readers.tagged import check_nesting
from congest_actors.graphs.records import Attributes

_TOKEN = re.compile(
    r"""'((?:[^'\\]|\\.)*+)'?|"((?:[^"\\]|\\.)*+)"?|(?:np\.\w++|Decimal)\('?([^'()]*+)'?\)"""
    r"""|([{}\[\](),:])|([^\s'"{}\[\](),:]+)"""
)


def parse_dict(text: str, line: int) -> Attributes:
    """The values as text, and those of inner dicts under dotted names."""
    found: dict[str, Any] = {}
    # For each open bracket: its dict, unless it is a list or lies in one.
    scopes: list[dict[str, Any] | None] = []
    name = ""
    is_value = False
    for token in _TOKEN.finditer(text):
        mark, word = token[4], token[token.lastindex or 0]
        scope = scopes[-1] if scopes else None
        if mark in ("{", "[", "("):
            check_nesting(len(scopes) + 1, line)
            inner = None if scopes else found
            if scope is not None and is_value:
                inner = {} if mark == "{" else None
                scope[name] = f"{scope.get(name, '')}{mark}...)" if inner is None else inner
            scopes.append(inner)
        elif mark in ("}", "]", ")"):
            del scopes[-1:]
        elif scope is not None and not mark:
            if is_value:
                scope[name] = word
            else:
                name = word
        is_value = mark == ":" or (is_value and not mark)
    if scopes:
        raise fault(line, "a bracket is never closed; the file seems to be cut short")
    return flattened(found)
