"""Many items to the leader and its answers back, in 2·height + the busiest edge's load rounds.

An item is a non-negative int, and a message holds as many as fit. On their way up items are in
order, so a relay can thin them out, as in Kutten and Peleg's MST, and send only the differences.
"""

from bisect import bisect_right
from collections import defaultdict, deque
from collections.abc import Callable, Iterable
from heapq import heappop, heappush
from math import inf

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.backbone.numbering import Numbering
from congest_actors.protocols.beyond.streams import END, in_batches, send_batches
from congest_actors.protocols.control.lockstep import sleep_until
from congest_actors.protocols.control.sizes import take_batch

Solver = Callable[[list[int]], Iterable[tuple[int, int]]]
"""From all items to answers: the number that each is for, and a non-negative int."""


async def consult_leader(
    node: Node,
    backbone: Backbone,
    numbering: Numbering,
    items: Iterable[int],
    solve: Solver,
    keep: Callable[[int], bool] = lambda item: True,
) -> list[int]:
    """Send this node's `items` to the leader, and return the answers for this node's numbers.

    A relay shows `keep` the items of its subtree, the least first, and passes on those it accepts.
    """
    if backbone.parent is None:
        received = await _send_up(node, backbone, items, lambda item: True)
        answers = [value * numbering.total + number for number, value in solve(received)]
        own = await _hand_out(node, backbone, numbering, answers)
    else:
        await _send_up(node, backbone, items, keep)
        own = await _pass_down(node, backbone, backbone.parent, numbering)
    return [answer // numbering.total for answer in own]


async def _send_up(
    node: Node, backbone: Backbone, items: Iterable[int], keep: Callable[[int], bool]
) -> list[int]:
    """Merge the children's streams with this node's items. Returns what stays: all, at the root."""
    waiting = sorted(items)
    latest = dict.fromkeys(backbone.children, 0)
    """The last item of each stream that is still open. No smaller one can follow."""
    steps, previous = deque[int | None](), 0
    while backbone.parent is not None or latest:
        if backbone.parent is not None:
            horizon = min(latest.values(), default=inf)
            while waiting and waiting[0] <= horizon:
                if keep(item := heappop(waiting)):
                    steps.append(item - previous)
                    previous = item
            if not latest and (not steps or steps[-1] is not END):
                steps.append(END)
            if steps:
                node.send(backbone.parent, take_batch(node, steps))
            if not (latest or steps):
                break
        for port, batch in (await node.receive(node.round + 1 if steps else None)).items():
            for step in batch:
                if step is END:
                    del latest[port]
                else:
                    latest[port] += step
                    heappush(waiting, latest[port])
    return waiting


async def _hand_out(
    node: Node, backbone: Backbone, numbering: Numbering, answers: list[int]
) -> list[int]:
    """The leader says how many rounds it will send for, and then sends."""
    own, by_port = _sort_out(numbering, answers)
    batches = {port: in_batches(node, theirs) for port, theirs in by_port.items()}
    rounds = max(map(len, batches.values()), default=0)
    end = node.round + rounds + backbone.height
    for port in backbone.children:
        node.send(port, rounds)
    if batches:
        await node.next_round()
        await send_batches(node, batches)
    await sleep_until(node, end)
    return own


async def _pass_down(
    node: Node, backbone: Backbone, parent: int, numbering: Numbering
) -> list[int]:
    """Part of a message fits in a message, so no answer has to wait."""
    rounds = (await node.receive())[parent]
    end = node.round + rounds + backbone.height - backbone.depth
    for port in backbone.children:
        node.send(port, rounds)
    kept: list[int] = []
    while node.round < end:
        if inbox := await node.receive(end):
            own, by_port = _sort_out(numbering, inbox[parent])
            kept += own
            for port, answers in by_port.items():
                node.send(port, tuple(answers))
    return kept


def _sort_out(
    numbering: Numbering, answers: Iterable[int]
) -> tuple[list[int], dict[int, list[int]]]:
    own, by_port = [], defaultdict[int, list[int]](list)
    for answer in answers:
        if (number := answer % numbering.total) in numbering.own:
            own.append(answer)
        else:
            _, port = numbering.below[bisect_right(numbering.below, (number, inf)) - 1]
            by_port[port].append(answer)
    return own, by_port
