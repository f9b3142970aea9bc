"""The nodes of weaker models."""

from collections.abc import Awaitable

from congest_actors.errors import ModelViolation
from congest_actors.model.network_node import NetworkNode
from congest_actors.model.node import Inbox


class BroadcastNode(NetworkNode):
    """In a round it sends nothing, or one message on all its ports.

    It may use `send` too, so its mail is checked when it has finished the round.
    """

    __slots__ = ()

    def receive(self, until: int | None = None) -> Awaitable[Inbox]:
        if self._index not in self._channels.failed and (violation := self._uneven_mail()):
            raise violation
        return super().receive(until)

    def _retire(self) -> None:
        self._uneven_mail()
        super()._retire()

    def _uneven_mail(self) -> ModelViolation | None:
        channels = self._channels
        if self._last_sent != channels.round:
            return None
        sent = self._sent()
        for port in self.ports if sent else ():
            if port not in sent or not _same(sent[port], sent[0]):
                found = "another message than port 0" if port in sent else "nothing"
                problem = f"in the broadcast model all ports get one message, but this has {found}"
                return channels.violate(ModelViolation, problem, self._index, port)
        return None


class AnonymousNode(NetworkNode):
    __slots__ = ()

    @property
    def id(self) -> int:
        self.refuse(ModelViolation, "read its id, which nodes of an anonymous network do not have")

    @id.setter
    def id(self, _: int) -> None:
        pass


class AnonymousBroadcastNode(AnonymousNode, BroadcastNode):
    __slots__ = ()


NODE_CLASSES = {
    ("congest", False): NetworkNode,
    ("congest", True): AnonymousNode,
    ("broadcast", False): BroadcastNode,
    ("broadcast", True): AnonymousBroadcastNode,
}
"""By model, and whether the network is anonymous."""


def _same(one: object, other: object) -> bool:
    """Equality alone would take 1 for True."""
    return one is other or (one == other and repr(one) == repr(other))
