"""Stand-ins for the node, as users wrote them for each release. They pass strict mypy."""

from collections.abc import Awaitable, Sequence
from contextlib import AbstractContextManager
from random import Random
from typing import Any, NoReturn

from congest_actors import Inbox, ModelViolation, Node, protocols


class Forwarding:
    def __init__(self, inner: Node) -> None:
        self.inner = inner

    def __getattr__(self, name: str) -> Any:
        return getattr(self.inner, name)


class Listing:
    """The members of 0.1."""

    def __init__(self, inner: Node) -> None:
        self.inner = inner
        self.id, self.input, self.weights = inner.id, inner.input, inner.weights

    @property
    def n(self) -> int:
        return self.inner.n

    @property
    def ports(self) -> range:
        return self.inner.ports

    @property
    def round(self) -> int:
        return self.inner.round

    @property
    def word_bits(self) -> int:
        return self.inner.word_bits

    @property
    def bandwidth(self) -> float:
        return self.inner.bandwidth

    @property
    def rng(self) -> Random:
        return self.inner.rng

    def send(self, port: int, message: object) -> None:
        self.inner.send(port, message)

    def broadcast(self, message: object) -> None:
        self.inner.broadcast(message)

    def receive(self, until: int | None = None) -> Awaitable[Inbox]:
        return self.inner.receive(until)

    def next_round(self) -> Awaitable[Inbox]:
        return self.inner.next_round()

    def phase(self, name: str) -> AbstractContextManager[None]:
        return self.inner.phase(name)

    def show(self, **state: object) -> None:
        self.inner.show(**state)


class LongerListing(Listing):
    """The members of 0.2, and some of its own that a later `Node` has too."""

    storage, outgoing, incoming, listen = 0, "", None, False

    @property
    def edge_inputs(self) -> Sequence[Any]:
        return self.inner.edge_inputs

    @property
    def model(self) -> str:
        return self.inner.model

    def random(self) -> float:
        return self.inner.random()

    def require_in_step(self, protocol: str) -> None:
        self.inner.require_in_step(protocol)

    def refuse(self, kind: type[ModelViolation], problem: str, port: int | None = None) -> NoReturn:
        self.inner.refuse(kind, problem, port)


class ForwardingSubclass(Forwarding, Node):
    pass


class ListingSubclass(Listing, Node):
    pass


class Agent(Forwarding):
    """Written for 0.1, with a `random` and a `model` of its own."""

    random, model = Random(1), "broadcast"


class ListingAgent(Listing):
    model = "broadcast"

    def random(self, choices: Sequence[int]) -> int:
        return self.rng.choice(choices)


class AgentSubclass(Node):
    def __init__(self, inner: Node) -> None:
        self.inner = inner
        self.id = inner.id
        self.random: Random = Random(inner.id)
        self.model = ["broadcast"]
        self.storage: list[float] = [self.random.random()]

    def __getattr__(self, name: str) -> Any:
        return getattr(self.inner, name)


class Subnetwork(Forwarding):
    """Shows only some of the ports."""

    def __init__(self, inner: Node, kept: list[int]) -> None:
        self.inner, self.kept, self.ports = inner, kept, range(len(kept))
        self.weights = tuple(inner.weights[port] for port in kept)

    def send(self, port: int, message: object) -> None:
        self.inner.send(self.kept[port], message)

    def broadcast(self, message: object) -> None:
        for port in self.ports:
            self.send(port, message)

    async def receive(self, until: int | None = None) -> Inbox:
        inbox = await self.inner.receive(until)
        return {self.kept.index(port): message for port, message in inbox.items()}

    def next_round(self) -> Awaitable[Inbox]:
        return self.receive(self.round + 1)


def all_around(node: Node) -> list[Node]:
    """mypy checks here that each passes for a `Node`."""
    return [
        Forwarding(node),
        Listing(node),
        LongerListing(node),
        ForwardingSubclass(node),
        ListingSubclass(node),
        Agent(node),
        ListingAgent(node),
        AgentSubclass(node),
    ]


async def distance(node: Node) -> int | None:
    backbone, is_source = await protocols.build_backbone(node), node.input == (0, 0)
    await protocols.sssp_tree(node, backbone, is_source, protocols.Settings(trials=2))
    path = await protocols.certified_sssp_tree(node, backbone, is_source, 0, skeleton=False)
    return path.distance if path else None
