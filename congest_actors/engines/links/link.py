"""One of the host's links, as the synchroniser needs it: each of its words arrives once."""

from collections.abc import Awaitable, Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any

from congest_actors.engines.links.packets import BadPacket, Body, Numbering
from congest_actors.engines.links.wire import Wire
from congest_actors.errors import InputError

Send = Callable[[Any], Awaitable[object]]
Receive = Callable[[], Awaitable[Any]]
Connect = Callable[[Any, Any], tuple[Send, Receive]]


class Link:
    def __init__(
        self,
        connect: Connect,
        sender: Hashable,
        receiver: Hashable,
        numbering: Numbering,
        wire: Wire | None,
    ) -> None:
        ends = connect(sender, receiver)
        if not (isinstance(ends, tuple) and len(ends) == 2 and all(map(callable, ends))):
            raise InputError(f"connect must return the functions (send, receive), not {ends!r}")
        self._send, self._receive = ends
        self._name = f"the link from {sender!r} to {receiver!r}"
        self._numbering = numbering
        self._wire = wire

    async def send(self, body: Body) -> None:
        packet = self._numbering.wrap(body)
        with self._named():
            data = self._wire.write(packet) if self._wire else packet
        await self._send(data)

    async def receive(self) -> Body:
        while True:
            data = await self._receive()
            with self._named():
                if body := self._numbering.unwrap(self._wire.read(data) if self._wire else data):
                    return body

    @contextmanager
    def _named(self) -> Iterator[None]:
        try:
            yield
        except BadPacket as error:
            raise BadPacket(f"on {self._name}, {error}") from error.__cause__
