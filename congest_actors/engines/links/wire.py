"""Packets as bytes, in the layout that `LinkEngine` describes."""

import struct
from math import ceil
from zlib import crc32

from congest_actors.engines.links.packets import BadPacket, Body, Mail, Packet, Pulse, Reply
from congest_actors.model.messages import codec
from congest_actors.model.messages.records import field_values

FORMAT = 1
KINDS = (Pulse, Mail, Reply)
HEADER = struct.Struct(">BBIIQ")
CHECKSUM_BYTES = 4
BYTES_BESIDE_THE_MESSAGE = 256
MOST_BYTES = 2**24
"""The limit where the bandwidth sets none."""


class Wire:
    """Writes and reads the packets of one run."""

    def __init__(self, run: int, bandwidth: float) -> None:
        self.most_bytes = ceil(min(bandwidth, 8 * MOST_BYTES) / 8) + BYTES_BESIDE_THE_MESSAGE
        self._run = run
        self._types: list[type] = []

    def write(self, packet: Packet) -> bytes:
        assert packet.body
        try:
            code = codec.encode(field_values(packet.body), self._types) + "1"
        except RecursionError:
            raise BadPacket("the message is nested too deeply for the wire") from None
        data = HEADER.pack(
            FORMAT, KINDS.index(type(packet.body)), packet.run, packet.link, packet.number
        )
        data += (int(code, 2) << (-len(code) % 8)).to_bytes(ceil(len(code) / 8))
        self._require_fitting(len(data) + CHECKSUM_BYTES)
        return data + crc32(data).to_bytes(CHECKSUM_BYTES)

    def read(self, data: object) -> Packet:
        """Raises `BadPacket`, and nothing else, for anything that is not a whole packet."""
        if not isinstance(data, bytes | bytearray | memoryview):
            raise BadPacket(f"a packet must be bytes, not a {type(data).__name__}")
        self._require_fitting(memoryview(data).nbytes)
        content, checksum = bytes(data)[:-CHECKSUM_BYTES], bytes(data)[-CHECKSUM_BYTES:]
        if len(content) <= HEADER.size:
            raise BadPacket("the packet is damaged: it is too short")
        if crc32(content) != int.from_bytes(checksum):
            raise BadPacket("the packet is damaged: its content does not match its checksum")
        format, kind, run, link, number = HEADER.unpack_from(content)
        if format != FORMAT:
            raise BadPacket(f"the packet has format {format}, and this version reads {FORMAT}")
        body = self._body(kind, content[HEADER.size :]) if run == self._run else None
        return Packet(run, link, number, body)

    def _body(self, kind: int, data: bytes) -> Body:
        code = f"{int.from_bytes(data):0{8 * len(data)}b}".rstrip("0")[:-1]
        try:
            fields = codec.decode(code, self._types)
        except Exception as error:  # A set of records runs their `__hash__`, which may raise any.
            raise BadPacket("the packet is damaged: its body cannot be decoded") from error
        match kind, fields if type(fields) is tuple else None:
            case 0, (int(round), bool(silence)):
                return Pulse(round, silence)
            case 1, (int(round), message):
                return Mail(round, message)
            case 2, (int() | None as next_round,):
                return Reply(next_round)
        raise BadPacket("the packet is damaged: its body is no pulse, mail or reply")

    def _require_fitting(self, size: int) -> None:
        if size > self.most_bytes:
            raise BadPacket(f"the packet is oversized: {size:,} bytes, of {self.most_bytes:,}")
