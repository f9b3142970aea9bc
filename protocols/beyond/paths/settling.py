"""Bellman-Ford that notices its own end, at most 3·height + 1 rounds late.

Time is cut into windows of height + 1 rounds. A node that improves in a window's first round says
so up the backbone. If the leader hears nothing for a whole window, nobody sent in that round, so
nobody ever will again. A node with nothing to improve wakes only to be told so.

`in_step` finds the end of any program, but stops its clock to ask. Here the reports ride along.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence

import attrs

from congest_actors import Inbox, Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.control.lockstep import sleep_until
from congest_actors.protocols.paths.estimates import improvement


@attrs.frozen
class Busy:
    """Somebody below is still improving. The sender's new `value` comes along, if it has one."""

    value: int | None


@attrs.frozen
class Quiet:
    pass


@attrs.frozen
class Settled:
    """parent: the port that gave the `value`; None if it is still the node's first.
    heard: each neighbour's last value.
    rounds: no value changed after so many, so no path of parents has more hops.
    """

    value: int | None
    parent: int | None
    heard: dict[int, int]
    rounds: int


async def settle(
    node: Node,
    backbone: Backbone,
    value: int | None,
    lengths: Sequence[int | None],
    on_change: Callable[[int, Mapping[int, int]], Iterable[int]],
) -> Settled:
    """Lower each `value` to a neighbour's plus the port's length, for as long as that helps.

    A port whose length is None gives no value. `on_change(value, heard)` returns the ports to tell.
    """
    start, period = node.round, backbone.height + 1
    parent, heard, values = None, dict[int, int](), dict[int, int]()
    changed, last_busy_window = value is not None, -1
    inbox: Inbox = {}
    while True:
        window, age = divmod(node.round - start, period)
        busy = False
        for port, news in inbox.items():
            if type(news) is Quiet:
                return Settled(value, parent, heard, await _stop(node, backbone) - start)
            if type(news) is Busy:
                busy, news = True, news.value
            if news is not None:
                heard[port] = values[port] = news
        if values and (better := improvement(value, values, lengths)):
            (value, parent), changed = better, True
        values.clear()

        report_to = None
        if (busy or (changed and not age)) and last_busy_window < window:
            last_busy_window, report_to = window, backbone.parent
        if report_to is not None:
            node.send(report_to, Busy(value if changed else None))
        if changed and value is not None:
            for port in on_change(value, heard):
                if port != report_to:
                    node.send(port, value)
            changed = False

        deadline = None
        if backbone.parent is None:
            deadline = start + (last_busy_window + 2) * period - 1
            if node.round == deadline:
                return Settled(value, parent, heard, await _stop(node, backbone) - start)
        inbox = await node.receive(deadline)


async def _stop(node: Node, backbone: Backbone) -> int:
    """Pass the word down, and leave with all others. Returns the quiet window's first round."""
    for port in backbone.children:
        node.send(port, Quiet())
    await sleep_until(node, node.round + backbone.height - backbone.depth)
    return node.round - 2 * backbone.height
