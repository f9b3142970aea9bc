"""Faults that a host adds to a running network equal the same faults planned ahead."""

from random import Random

import networkx as nx
import pytest
import trio

from congest_actors import Faults, InputError, ModelViolation, SteppedNetwork, open_network, run
from tests.engines.links.test_links import Recorder, chatter
from tests.hosting.programs import GRID, PAIR, forever
from tests.hosting.test_live import NAPS, nap


class Story:
    """A random run with some faults planned, and others for the host to add as it steps."""

    def __init__(self, seed):
        self._rng = rng = Random(seed)
        self.graph = nx.gnm_random_graph(5, rng.randrange(1, 9), seed=seed)
        self._loss = rng.choice([0, 0.2])
        self._crashes = {node: rng.randrange(12) for node in rng.sample(range(5), rng.randrange(3))}
        self._cuts = {}
        self._options = {
            "seed": seed,
            "stop_when_silent": rng.random() < 0.7,
            "max_rounds": rng.choice([None, None, 12]),
        }

    def options(self):
        faults = Faults(loss=self._loss, crashes={**self._crashes}, link_failures={**self._cuts})
        return {**self._options, "faults": faults, "observers": [Recorder()]}

    def meddle(self, network):
        """Returns how many rounds to step next."""
        for node in self._rng.sample(range(5), self._rng.choice([0, 0, 1, 2])):
            assert network.crash(node) == network.round
            self._crashes[node] = min(network.round, self._crashes.get(node, network.round))
        if self._rng.random() < 0.3:
            edge = self._rng.choice(list(self.graph.edges))
            self._cuts.setdefault(edge, network.fail_link(*edge))
        return self._rng.randrange(1, 4)

    def assert_as_planned(self, end, options):
        planned = self.options()
        try:
            assert end == run(self.graph, chatter, engine="direct", **planned)
        except ModelViolation as violation:
            expected = repr(violation)
        else:
            expected = end
        assert (end, options["observers"][0].rounds) == (expected, planned["observers"][0].rounds)
        return str(end).partition("(")[0]


def test_on_a_stepped_network():
    kinds = set()
    for story in map(Story, range(300)):
        with SteppedNetwork(story.graph, chatter, **(options := story.options())) as network:
            try:
                while not (end := network.result):
                    network.step(story.meddle(network))
            except ModelViolation as violation:
                end = repr(violation)
        kinds.add(story.assert_as_planned(end, options))
    assert kinds >= {"Result", "Deadlock", "RoundLimit", "ChannelFull"}


def test_on_a_live_network(host):
    async def main():
        for story in map(Story, range(60)):
            async with open_network(story.graph, chatter, **(options := story.options())) as live:
                try:
                    while not (end := live.result):
                        await live.step(story.meddle(live))
                except ModelViolation as violation:
                    end = repr(violation)
            endings.append((story, end, options))

    endings = []
    host.run(main)
    assert len({story.assert_as_planned(*ending) for story, *ending in endings}) > 2


async def test_a_crash_in_a_paced_idle_stretch_has_the_clocks_round(autojump_clock, nursery):
    async def strike():
        await trio.sleep(20.5)
        rounds.extend([network.round, network.crash(1)])

    rounds = []
    async with open_network(PAIR, nap, **NAPS) as network:
        nursery.start_soon(strike)
        result = await network.run(round_time=1)
    assert (rounds, trio.current_time()) == ([21, 21], 21)
    assert result == run(PAIR, nap, faults=Faults(crashes={1: 21}), **NAPS)


def test_a_fault_in_the_middle_of_a_round_waits_for_the_next():
    async def program(node):
        await node.next_round()
        if node.input:
            rounds.append(network.crash(0))
        await node.next_round()
        return "alive"

    rounds = []
    with SteppedNetwork(PAIR, program, inputs={1: True}) as network:
        assert (network.run().outputs, rounds) == ({0: None, 1: "alive"}, [2])


@pytest.mark.parametrize("has_started", [False, True])
async def test_a_hosted_node_can_crash_before_the_first_step(nursery, has_started):
    async with open_network(PAIR, nap, hosted=[0], **NAPS) as network:
        if has_started:
            nursery.start_soon(network.act_as, 0, nap)
            await trio.testing.wait_all_tasks_blocked()
        assert network.crash(0) == has_started
        result = await network.run()
    assert result == run(PAIR, nap, faults=Faults(crashes={0: int(has_started)}), **NAPS)


def test_a_fault_must_name_a_node_or_an_edge():
    with SteppedNetwork(GRID, forever) as network:
        with pytest.raises(InputError, match="not a node"):
            network.crash("nobody")
        with pytest.raises(InputError, match="not an edge"):
            network.fail_link(0, 8)
