"""Runs over the host's links equal plain runs, down to the errors."""

import copy
from math import inf
from random import Random

import networkx as nx
import pytest
import trio

from congest_actors import Faults, InputError, LinkEngine, ModelViolation, run, run_async
from congest_actors.graphs import load
from congest_actors.model.observer import Observer
from congest_actors.scenarios import sssp, sssp_async
from tests.hosting.programs import GRID, PAIR, census, slow_links


def reordering_links(nursery, seed):
    """Each packet has a delay of its own, so packets overtake each other."""
    rng = Random(seed)

    def connect(sender, receiver):
        entry, exit = trio.open_memory_channel(inf)

        async def carry(packet):
            await trio.sleep(rng.randrange(4))
            entry.send_nowait(packet)

        async def send(packet):
            nursery.start_soon(carry, packet)

        return send, exit.receive

    return LinkEngine(connect)


async def test_sssp_over_random_delays_equals_the_plain_run(autojump_clock, nursery):
    graph = load("grid:2x3").graph
    report = await sssp_async(graph, 0, trials=1, engine=reordering_links(nursery, seed=1))
    plain = sssp(graph, 0, trials=1, engine="direct")
    assert report.check.ok
    assert (report.nodes, report.result) == (plain.nodes, plain.result)
    assert trio.current_time() > 0


def test_links_work_in_either_host(host):
    assert host.run(lambda: run_async(GRID, census, engine=slow_links(host))) == run(GRID, census)


def test_idle_rounds_cost_no_packets():
    packets = []

    def connect(sender, receiver):
        entry, exit = trio.open_memory_channel(0)
        return lambda packet: packets.append(packet) or entry.send(packet), exit.receive

    async def sleeper(node):
        await node.receive(10**9)

    assert run(PAIR, sleeper, engine=LinkEngine(connect)).cost.rounds == 10**9
    assert len(packets) == 4


async def chatter(node):
    """Sends, sleeps, returns and now and then breaks a rule, all at random."""
    rng, heard = node.rng, []
    for _ in range(rng.randrange(5)):
        with node.phase(rng.choice("ab")):
            for port in node.ports:
                for _ in range(rng.choices([0, 1, 2], [100, 100, 1])[0]):
                    node.send(port, rng.randrange(99))
            inbox = await node.receive(rng.choice([None, *range(node.round + 1, node.round + 9)]))
        heard.append((node.round, list(inbox.items())))
    return heard


class Recorder(Observer):
    def __init__(self):
        self.rounds = []

    def round_ended(self, round, mail):
        self.rounds.append((round, copy.deepcopy(dict(mail))))


async def test_random_programs_end_as_in_the_plain_run(autojump_clock, nursery):
    async def ending(seed, engine):
        rng, recorder = Random(seed), Recorder()
        try:
            end = await run_async(
                nx.gnm_random_graph(6, rng.randrange(9), seed=seed),
                chatter,
                seed=seed,
                engine=engine,
                stop_when_silent=rng.random() < 0.7,
                max_rounds=rng.choice([None, None, 12]),
                faults=rng.choice([None, Faults(loss=0.2, crashes={0: rng.randrange(9)})]),
                observers=[recorder],
            )
        except ModelViolation as violation:
            end = repr(violation)
        return end, recorder.rounds

    kinds = set()
    for seed in range(40):
        end, rounds = await ending(seed, "trio")
        assert await ending(seed, reordering_links(nursery, seed)) == (end, rounds)
        kinds.add(str(end).partition("(")[0])
    assert kinds >= {"Result", "Deadlock", "RoundLimit", "ChannelFull"}


def test_an_error_of_a_link_ends_the_run(host):
    async def broken(*packet):
        raise ConnectionResetError

    engine = LinkEngine(lambda sender, receiver: (broken, host.queue()[1]))
    with pytest.raises(ConnectionResetError):
        host.run(lambda: run_async(PAIR, census, engine=engine))


def test_bad_links_are_refused():
    def garbling(sender, receiver):
        entry, exit = trio.open_memory_channel(0)
        return lambda packet: entry.send("noise"), exit.receive

    with pytest.raises(InputError, match="must be a function"):
        LinkEngine({})
    with pytest.raises(InputError, match="send, receive"):
        run(PAIR, census, engine=LinkEngine(lambda *edge: trio.open_memory_channel(0)))
    with pytest.raises(InputError, match="'noise'"):
        run(PAIR, census, engine=LinkEngine(garbling))
