"""Phases, context variables, `finally` blocks and any faults give one result everywhere."""

import json
from functools import partial

import attrs
import pytest
from hypothesis import given, settings, strategies as st

from congest_actors import SteppedNetwork, open_network
from congest_actors.engines.direct import DirectEngine
from tests.engines.mpi.test_mpi import launch, needs_mpi
from tests.hosting import random_runs
from tests.hosting.programs import slow_links
from tests.hosting.random_runs import LAST_ROUND, MOOD, erratic, on_engine, outcome, random_run
from tests.hosts import Asyncio, Trio

pytestmark = pytest.mark.filterwarnings("ignore:Async generator:ResourceWarning")
seeds = st.integers(0, 10**6)


@settings(max_examples=25)
@given(seeds)
def test_all_engines_agree(seed):
    expected = on_engine(seed, "direct")
    for engine in "trio", "asyncio", DirectEngine(shuffle=seed), slow_links(Trio, seed):
        assert on_engine(seed, engine) == expected, engine
    assert MOOD.get() == 0


@needs_mpi
def test_two_mpi_ranks_agree(tmp_path):
    assert launch([tmp_path] * 2, random_runs.__file__) == (0, "", "")
    expected = [on_engine(seed, "direct") for seed in range(60)]
    assert json.loads((tmp_path / "outcomes.json").read_text()) == expected


def tell_what_is_due(network, faults):
    def switch(rounds, down, up, *place):
        for span in rounds:
            if network.round == getattr(span, "start", span):
                assert down(*place) == network.round
            elif network.round == getattr(span, "stop", None):
                assert up(*place) == network.round

    for name, rounds in faults.crashes.items():
        switch(rounds, network.crash, network.restart, name)
    for edge, rounds in faults.link_failures.items():
        switch(rounds, network.fail_link, network.heal_link, *edge)


@settings(max_examples=25)
@given(seeds)
def test_a_host_that_acts_just_in_time_gets_the_planned_run(seed):
    graph, options = random_run(seed)
    faults = options["faults"]
    options["faults"] = attrs.evolve(faults, crashes={}, link_failures={})

    def stepped(observers):
        with SteppedNetwork(graph, erratic, observers=observers, **options) as network:
            while network.round < LAST_ROUND:
                tell_what_is_due(network, faults)
                network.step()
            return network.run()

    async def live(observers):
        async with open_network(graph, erratic, observers=observers, **options) as network:
            while network.round < LAST_ROUND:
                tell_what_is_due(network, faults)
                await network.step()
            return await network.run()

    expected = on_engine(seed, "direct")
    assert outcome(stepped) == expected
    for host in Trio, Asyncio:
        assert outcome(lambda observers, run=host.run: run(partial(live, observers))) == expected


def test_the_runs_restart_nodes_and_lose_mail():
    outcomes = "".join(on_engine(seed, "direct") for seed in range(20))
    assert all(sign in outcomes for sign in ("'(2, ", "'(3, ", "a/dropped", "farewell"))
    assert "(101, " not in outcomes
