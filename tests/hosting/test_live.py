"""The live network, and the host's own tasks as nodes."""

from math import nan

import pytest
import trio

from congest_actors import (
    Deadlock,
    Faults,
    InputError,
    ModelViolation,
    Round,
    open_network,
    protocols,
    run,
)
from tests.hosting.programs import GRID, PAIR, census, forever


async def nap(node):
    """Greets its neighbours, and returns in the round that its input names."""
    node.broadcast(None)
    await protocols.sleep_until(node, node.input)
    return node.round


NAPS = {"inputs": {0: 4, 1: 100}}


def test_stepping_counts_idle_rounds_and_ends_with_the_plain_result(host):
    async def main():
        async with open_network(PAIR, nap, **NAPS) as network:
            for rounds, reached in (0, 0), (1, 1), (2, 3), (97, 100):
                await network.step(rounds)
                assert (network.round, network.result) == (reached, None)
            await network.step(50)
            assert network.round == 101
            assert await network.run() is network.result
        return network.result

    assert host.run(main) == run(PAIR, nap, **NAPS)


def test_the_stream_has_each_busy_round_once(host):
    async def main():
        async with open_network(PAIR, nap, **NAPS) as network:
            return [round async for round in network.rounds(round_time=1e-5)]

    assert host.run(main) == [
        Round(0, 2, {}),
        Round(1, 0, {}),
        Round(4, 0, {0: 4}),
        Round(100, 0, {1: 100}),
    ]


async def test_outputs_at_the_silence_belong_to_the_last_round():
    async def program(node):
        return await protocols.bellman_ford(node, node.input)

    options = {"inputs": {0: True}, "stop_when_silent": True}
    async with open_network(GRID, program, **options) as network:
        rounds = [round async for round in network.rounds()]
    plain = run(GRID, program, **options)
    assert [round.number for round in rounds] == list(range(plain.cost.rounds + 1))
    assert sum(round.messages for round in rounds) == plain.cost.messages
    assert rounds[-1].outputs == plain.outputs


async def test_rounds_keep_to_the_hosts_clock(autojump_clock):
    async with open_network(PAIR, nap, **NAPS) as network:
        times = {r.number: trio.current_time() async for r in network.rounds(round_time=0.5)}
    assert times == {0: 0, 1: 0.5, 4: 2, 100: 50}


async def test_a_slow_reader_holds_the_network_back(autojump_clock):
    woken = []

    async def program(node):
        while True:
            woken.append(trio.current_time())
            await node.next_round()

    async with open_network(PAIR, program) as network:
        async for round in network.rounds(round_time=1):
            if round.number == 0:
                await trio.sleep(10)
            if round.number == 2:
                break
    assert woken == [0, 0, 10, 10, 11, 11]


@pytest.mark.parametrize("window", [0.75, 7])
async def test_a_paced_run_can_be_cancelled_and_taken_up_again(autojump_clock, window):
    async with open_network(PAIR, nap, **NAPS) as network:
        while not network.result:
            with trio.move_on_after(window):
                await network.run(round_time=1)
    assert (trio.current_time(), network.result) == (100, run(PAIR, nap, **NAPS))


async def test_a_round_can_be_cancelled_and_taken_up_again(autojump_clock):
    async def program(node):
        await trio.sleep(len(node.ports))
        return await census(node)

    async with open_network(GRID, program) as network:
        with trio.move_on_after(2.5):
            await network.step()
        assert network.round == 0
        assert await network.run() == run(GRID, census)


def test_a_hosts_task_runs_shipped_protocols_as_a_node(host):
    async def main():
        put, get = host.queue()

        async def in_the_host(node):
            await put(count := await census(node))
            return count

        async with open_network(GRID, census, hosted=[4]) as network:
            return await host.gather(network.run(), network.act_as(4, in_the_host), get())

    assert list(host.run(main)) == [run(GRID, census), None, 9]


def test_cancelling_a_hosted_node_ends_the_run(host):
    async def main():
        async def leave():
            async with host.cancellable() as cancel:
                cancel()
                await network.act_as(0, forever)

        async def advance():
            with pytest.raises(ModelViolation, match=r"node 0.*cancelled"):
                await network.run()

        async with open_network(PAIR, forever, hosted=[0]) as network:
            await host.gather(leave(), advance())

    host.run(main)


@pytest.mark.parametrize("crash", [0, 2])
def test_a_hosted_node_that_crashes_frees_its_task(host, crash):
    async def main():
        faults = Faults(crashes={0: crash})
        async with open_network(PAIR, nap, hosted=[0], faults=faults, **NAPS) as network:
            return await host.gather(network.run(), network.act_as(0, forever))

    assert host.run(main)[0].outputs == {0: None, 1: 100}


def test_an_error_is_raised_as_itself_and_again(host):
    async def wait(node):
        await node.receive()

    async def main():
        async with open_network(PAIR, wait) as network:
            with pytest.raises(Deadlock):
                await network.step()
            await network.step()

    with pytest.raises(Deadlock):
        host.run(main)


async def test_misuse_is_refused(nursery):
    with pytest.raises(InputError, match="not a node"):
        await open_network(PAIR, forever, hosted=[7]).__aenter__()
    async with open_network(PAIR, forever, hosted=[0]) as network:
        for round_time in -1, nan, "1":
            with pytest.raises(InputError, match="round_time"):
                network.rounds(round_time)
        with pytest.raises(InputError, match="whole number"):
            await network.step(-1)
        with pytest.raises(InputError, match="not among the hosted"):
            await network.act_as(1, forever)

        async def outlive_the_block():
            with pytest.raises(InputError, match="closed"):
                await network.step()

        nursery.start_soon(outlive_the_block)
        await trio.testing.wait_all_tasks_blocked()
        with pytest.raises(InputError, match="another task"):
            await network.step()
    await trio.testing.wait_all_tasks_blocked()
    await outlive_the_block()
