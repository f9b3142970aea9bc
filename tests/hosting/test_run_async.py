"""`run_async` and the blocking `run` as guests of an event loop."""

import asyncio
import signal
import threading
from random import Random

import networkx as nx
import pytest
import trio

from congest_actors import ChannelFull, InputError, ModelViolation, open_network, run, run_async
from congest_actors.scenarios import mst, mst_async
from congest_actors.scenarios.problems import shortest_paths
from tests.hosting.programs import GRID, PAIR, census, forever, slow_links

ENGINES = pytest.mark.parametrize("engine", ["trio", "asyncio", "direct"])


@ENGINES
def test_networks_side_by_side_equal_their_plain_runs(host, engine):
    async def main():
        return await host.gather(*(run_async(GRID, census, seed=s, engine=engine) for s in (0, 1)))

    assert list(host.run(main)) == [run(GRID, census, seed=seed) for seed in (0, 1)]


@ENGINES
def test_blocking_calls_work_inside_a_running_loop(host, engine):
    async def main():
        return run(GRID, census, engine=engine), mst(PAIR, engine=engine).check.ok

    assert host.run(main) == (run(GRID, census), True)


@ENGINES
def test_a_violation_is_raised_as_itself(host, engine):
    async def twice(node):
        node.broadcast(1)
        node.broadcast(2)

    with pytest.raises(ChannelFull):
        host.run(lambda: run_async(PAIR, twice, engine=engine))


async def with_ticks(host, work, tick):
    """Await `work`, and call `tick` at each turn that the host gets meanwhile."""
    done = host.Event()

    async def ticker():
        while not done.is_set():
            tick()
            await host.sleep(0)

    async def worker():
        try:
            return await work
        finally:
            done.set()

    return (await host.gather(ticker(), worker()))[1]


@ENGINES
def test_the_host_has_turns_within_a_round(host, engine):
    n, steps, seen = 600, [], set()

    async def program(node):
        for _ in range(2):
            steps.append(threading.Event().wait(0.00005))
            await node.next_round()

    work = run_async(nx.empty_graph(n), program, engine=engine)
    host.run(lambda: with_ticks(host, work, lambda: seen.add(len(steps))))
    assert seen & set(range(1, n)), "while the tasks start"
    assert seen & set(range(n + 1, 2 * n)), "while they are woken"


@pytest.mark.parametrize(
    "slow", ["congest_actors.hosting.jobs.clean_graph", f"{shortest_paths.__name__}.check_tree"]
)
def test_the_host_has_turns_during_preparation_and_checks(host, slow, monkeypatch):
    computing, ticked = threading.Event(), threading.Event()

    def until_a_tick(*args):
        computing.set()
        assert ticked.wait(20)
        raise InputError("the host had its turn")

    async def main():
        if "job" in slow:
            work = run_async(PAIR, census)
        else:
            work = shortest_paths.bellman_ford_async(PAIR, 0)
        with pytest.raises(InputError, match="had its turn"):
            await work

    monkeypatch.setattr(slow, until_a_tick)
    host.run(lambda: with_ticks(host, main(), lambda: computing.is_set() and ticked.set()))


@ENGINES
async def test_computing_takes_no_simulated_time(autojump_clock, engine):
    with trio.fail_after(1):
        assert (await mst_async(GRID, engine=engine)).check.ok
    assert trio.current_time() == 0


def test_cancelling_at_100_random_moments_leaves_nothing_behind(host):
    async def live(graph, program):
        async with open_network(graph, program) as network:
            await network.run()

    ways = [
        run_async,
        lambda *job: run_async(*job, engine="direct"),
        lambda *job: run_async(*job, engine=slow_links(host)),
        live,
    ]

    async def cancel_once(way, rng):
        """Either at one of the host's first turns, or at a node's wake-up."""
        alive, turns, wake_ups = set(), rng.randrange(12), rng.randrange(1, 40)

        async def program(node):
            nonlocal wake_ups
            alive.add(node.id)
            try:
                with node.phase("for ever"):
                    while True:
                        if (wake_ups := wake_ups - 1) == 0:
                            cancel()
                        node.broadcast(None)
                        await node.next_round()
            finally:
                alive.remove(node.id)

        async def guest():
            nonlocal cancel
            async with host.cancellable() as cancel:
                await way(GRID, program)

        async def canceller():
            for _ in range(turns):
                await host.sleep(0)
            if turns > 6 and cancel:
                cancel()

        cancel = None
        await host.gather(guest(), canceller())
        return alive

    async def main():
        tasks, threads = host.task_count(), set(threading.enumerate())
        for seed in range(100):
            assert not await cancel_once(ways[seed % len(ways)], Random(seed))
            assert host.task_count() == tasks
            assert set(threading.enumerate()) <= threads
            assert await run_async(PAIR, census) == expected

    expected = run(PAIR, census)
    host.run(main)


