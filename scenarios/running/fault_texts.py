"""Faults as the command line writes them: `NODE@5` from round 5 on, and `A,B@5..9` for 5 to 8."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from congest_actors import Faults, InputError
from congest_actors.graphs import find_node
from congest_actors.model.faults.given import Rounds
from congest_actors.model.graph import Graph

Texts = Iterable[str] | None


def faults_from(
    graph: Graph, loss: float, delay: int, crash: Texts, fail_link: Texts, drop: Texts
) -> Faults | None:
    faults = Faults(
        loss=loss,
        delay=delay,
        crashes=_by_place("--crash", crash, partial(find_node, graph)),
        link_failures=_by_place("--fail-link", fail_link, partial(_pair, "--fail-link", graph)),
        drops=_by_place("--drop", drop, partial(_pair, "--drop", graph)),
    )
    return None if faults == Faults() else faults


def _by_place(flag: str, texts: Texts, place_of: Callable[[str], Any]) -> dict[Any, Rounds]:
    found: dict[Any, list[int | range]] = {}
    for text in texts or ():
        if not (parts := re.fullmatch(r"(.*)@(\d{1,30})(?:\.\.(\d{1,30}))?", text, re.DOTALL)):
            raise InputError(f"{flag} {text!r} must end in @ROUND or @FROM..TO, as in @20 or @5..9")
        place, start = place_of(parts[1]), int(parts[2])
        earlier = found.get(place, [])
        if parts[3] is None:  # Of two that never end, the later option counts.
            found[place] = [*(each for each in earlier if isinstance(each, range)), start]
        else:
            found[place] = [*earlier, range(start, int(parts[3]))]
    return {place: rounds if len(rounds) > 1 else rounds[0] for place, rounds in found.items()}


def _pair(flag: str, graph: Graph, text: str) -> tuple[Any, Any]:
    """Names may have commas of their own, so try each comma."""
    error = InputError(f"{flag} needs two nodes with a comma between them, not {text!r}")
    for cut in (position for position, letter in enumerate(text) if letter == ","):
        try:
            return find_node(graph, text[:cut]), find_node(graph, text[cut + 1 :])
        except InputError as unknown:
            error = unknown
    raise error
