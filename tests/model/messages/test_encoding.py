"""Sizes are those of a real prefix code, written out here bit by bit."""

import dataclasses
import enum
import subprocess
import sys
from functools import cached_property
from typing import NamedTuple

import attrs
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, strategies as st

from congest_actors import (
    BandwidthExceeded,
    InputError,
    InvalidMessage,
    exchange,
    message_bits,
    run,
)
from congest_actors.model.messages import codec


@attrs.frozen
class Empty:
    pass


@attrs.frozen
class Single:
    only: object


@attrs.frozen
class Pair:
    left: object
    right: object


class Named(NamedTuple):
    left: int
    right: int


@dataclasses.dataclass(frozen=True)
class Data:
    value: object


class Colour(enum.Enum):
    RED, GREEN, BLUE = "rgb"


class Only(enum.IntEnum):
    ONE = 1


class Access(enum.Flag):
    READ, WRITE = 1, 2


def gamma(number):
    return "0" * (number.bit_length() - 1) + f"{number:b}"


def encode(message):
    if message is None:
        return "100"
    if isinstance(message, bool):
        return f"101{message:d}"
    if isinstance(message, int):
        return f"0{message < 0:d}" + gamma(message.bit_length() + 1) + f"{abs(message):b}"[1:]
    if isinstance(message, tuple):
        return "110" + gamma(len(message) + 1) + "".join(map(encode, message))
    tag = [Empty, Single, Pair].index(type(message))
    return f"111{tag:08b}" + "".join(map(encode, attrs.astuple(message, recurse=False)))


messages = st.recursive(
    st.none() | st.booleans() | st.integers() | st.builds(Empty),
    lambda inner: (
        st.lists(inner, max_size=4).map(tuple)
        | st.builds(Single, inner)
        | st.builds(Pair, inner, inner)
    ),
    max_leaves=8,
)


@given(messages, messages)
def test_size_is_the_length_of_a_prefix_code(one, other):
    assert message_bits(one) == len(encode(one))
    assert encode(one).startswith(encode(other)) == (repr(one) == repr(other))


@pytest.mark.parametrize(
    ("message", "bits"),
    [(0, 3), (1, 5), (-1, 5), (255, 16), (2**32 - 1, 44), ((), 4), (Named(1, 0), 19)],
)
def test_sizes_are_fixed(message, bits):
    assert message_bits(message) == bits


any_messages = st.recursive(
    messages
    | st.floats(allow_nan=False)
    | st.text(st.characters() | st.just("\ud800"), max_size=20)
    | st.binary(max_size=20)
    | st.sampled_from([*Colour, *Only, Access.READ | Access.WRITE, Access(0)]),
    lambda inner: (
        st.frozensets(inner, max_size=3)
        | st.lists(inner, max_size=3).map(tuple)
        | st.builds(Data, inner)
        | st.builds(Named, inner, inner)
    ),
    max_leaves=6,
)


def delivered(message, afterwards=lambda: None):
    async def program(node):
        if node.input:
            node.send(0, message)
            afterwards()
        return (await node.next_round()).get(0)

    return run(nx.path_graph(2), program, inputs={0: True}, bandwidth=999).outputs[1]


@given(any_messages, st.text("01", max_size=9))
def test_every_message_can_be_read_back_from_that_many_bits(message, what_follows):
    types = []
    code = codec.encode(message, types)
    assert len(code) == message_bits(message)
    assert codec.decode(code + what_follows, types) == message


@given(messages)
def test_the_codec_writes_the_released_code(message):
    assert codec.encode(message, [Empty, Single, Pair]) == encode(message)


@pytest.mark.parametrize(
    ("message", "bits"),
    [
        (0.5, 69),
        ("", 6),
        ("ack", 34),
        ("é", 24),
        (b"ack", 34),
        (frozenset({0, 1}), 16),
        (Colour.BLUE, 13),
        (Only.ONE, 11),
        (Access.WRITE, 17),
        (Data(0), 14),
    ],
)
def test_sizes_of_the_further_types_are_fixed(message, bits):
    assert (message_bits(message), delivered(message)) == (bits, message)


@pytest.mark.parametrize(
    "scalar", [np.int8(-5), np.uint64(7), np.bool_(True), np.float32(0.5), np.str_("a")], ids=repr
)
def test_numpys_scalars_travel_as_pythons(scalar):
    assert message_bits(Single(scalar)) == message_bits(Single(scalar.item()))
    assert repr(delivered((scalar, Single(scalar)))) == repr((scalar.item(), Single(scalar.item())))


