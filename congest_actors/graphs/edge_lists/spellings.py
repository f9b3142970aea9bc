"""An edge list declares no nodes, so a name that is spelled two ways would become two nodes."""

import re
import unicodedata

from congest_actors.graphs.names import quoted
from congest_actors.graphs.records import Edges, note
from congest_actors.model.graph import Note

_WHOLE = re.compile(r"[0-9]+(\.0+)?")


def reconcile(edges: Edges) -> list[Note]:
    """Among whole numbers, `7.0` is `7`. Other similar names stay apart, with a note."""
    names = edges.ends
    if (joined := "".join(names)).isdigit() and joined.isascii():
        return []
    are_whole = all(map(_WHOLE.fullmatch, names))
    first_spelling: dict[str, str] = {}
    others = {}
    for name in names:
        plain = name.partition(".")[0] if are_whole else _plain(name)
        if (first := first_spelling.setdefault(plain, name)) != name:
            others[name] = first
    if not others:
        return []
    other, first = next(iter(others.items()))
    example = f"such as {quoted(first)} and {quoted(other)}"
    if not are_whole:
        sentence = f"Kept {{}} of similar names as different nodes, {example}."
        return note("lookalikes", len(others), "pair", sentence)
    edges.tails, edges.heads = (
        [others.get(name, name) for name in ends] for ends in (edges.tails, edges.heads)
    )
    sentence = f"Took {{}} of equal numbers for one node each, {example}."
    edges.ends = list(first_spelling.values())
    return note("spellings", len(others), "pair", sentence)


def _plain(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).removesuffix(".0")
