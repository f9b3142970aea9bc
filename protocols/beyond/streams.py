"""Lists of numbers between neighbours, in as many messages as they need."""

from collections import deque
from collections.abc import Collection, Iterable, Mapping

from congest_actors import Node
from congest_actors.protocols.control.sizes import take_batch

END = None
"""Closes the last message of a stream."""

Batch = tuple[int | None, ...]


def in_batches(node: Node, numbers: Iterable[int | None]) -> list[Batch]:
    """A message for each round."""
    queue, batches = deque(numbers), []
    while queue:
        batches.append(take_batch(node, queue))
    return batches


def as_stream(node: Node, numbers: Iterable[int]) -> list[Batch]:
    return in_batches(node, (*numbers, END))


async def send_batches(node: Node, by_port: Mapping[int, list[Batch]]) -> None:
    """Returns in the round of the last message. No mail is expected until then."""
    for turn in range(max(map(len, by_port.values()), default=0)):
        if turn:
            await node.next_round()
        for port, batches in by_port.items():
            if turn < len(batches):
                node.send(port, batches[turn])


async def receive_streams(node: Node, ports: Collection[int]) -> dict[int, list[int]]:
    """Wait until the stream on each of these ports has ended."""
    heard: dict[int, list[int]] = {port: [] for port in ports}
    unfinished = len(heard)
    while unfinished:
        for port, batch in (await node.receive()).items():
            if batch[-1] is END:
                batch, unfinished = batch[:-1], unfinished - 1
            heard[port] += batch
    return heard
