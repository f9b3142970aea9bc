"""Real transports deliver at least once."""

from collections import defaultdict
from math import inf
from random import Random

import pytest
import trio

from congest_actors import InputError, LinkEngine, run, run_async
from tests.hosting.programs import GRID, census


def repeating(nursery, share):
    """Links that outlive a run. A repeat comes at once, or long after its packet."""
    rng, channels = Random(0), defaultdict(lambda: trio.open_memory_channel(inf))

    def connect(sender, receiver):
        entry, exit = channels[sender, receiver]

        async def carry(packet, delay):
            await trio.sleep(delay)
            entry.send_nowait(packet)

        async def send(packet):
            nursery.start_soon(carry, packet, rng.randrange(3))
            if rng.random() < share:
                nursery.start_soon(carry, packet, rng.choice([0, 1, 5, 300]))

        return send, exit.receive

    return connect


@pytest.mark.parametrize("options", [{}, {"wire": True}], ids=["objects", "bytes"])
@pytest.mark.parametrize("share", [0.02, 1])
async def test_repeats_are_ignored_also_in_the_next_run(autojump_clock, nursery, share, options):
    engine = LinkEngine(repeating(nursery, share), **options)
    for seed in range(2):
        with trio.fail_after(10**6):
            linked = await run_async(GRID, census, seed=seed, engine=engine)
        assert linked == run(GRID, census, seed=seed, engine="direct")


def test_a_packet_on_the_wrong_link_is_refused():
    channels = defaultdict(lambda: trio.open_memory_channel(inf))

    def crossed(sender, receiver):
        return channels[sender, receiver][0].send, channels[receiver, sender][1].receive

    with pytest.raises(InputError, match="sent on another link"):
        run(GRID, census, engine=LinkEngine(crossed))
