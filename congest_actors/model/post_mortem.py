"""After a run has failed: where its programs are, who is at fault, and what it has cost."""

import traceback
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from types import FrameType
from typing import Any, NamedTuple

from congest_actors.errors import Stuck, Waiting, is_ours
from congest_actors.model.cost import NO_PHASE, Ledger, total_cost
from congest_actors.model.job import Job
from congest_actors.model.network_node import NetworkNode
from congest_actors.model.observer import Failure

GROUPS_NAMED = 4
NODES_NAMED = 5


class Remains(NamedTuple):
    """Of some of a run's nodes."""

    ledger: Ledger
    round: int
    failed: list[int]
    places: dict[int, Waiting]
    """Of each node that has not returned."""


def place_of(node: NetworkNode, name: object, error: Exception | None) -> Waiting:
    """The innermost line of the user's own, if the program has any."""
    stack = [frame for each in (*node._callers, node._coroutine) for frame in _stack(each)]
    stack = stack or [*traceback.walk_tb(error.__traceback__ if error else None)]
    files = [(frame.f_code.co_filename, line) for frame, line in stack] or [("", 0)]
    file, line = ([place for place in files if not is_ours(place[0])] or files[:1])[-1]
    return Waiting(file, line, node._account.name, (name,))


def examine(job: Job[Any], error: Exception, remains: Sequence[Remains]) -> None:
    """Complete the error, and tell the observers."""
    places = {index: place for each in remains for index, place in each.places.items()}
    at_fault = {index for each in remains for index in each.failed}
    if isinstance(error, Stuck) and places and not error.waiting:  # Or another rank was first.
        at_fault = set(places)
        error.waiting = _grouped(places[index] for index in sorted(places))
        addition = f"; waiting: {_in_words(error.waiting)}"
        error.problem, error.args = error.problem + addition, (f"{error}{addition}",)
    elif (index := job.topology.index.get(getattr(error, "node", None))) is not None:
        at_fault.add(index)
    cost = total_cost([each.ledger for each in remains], job.bandwidth)
    failure = Failure(error, max(each.round for each in remains), sorted(at_fault))
    for observer in job.observers:
        observer.stopped(cost, failure)


def _stack(awaited: Any) -> Iterator[tuple[FrameType, int]]:
    while frame := getattr(awaited, "cr_frame", None) or getattr(awaited, "gi_frame", None):
        yield frame, frame.f_lineno
        awaited = getattr(awaited, "cr_await", None) or getattr(awaited, "gi_yieldfrom", None)


def _grouped(places: Iterable[Waiting]) -> tuple[Waiting, ...]:
    groups = defaultdict[tuple[str, int, str], list[Any]](list)
    for place in places:
        groups[place[:3]] += place.nodes
    for names in groups.values():
        with suppress(TypeError):
            names[:] = sorted(names)
    order = sorted(groups, key=lambda place: (-len(groups[place]), place))
    return tuple(Waiting(*place, tuple(groups[place])) for place in order)


def _in_words(groups: Sequence[Waiting]) -> str:
    texts = []
    for file, line, phase, nodes in groups[:GROUPS_NAMED]:
        more = f" and {len(nodes) - NODES_NAMED} more" if len(nodes) > NODES_NAMED else ""
        file = file.replace("\\", "/").rpartition("/")[2]
        where = f" at {file}:{line}" * bool(file) + f" in phase {phase!r}" * (phase != NO_PHASE)
        texts.append(f"{', '.join(map(repr, nodes[:NODES_NAMED]))}{more}{where}")
    if rest := sum(len(group.nodes) for group in groups[GROUPS_NAMED:]):
        texts.append(f"{rest} elsewhere")
    return "; ".join(texts)
