"""A routing service: the node program that `traffic`, `traffic_asyncio` and `simpy_cut` drive."""

from collections.abc import Mapping
from typing import Any

from congest_actors import Node, Ports, protocols


async def navigator(node: Node) -> None:
    """Shows the way to the node whose input is True, and finds it again after any news."""
    backbone = await protocols.build_backbone(node)
    while True:
        path = await protocols.sssp_tree(node, backbone, is_source=bool(node.input))
        node.show(next_hop=Ports([] if path is None or path.parent is None else [path.parent]))
        await protocols.stand_by(node, backbone)


def next_hop(states: Mapping[Any, Mapping[str, Any]], junction: Any) -> Any:
    """A host sees `Ports` as the neighbours' names. None at the destination."""
    return next(iter(states[junction]["next_hop"]), None)


def route(states: Mapping[Any, Mapping[str, Any]], origin: Any) -> list[Any]:
    junctions = [origin]
    while (hop := next_hop(states, junctions[-1])) is not None:
        junctions.append(hop)
    return junctions
