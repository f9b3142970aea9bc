"""Waiting for the host's news, together."""

from typing import Any

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.control.lockstep import sleep_until
from congest_actors.protocols.control.stand_ins import require_in_step


async def stand_by(node: Node, backbone: Backbone) -> tuple[Any, ...]:
    """Sleep, sending nothing, until any node of the component has news. Returns this node's own.

    The news is reported up the `backbone`, of height h, and the leader's answer comes down. All
    nodes return in one round, at most 2h + 2 after the news, with nothing in flight. News that
    comes to a node after the answer waits for the next call.
    """
    require_in_step(node, "stand_by")
    parent, reported, own = backbone.parent, False, list[Any]()
    with node.phase("stand by"):
        while True:
            inbox, news = await node.listen()
            own += news
            if parent is None or parent in inbox or not (inbox or news):
                break
            if not reported:
                node.send(parent, None)
                reported = True
        if inbox or news:  # Neither is the end of a run with `stop_when_silent`.
            for port in backbone.children:
                node.send(port, None)
            await sleep_until(node, node.round + backbone.height - backbone.depth + 1)
    return tuple(own)