@ENGINES
def test_ctrl_c_ends_a_blocking_run_inside_a_loop(host, engine):
    ended = []

    async def program(node):
        try:
            if node.input:
                signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
            await forever(node)
        finally:
            ended.append(node.id)

    async def cell():
        # As a notebook's kernel does while a cell runs.
        previous = signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            with pytest.raises(KeyboardInterrupt):
                run(PAIR, program, inputs={0: True}, engine=engine)
        finally:
            signal.signal(signal.SIGINT, previous)

    host.run(cell)
    assert len(ended) == 2


async def test_the_barrier_waits_for_the_hosts_timers_and_channels(autojump_clock):
    sender, receiver = trio.open_memory_channel(0)

    async def program(node):
        if node.input:
            await trio.sleep(5)
            await sender.send(7)
        else:
            node.broadcast(await receiver.receive())
        return dict(await node.next_round()), trio.current_time()

    result = await run_async(PAIR, program, inputs={0: True})
    assert (result.outputs, result.cost.rounds) == ({0: ({0: 7}, 5), 1: ({}, 5)}, 1)


async def in_a_timeout(node):
    with trio.move_on_after(60):
        await node.next_round()


@pytest.mark.parametrize(
    ("library", "program"),
    [
        ("trio", lambda node: trio.sleep(1)),
        ("trio", lambda node: trio.Event().wait()),
        ("trio", lambda node: trio.open_memory_channel(0)[1].receive()),
        ("trio", in_a_timeout),
        ("asyncio", lambda node: asyncio.sleep(0)),
        ("asyncio", lambda node: asyncio.sleep(1)),
        ("asyncio", lambda node: asyncio.Queue().get()),
        ("asyncio", lambda node: asyncio.Event().wait()),
    ],
)
def test_a_foreign_await_points_to_its_engine(host, library, program):
    for engine in {"direct", "trio", "asyncio"} - {library}:
        with pytest.raises(InputError, match=f'engine="{library}"'):
            host.run(lambda engine=engine: run_async(PAIR, program, engine=engine))


def test_a_timeout_that_does_not_strike_changes_nothing():
    assert run(PAIR, in_a_timeout).cost.rounds == 1


@pytest.mark.parametrize("seconds", [0, 1])
async def test_a_timeout_that_strikes_a_wait_is_an_error(autojump_clock, seconds):
    async def program(node):
        if node.input:
            await trio.sleep(5)
        while True:
            with trio.move_on_after(seconds):
                await node.receive()

    with pytest.raises(ModelViolation, match=r"receive\(until=round\)"):
        await run_async(PAIR, program, inputs={0: True})


async def test_waiting_from_two_tasks_is_an_error():
    async def program(node):
        async with trio.open_nursery() as nursery:
            nursery.start_soon(forever, node)
            await node.receive()

    with pytest.raises(ModelViolation, match="only the task that runs"):
        await run_async(PAIR, program)


async def test_a_shielded_wait_does_not_outlive_the_run():
    async def program(node):
        if node.input:
            await node.next_round()
            raise KeyError
        async with trio.open_nursery():
            with trio.CancelScope(shield=True):
                try:
                    await node.receive()
                finally:
                    await node.receive()

    with pytest.raises(KeyError):
        await run_async(PAIR, program, inputs={0: True})


@pytest.mark.parametrize("engine", ["threads", None, ["trio"]])
async def test_an_unknown_engine_is_refused(engine):
    with pytest.raises(InputError, match="unknown engine"):
        await run_async(PAIR, census, engine=engine)
