"""The network for hosts without an event loop."""

import asyncio
import threading

import pytest
import trio

from congest_actors import Deadlock, InputError, Round, RoundLimit, SteppedNetwork, run
from tests.hosting.programs import GRID, PAIR, census, forever
from tests.hosting.test_live import NAPS, nap


def test_stepping_counts_idle_rounds_and_ends_with_the_plain_result():
    with SteppedNetwork(PAIR, nap, **NAPS) as network:
        for rounds, reached in (0, 0), (1, 1), (2, 3), (97, 100):
            network.step(rounds)
            assert (network.round, network.result) == (reached, None)
        network.step(50)
        assert network.round == 101
    assert network.run() is network.result
    assert network.result == run(PAIR, nap, **NAPS)


def test_the_stream_can_be_left_and_taken_up_again():
    with SteppedNetwork(PAIR, nap, **NAPS) as network:
        assert next(network.rounds()) == Round(0, 2, {})
        rest = [Round(1, 0, {}), Round(4, 0, {0: 4}), Round(100, 0, {1: 100})]
        assert list(network.rounds()) == rest


def test_leaving_early_ends_the_programs_and_there_never_is_a_thread():
    threads, ended = threading.enumerate(), []

    async def program(node):
        try:
            assert threading.enumerate() == threads
            await forever(node)
        finally:
            ended.append(node.id)

    with SteppedNetwork(GRID, program) as network:
        network.step(3)
        assert not ended
    assert (len(ended), threading.enumerate()) == (len(GRID), threads)
    for call in network.step, network.run, lambda: network.crash(0):
        with pytest.raises(InputError, match="closed"):
            call()


def test_it_works_inside_an_event_loop_as_in_a_notebook(host):
    async def main():
        with SteppedNetwork(GRID, census) as network:
            result = network.run()
        with SteppedNetwork(PAIR, lambda node: host.sleep(1)) as network:
            with pytest.raises(InputError, match="anything but its node"):
                network.step()
            await host.sleep(0)
        return result

    assert host.run(main) == run(GRID, census)


@pytest.mark.parametrize("sleep", [trio.sleep, asyncio.sleep])
def test_a_program_awaits_only_its_node(sleep):
    with pytest.raises(InputError, match="anything but its node"):
        SteppedNetwork(PAIR, lambda node: sleep(1)).step()


@pytest.mark.parametrize(("until", "error"), [(None, Deadlock), (99, RoundLimit)])
def test_an_error_comes_with_the_last_round_that_ran_and_again(until, error):
    async def wait(node):
        await node.receive(until)

    with SteppedNetwork(PAIR, wait, max_rounds=9) as network:
        for _ in range(2):
            with pytest.raises(error):
                network.step()


def test_half_a_round_is_not_taken_up_again():
    async def interrupted(node):
        raise KeyboardInterrupt

    network = SteppedNetwork(PAIR, interrupted)
    with pytest.raises(KeyboardInterrupt):
        network.step()
    with pytest.raises(InputError, match="closed"):
        network.step()


@pytest.mark.parametrize("method", ["step", "close"])
def test_a_program_cannot_step_or_close_its_own_network(method):
    async def meddle(node):
        getattr(network, method)()

    with SteppedNetwork(PAIR, meddle) as network, pytest.raises(InputError, match="advanc"):
        network.step()
