"""Packets as bytes: their format, and what the reader makes of any others."""

import tracemalloc
from collections import Counter
from math import inf
from random import Random
from zlib import crc32

import pytest
import trio
from hypothesis import given

from congest_actors import InputError, LinkEngine, message_bits, run
from congest_actors.engines.links.packets import BadPacket, Mail, Packet, Pulse, Reply
from congest_actors.engines.links.wire import HEADER, Wire
from tests.hosting.programs import PAIR, census
from tests.model.messages.test_encoding import Access, Colour, Data, Named, Pair, any_messages

RUN = 7
BODIES = [
    Pulse(3),
    Pulse(10**30, silence=True),
    Reply(None),
    Reply(4),
    Mail(5, (1, None, True, -2.5, "é", b"\xff", frozenset({Data(1), Data(2)}))),
    Mail(6, Pair(Named(Colour(next(iter(Colour))), Access.READ), -(2**70))),
]


def sealed(content):
    return content + crc32(content).to_bytes(4)


def mail_of(code):
    """A packet with a right checksum, whose message is these bits."""
    code = f"110011001{code}1"
    code += "0" * (-len(code) % 8)
    return sealed(HEADER.pack(1, 1, RUN, 0, 0) + int(code, 2).to_bytes(len(code) // 8))


def test_the_format_is_the_documented_one():
    header = bytes.fromhex("01 01 00000007 00000002 0000000000000009")
    body = int("110 011 001 100 1 000".replace(" ", ""), 2).to_bytes(2)  # The tuple (0, None).
    assert Wire(RUN, 64).write(Packet(RUN, 2, 9, Mail(0, None))) == sealed(header + body)
    assert Wire(RUN, 64).read(mail_of("100")).body == Mail(0, None)


@given(any_messages)
def test_any_message_of_the_full_bandwidth_comes_back(message):
    wire, packet = Wire(RUN, message_bits(message)), Packet(RUN, 1, 2, Mail(10**18, message))
    back = wire.read(bytearray(wire.write(packet)))
    assert back == packet
    assert type(back.body.message) is type(message)


def test_every_flipped_bit_and_every_cut_is_noticed():
    wire = Wire(RUN, 999)
    for data in (wire.write(Packet(RUN, 0, 0, body)) for body in BODIES):
        flips = [(int.from_bytes(data) ^ 1 << i).to_bytes(len(data)) for i in range(8 * len(data))]
        for damaged in flips + [data[:length] for length in range(len(data))]:
            with pytest.raises(BadPacket, match="damaged"):
                wire.read(damaged)


def hostile_bytes(rng, samples):
    """Most have a right checksum, or the fuzz would never get past it."""
    content = bytearray(rng.choice(samples)[:-4])
    match rng.randrange(4):
        case 0:
            return rng.randbytes(rng.randrange(400))
        case 1:
            content[HEADER.size :] = rng.randbytes(rng.randrange(60))
        case 2:
            place = rng.randrange(HEADER.size, len(content))
            content[place:place] = bytes([rng.choice([0, 255, 0xDB])]) * rng.randrange(1, 20)
        case 3:
            content[rng.randrange(len(content))] ^= 1 << rng.randrange(8)
    return sealed(bytes(content))


def test_any_bytes_give_a_packet_or_the_one_error_in_little_memory():
    rng, wire, ends = Random(0), Wire(RUN, 999), Counter()
    samples = [wire.write(Packet(RUN, 0, 0, body)) for body in BODIES]
    tracemalloc.start()
    try:
        for _ in range(10_000):
            try:
                ends[type(wire.read(hostile_bytes(rng, samples)).body)] += 1
            except BadPacket:
                ends[BadPacket] += 1
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 1_000_000
    assert all(ends[kind] > 50 for kind in (Pulse, Mail, Reply, BadPacket))


HUGE = "0" * 40 + "1" * 41


@pytest.mark.parametrize(
    "code",
    [*(prefix + HUGE for prefix in ("00", "110", "01101", "01110", "01111")), "110010" * 5000],
    ids=["int", "tuple", "str", "bytes", "frozenset", "nesting"],
)
def test_a_claim_of_a_terabit_or_of_endless_depth_is_refused(code):
    with pytest.raises(BadPacket, match="cannot be decoded") as refusal:
        Wire(RUN, inf).read(mail_of(code))
    assert not isinstance(refusal.value.__cause__, MemoryError)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda data: data[:-1], "damaged"),
        (lambda data: data * 99, "oversized"),
        (bytes.hex, "must be bytes"),
        (lambda data: sealed(b"\2" + data[1:-4]), "format 2"),
    ],
)
def test_a_bad_packet_ends_the_run_and_names_its_link(change, cause):
    def connect(sender, receiver):
        entry, exit = trio.open_memory_channel(0)
        return lambda data: entry.send(change(data) if sender else data), exit.receive

    with pytest.raises(InputError, match=f"on the link from 1 to 0, .*{cause}"):
        run(PAIR, census, engine=LinkEngine(connect, wire=True))
