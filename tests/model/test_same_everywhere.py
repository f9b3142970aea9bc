"""Odd programs and odd arguments that must not make a result depend on chance."""

import decimal
import enum
import io
from collections import namedtuple
from functools import reduce
from random import Random

import networkx as nx
import numpy as np
import pytest

from congest_actors import (
    Deadlock,
    Faults,
    InputError,
    InvalidMessage,
    ModelViolation,
    exchange,
    protocols,
    run,
    scenarios,
)
from congest_actors.trace import TraceWriter
from tests.hosting.programs import PAIR

each_engine = pytest.mark.parametrize("engine", ["trio", "asyncio", "direct"])


@each_engine
def test_each_program_has_its_own_decimal_context(engine):
    async def program(node):
        with decimal.localcontext(prec=node.input):
            await node.next_round()
            return decimal.getcontext().prec

    assert run(PAIR, program, inputs={0: 3, 1: 5}, engine=engine).outputs == {0: 3, 1: 5}
    assert decimal.getcontext().prec == decimal.DefaultContext.prec


@pytest.mark.filterwarnings("ignore:Async generator:ResourceWarning")
@each_engine
def test_a_dropped_generators_phase_lasts_until_the_one_around_it_ends(engine):
    async def inboxes(node):
        with node.phase("dropped"):
            yield await node.next_round()

    async def inner(node):
        with node.phase("outer"):
            async for _ in inboxes(node):
                break
            await node.receive(node.round + 9)
            node.broadcast(None)
        await node.next_round()
        node.broadcast(None)

    async def program(node):
        await protocols.in_step(node, await protocols.build_backbone(node), inner)

    for each in inner, program:
        messages = {
            phase.name: phase.messages for phase in run(PAIR, each, engine=engine).cost.phases
        }
        assert (messages["outer/dropped"], messages.get("outer", 0)) == (2, 0)


@each_engine
def test_the_dead_are_silent(engine):
    async def program(node):
        send = node.send
        try:
            with node.phase("waiting"):
                await node.receive(5)
        finally:
            send(0, None)

    assert run(PAIR, program, engine=engine, faults=Faults(crashes={0: 2})).cost.messages == 1


@each_engine
@pytest.mark.parametrize(("until", "error"), [(None, Deadlock), (0, ModelViolation)])
def test_a_bare_except_cannot_keep_a_run_alive(engine, until, error):
    async def program(node):
        while True:
            try:  # noqa: SIM105
                await node.receive(until)
            except:  # noqa: E722
                pass

    with pytest.raises(error):
        run(PAIR, program, engine=engine)


async def draw(node):
    await node.receive(np.int64(2))
    return node.rng.random()


@pytest.mark.parametrize("seed", [np.random.default_rng(3), Random(3), {"a", "b"}, np.arange(9999)])
def test_what_cannot_decide_a_run_is_no_seed(seed):
    with pytest.raises(InputError, match="cannot be a seed"):
        run(PAIR, draw, seed=seed)
    with pytest.raises(InputError, match="cannot be a seed"):
        scenarios.mst(PAIR, seed=seed)


def test_numpys_integers_are_ints():
    def traced(number):
        faults, file = Faults(crashes={0: number(1)}, delay=number(1)), io.StringIO()
        options = {"seed": number(3), "faults": faults, "observers": [TraceWriter(file)]}
        return scenarios.run_protocol(PAIR, draw, **options).to_json(), file.getvalue()

    assert traced(np.int32) == traced(int)


Wide = namedtuple("Wide", [f"field{number}" for number in range(18)])
Rights = enum.Flag("Rights", {"ALL": 1 << 90, "SOME": 1})


@pytest.mark.parametrize(
    "value", [Wide(*range(18)), Rights.ALL, frozenset({10**5000, 1})], ids=["record", "flag", "set"]
)
def test_exchange_carries_it(value):
    async def program(node):
        return (await exchange(node, {0: value}))[0]

    received = run(PAIR, program).outputs[0]
    assert (type(received), received == value) == (type(value), True)


@pytest.mark.parametrize("depth", [400, 5000])
def test_deep_nesting_is_an_invalid_message(depth):
    async def program(node):
        await exchange(node, {0: reduce(lambda inner, _: (inner,), range(depth), ())})

    with pytest.raises(InvalidMessage, match="too deeply"):
        run(PAIR, program, engine="direct")


def test_a_graph_has_only_the_latest_answers_marks():
    triangle = nx.Graph([(0, 1, {"weight": 2}), (1, 2, {"weight": 2}), (0, 2, {"weight": 3})])
    earlier = scenarios.mst(triangle).to_networkx()
    again, fresh = (scenarios.bellman_ford(graph, 0).to_networkx() for graph in (earlier, triangle))
    assert nx.utils.graphs_equal(again, fresh)
