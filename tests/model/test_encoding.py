"""Sizes are those of a real prefix code, written out here bit by bit."""

from typing import NamedTuple

import attrs
import pytest
from hypothesis import given
from hypothesis import strategies as st

from congest_actors import message_bits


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
