"""What crosses a link: the synchroniser's words, numbered so that a repeat can be told."""

from typing import Any

import attrs

from congest_actors.errors import InputError


@attrs.frozen
class Pulse:
    """Run `round`. With `silence`, wake all nodes instead, as `stop_when_silent` does."""

    round: int
    silence: bool = False


@attrs.frozen
class Mail:
    round: int
    message: Any


@attrs.frozen
class Reply:
    next_round: int | None


Body = Pulse | Mail | Reply


@attrs.frozen
class Packet:
    """`number` counts the packets of one link in one run."""

    run: int
    link: int
    number: int
    body: Body | None
    """None if it came over the wire from another run, whose record types are unknown."""


class BadPacket(InputError):
    """A packet is damaged, oversized, or on the wrong link."""


@attrs.define
class Numbering:
    """Makes one direction of a link deliver exactly once, if it delivers at least once."""

    run: int
    link: int
    _sent: int = 0
    _first_missing: int = 0
    _ahead: set[int] = attrs.Factory(set)

    def wrap(self, body: Body) -> Packet:
        self._sent += 1
        return Packet(self.run, self.link, self._sent - 1, body)

    def unwrap(self, packet: object) -> Body | None:
        """None for a repeat, also one from an earlier run on the same transport."""
        if not isinstance(packet, Packet):
            raise BadPacket(f"{packet!r:.60} is not a packet")
        if packet.run != self.run:
            return None
        if packet.link != self.link:
            raise BadPacket("the packet was sent on another link")
        if packet.number < self._first_missing or packet.number in self._ahead:
            return None
        self._ahead.add(packet.number)
        while self._first_missing in self._ahead:
            self._ahead.remove(self._first_missing)
            self._first_missing += 1
        return packet.body
