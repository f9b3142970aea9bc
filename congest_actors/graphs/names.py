"""Node names come from strangers' files: find them leniently, and show them harmlessly."""

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable
from contextlib import suppress
from itertools import islice
from typing import Any

from congest_actors.errors import InputError
from congest_actors.model.graph import Graph

# Controls, lone surrogates, line separators, and the marks that reverse the direction of text.
_UNSAFE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\u2028-\u202e\u2066-\u2069]")
_NEGATIVE_NUMBER = re.compile(r"-\d+(\.\d+)?")
_LONGEST_SHOWN = 60
_MOST_LISTED = 12
_MOST_COMPARED = 20_000


def plain_text(name: object) -> str:
    """The name with its control codes escaped, safe to write to a terminal."""
    return _UNSAFE.sub(lambda code: ascii(code[0])[1:-1], str(name))


def csv_cell(name: object) -> str:
    """The name as a value for `csv.writer` that no spreadsheet will run as a formula."""
    text = plain_text(name)
    is_formula = text.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{text}" if is_formula and not _NEGATIVE_NUMBER.fullmatch(text) else text


def quoted(value: object) -> str:
    text = plain_text(value)
    return f"'{text}'" if len(text) <= _LONGEST_SHOWN else f"'{text[:_LONGEST_SHOWN]}...'"


def listed(values: Collection[Any]) -> str:
    shown = ", ".join(map(quoted, islice(values, _MOST_LISTED)))
    return shown if len(values) <= _MOST_LISTED else f"{shown}, ..."


def suggestion(name: str, known: Iterable[str]) -> str:
    """A clause that offers the known names nearest to `name`, or nothing if none is near."""
    wanted = name.casefold()[:_LONGEST_SHOWN]
    spellings = {other.casefold(): other for other in known}
    near = [other for other in spellings if other.startswith(wanted)]
    near = sorted(near, key=len)[:3] or difflib.get_close_matches(
        wanted, list(islice(spellings, _MOST_COMPARED))
    )
    return f"; did you mean {listed([spellings[other] for other in near])}?" if near else ""


class Directory:
    """Nodes by id and by label, indexed once for any number of look-ups."""

    def __init__(self, nodes: Iterable[tuple[Hashable, object]]) -> None:
        self._by_id: dict[str, list[Hashable]] = defaultdict(list)
        self._by_label: dict[str, list[Hashable]] = defaultdict(list)
        for node, label in nodes:
            self._by_id[_canonical(node)].append(node)
            if label is not None:
                self._by_label[_canonical(label)].append(node)

    @classmethod
    def of(cls, graph: Graph) -> "Directory":
        return cls((node, attributes.get("label")) for node, attributes in graph.nodes.items())

    def __contains__(self, name: object) -> bool:
        return bool(self._matches(name))

    def find(self, name: str) -> Any:
        matches = self._matches(name)
        if not matches:
            near = suggestion(name, [*self._by_id, *self._by_label])
            raise InputError(f"there is no node {quoted(name)}{near}")
        if len(matches) == 1:
            return matches[0]
        if name in matches:
            return name
        raise InputError(
            f"{len(matches):,} nodes are called {quoted(name)}; use an id: {listed(matches)}"
        )

    def _matches(self, name: object) -> list[Hashable]:
        key = _canonical(name)
        return self._by_id.get(key) or self._by_label.get(key, [])


def find_node(graph: Graph, name: str) -> Any:
    """The node whose id reads `name`, or else the only one with that label."""
    for node in graph:
        if str(node) == name:
            return node
    return Directory.of(graph).find(name)


def _canonical(name: object) -> str:
    # Accents, no-break spaces and full-width letters have several spellings that look alike.
    text = str(name).strip()
    with suppress(UnicodeError):  # In an ASCII locale, arguments in UTF-8 arrive undecoded.
        text = text if text.isascii() else text.encode(errors="surrogateescape").decode()
    return unicodedata.normalize("NFKC", text)
