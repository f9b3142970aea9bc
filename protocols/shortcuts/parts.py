"""A node's view of a partition into connected parts, and how parts merge."""

from collections.abc import Iterable

import attrs

from congest_actors import InputError, Node


@attrs.frozen
class Part:
    """`id` is the id of the part's leader, a member. `neighbours` has the part behind each port."""

    id: int
    neighbours: tuple[int, ...]

    @property
    def inner(self) -> list[int]:
        """The ports that stay inside the part."""
        return [port for port, other in enumerate(self.neighbours) if other == self.id]


@attrs.frozen
class Moved:
    to: int
    over_this_edge: bool


def checked_ports(node: Node, name: str, ports: Iterable[int]) -> list[int]:
    listed = list(ports) if isinstance(ports, Iterable) else None
    if listed is None or not all(port in node.ports for port in listed):
        raise InputError(
            f"{name} must name some of this node's {len(node.ports)} ports, not {ports!r:.60}"
        )
    return listed


async def single_node_part(node: Node) -> Part:
    """Make every node a part of its own, in one round."""
    node.broadcast(node.id)
    return Part(node.id, tuple((await node.next_round()).values()))


async def ports_with_label(node: Node, label: int | None) -> list[int]:
    """The ports to neighbours with this node's label, in one round. None matches nothing."""
    if label is not None:
        node.broadcast(label)
    return [port for port, other in (await node.next_round()).items() if other == label]


async def merge(node: Node, part: Part, into: int, via: int | None) -> tuple[Part, list[int]]:
    """Move this part into the part `into`, which may be itself, in one round.

    One member of each moving part names the port `via` which it attaches. Returns the new part,
    and the ports on which other parts attached themselves here.
    """
    neighbours = list(part.neighbours)
    if into != part.id:
        for port, other in enumerate(part.neighbours):
            if other == part.id:
                neighbours[port] = into
            else:
                node.send(port, Moved(into, port == via))
    attached = []
    for port, moved in (await node.next_round()).items():
        neighbours[port] = moved.to
        if moved.over_this_edge:
            attached.append(port)
    return Part(into, tuple(neighbours)), attached
