"""The fast paths of `send` and `broadcast` count and refuse as the slow ones do."""

import networkx as nx
import pytest
from hypothesis import given, strategies as st

from congest_actors import BandwidthExceeded, ChannelFull, message_bits, run

STAR = nx.star_graph(2)
POWERS = st.integers(0, 300).map(lambda length: 2**length)
MESSAGES = st.lists(POWERS | POWERS.map(lambda power: 1 - power) | st.tuples(POWERS), min_size=1)


@given(MESSAGES, st.booleans())
def test_a_message_is_measured_whatever_came_before(messages, to_all):
    async def speak(node):
        for message in messages if node.input else ():
            node.broadcast(message) if to_all else node.send(0, message)
            await node.next_round()

    sizes = list(map(message_bits, messages))
    options = {"inputs": {0: True}, "engine": "direct"}
    cost = run(STAR, speak, bandwidth=max(sizes), **options).cost
    assert (cost.bits, cost.max_message_bits) == (sum(sizes) * (1 + to_all), max(sizes))
    with pytest.raises(BandwidthExceeded) as caught:
        run(STAR, speak, bandwidth=max(sizes) - 1, **options)
    assert caught.value.round == sizes.index(max(sizes))


@pytest.mark.parametrize("again", [lambda node: node.send(0, 0), lambda node: node.broadcast(0)])
def test_a_broadcast_fills_the_channels(again):
    async def twice(node):
        node.broadcast(0)
        again(node)

    with pytest.raises(ChannelFull, match="port 0"):
        run(STAR, twice, engine="direct")
