"""Elimination's messages along the backbone, and the rule by which a relay gives up."""

from collections.abc import Collection, Mapping, Sequence
from math import sqrt
from typing import NamedTuple

import attrs

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.backbone.poll import Poll
from congest_actors.protocols.beyond.paths.outline import Outline
from congest_actors.protocols.beyond.paths.skeleton_graph import load_in_rounds
from congest_actors.protocols.beyond.streams import as_stream, receive_streams, send_batches
from congest_actors.protocols.control.lockstep import log2_ceiling

SHARE_AT_RISK = 1 / 4


class Subtree(NamedTuple):
    """What is known at the top of a subtree of the backbone.

    descent: the most rounds that distances will take from there to all its nodes.
    outline: None if a relay in it has given up.
    """

    edge_ends: int
    descent: int = 0
    outline: Outline | None = None

    @classmethod
    def joining(cls, parts: Collection["Subtree"]) -> "Subtree":
        edge_ends = sum(part.edge_ends for part in parts)
        outlines = [part.outline for part in parts if part.outline]
        if len(outlines) < len(parts):
            return cls(edge_ends)
        return cls(edge_ends, max(part.descent for part in parts), Outline.joining(outlines))

    def as_numbers(self) -> list[int]:
        rest = [self.descent, *self.outline.as_numbers()] if self.outline else []
        return [self.edge_ends, *rest]

    @classmethod
    def of_numbers(cls, numbers: Sequence[int]) -> "Subtree":
        edge_ends, *rest = numbers
        return cls(edge_ends, rest[0], Outline.of_numbers(rest[1:])) if rest else cls(edge_ends)


class Outcome(NamedTuple):
    """From the leader, a round ahead of the distances. The pass ends so many `rounds` after that.

    busiest: if the relays gave up, the edge ends behind the leader's busiest edge.
    """

    rounds: int
    busiest: int | None


@attrs.define
class Relay:
    """No distance exceeds `longest`. Without any queues, it would send in the round `turn`."""

    node: Node
    backbone: Backbone
    longest: int
    may_give_up: bool
    own: Subtree
    turn: int = attrs.Factory(lambda it: Poll(it.backbone, it.node.round).turn, takes_self=True)
    _heard: dict[int, list[int]] = attrs.Factory(dict)
    """Kept as it came, which takes the least memory while all relays wait."""

    async def hear_children(self) -> None:
        self._heard = await receive_streams(self.node, self.backbone.children)

    def subtree(self) -> Subtree:
        return Subtree.joining([self.own, *self._below().values()])

    def _below(self) -> dict[int, Subtree]:
        return {port: Subtree.of_numbers(numbers) for port, numbers in self._heard.items()}

    async def tell_parent(self, parent: int, subtree: Subtree) -> None:
        """Pass the subtree on, or that it is given up."""
        node, stream = self.node, None
        if subtree.outline:
            answer = as_stream(node, [self.longest] * len(subtree.outline.open))
            subtree = subtree._replace(descent=subtree.descent + len(answer))
            stream = as_stream(node, subtree.as_numbers())
        if not stream or (self.may_give_up and self._is_too_slow(len(stream), subtree.edge_ends)):
            stream = as_stream(node, Subtree(subtree.edge_ends).as_numbers())
        await send_batches(node, {parent: stream})

    def _is_too_slow(self, messages: int, edge_ends: int) -> bool:
        """The yardstick is a skeleton, which takes about √(load · log n) rounds beyond the height.

        A stream must beat the skeleton of its own subtree, which soon fails where little is
        eliminated. And all queues together get a share of √n · log n, which bounds the loss.
        """
        node, queue = self.node, messages - 1
        log_n, lateness = log2_ceiling(node.n), node.round + queue - self.turn
        return (
            queue > sqrt(load_in_rounds(node, edge_ends) * log_n)
            or lateness > SHARE_AT_RISK * sqrt(node.n) * log_n
        )

    def decide(self) -> Outcome:
        if (whole := self.subtree()).outline:
            return Outcome(1 + whole.descent, None)
        return Outcome(self.backbone.height, max(part.edge_ends for part in self._below().values()))

    def pass_on(self, outcome: Outcome) -> int:
        """Returns the round in which the pass ends."""
        for port in self.backbone.children:
            self.node.send(port, outcome)
        return self.node.round - self.backbone.depth + outcome.rounds

    async def hear_parent(self) -> list[int]:
        """The distances of the open nodes. The leader only lets its `Outcome` get ahead."""
        if (parent := self.backbone.parent) is None:
            await self.node.next_round()
            return []
        return (await receive_streams(self.node, [parent]))[parent]

    async def answer(self, distances: Mapping[int, int]) -> None:
        streams = {
            port: as_stream(self.node, [distances[name] for name in outline.open if distances])
            for port, (_, _, outline) in self._below().items()
            if outline
        }
        await send_batches(self.node, streams)