def test_sizing_a_message_needs_no_numpy():
    script = (
        "import sys; sys.modules['numpy'] = None\n"
        "from congest_actors import InputError, message_bits\n"
        "try: message_bits(1j)\n"
        "except InputError: print(message_bits(0.5))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "69"


@pytest.mark.parametrize(
    ("value", "advice"),
    [
        ([1], "send a tuple"),
        (Single({1}), "send a frozenset"),
        ({1: 2}, "tuple of its items"),
        (bytearray(), "send bytes"),
        (np.zeros(1), "send a tuple"),
        (dataclasses.make_dataclass("Thawed", [])(), "frozen=True"),
        (attrs.make_class("Thawed", [])(), "attrs.frozen"),
        (np.timedelta64(1, "s"), "a message is"),
        (np.complex64(1), "a message is"),
        (type("Text", (str,), {})(), "a message is"),
    ],
)
def test_a_refusal_says_what_to_send(value, advice):
    with pytest.raises(InputError, match=advice):
        message_bits(value)


@attrs.frozen(slots=False, cache_hash=True)
class Roomy:
    value: int = attrs.field(converter=lambda value: 2 * value)

    @cached_property
    def square(self):
        return self.value**2


class Subclass(Single):
    pass


class Slotted(Single):
    __slots__ = ("extra",)


@attrs.frozen
class Listed(list):
    value: int


@pytest.mark.parametrize("kind", [Roomy, Subclass, Slotted, Data])
@pytest.mark.parametrize("wrap", [lambda record: (record,), lambda record: Named(record, 0)])
def test_no_attribute_travels_unpaid(kind, wrap):
    before, after = kind(1), kind(1)
    object.__setattr__(before, "extra", 2**9999)
    if kind is Slotted:
        assert not hasattr(delivered(wrap(before))[0], "extra")
    else:
        with pytest.raises(InvalidMessage, match="'extra' is not a field"):
            delivered(wrap(before))
    arrived, *_ = delivered(wrap(after), lambda: object.__setattr__(after, "extra", 2**9999))
    assert arrived == after
    assert not hasattr(arrived, "extra")


def test_a_record_that_is_passed_on_is_checked_again():
    async def program(node):
        if node.input:
            node.send(0, Roomy(1))
        for record in (await node.next_round()).values():
            object.__setattr__(record, "extra", 2**9999)
            node.send(0, record)

    with pytest.raises(InvalidMessage, match="'extra' is not a field"):
        run(nx.path_graph(2), program, inputs={0: True})


def test_a_record_that_is_also_a_list_is_refused():
    record = Listed(1)
    record.extend(range(9999))
    with pytest.raises(InvalidMessage, match="Listed: it is mutable"):
        delivered(record)


def test_honest_records_without_slots_keep_working():
    record = Roomy(3)
    assert (record.square, message_bits(record)) == (36, 20)
    assert {record: "found"}[arrived := delivered(record)] == "found"
    assert (arrived.value, arrived.square) == (6, 36)


@given(st.lists(any_messages, min_size=3, max_size=3), st.sampled_from([24, 64, float("inf")]))
def test_exchange_carries_any_value_at_about_its_size(values, bandwidth):
    async def program(node):
        return await exchange(node, dict.fromkeys(node.ports, node.input))

    inputs = dict(enumerate(values))
    result = run(nx.path_graph(3), program, inputs=inputs, bandwidth=bandwidth, engine="direct")
    for name, inbox in result.outputs.items():
        heard = {result.neighbour(name, port): value for port, value in inbox.items()}
        assert heard == {other: values[other] for other in (name - 1, name + 1) if other in inputs}
    assert result.cost.rounds <= 9 + 2 * max(map(message_bits, values)) / bandwidth


def test_exchange_ends_together_if_given_its_rounds():
    async def program(node):
        await exchange(node, {0: "x" * 50} if node.input else {}, rounds=node.input or 9)
        return node.round

    assert set(run(nx.path_graph(4), program, inputs={0: 9}).outputs.values()) == {9}
    with pytest.raises(BandwidthExceeded, match="needs 9 rounds"):
        run(nx.path_graph(4), program, inputs={0: 3})
