"""A program behaves inside `side_by_side`, `race` and `in_step` as it does alone."""

from contextlib import suppress
from functools import partial
from math import inf
from operator import add
from random import Random

import networkx as nx
import pytest
import trio
from hypothesis import given, strategies as st

from congest_actors import (
    BandwidthExceeded,
    ChannelFull,
    Deadlock,
    InputError,
    InvalidMessage,
    ModelViolation,
    OutOfStep,
    message_bits,
    run,
)
from congest_actors.protocols import (
    bellman_ford,
    build_backbone,
    in_step,
    minimum_spanning_tree,
    race,
    side_by_side,
    sleep_until,
)
from congest_actors.protocols.control.sharing import shared_bits
from tests.strategies import graphs, seeds

GRID = nx.grid_2d_graph(4, 5)
SOURCE = {(0, 0): True}


async def hops(node):
    if not node.input:
        await node.receive()
    node.broadcast(None)
    return node.round


async def distances(node):
    return await bellman_ford(node, bool(node.input))


def widest(bits):
    return next(2**size - 1 for size in range(bits, 0, -1) if message_bits(2**size - 1) <= bits)


async def chatter(salt, bits, node):
    """Random mail of up to `bits`, naps and early returns. The output is all that it heard."""
    rng, heard = Random(f"{salt} {node.id}"), []
    messages = [None, 0, (), (None,), (1, 2), widest(bits)]
    for _ in range(rng.randrange(7)):
        if rng.random() < 0.3:
            node.broadcast(rng.choice(messages))
        else:
            for port in [port for port in node.ports if rng.random() < 0.4]:
                node.send(port, rng.choice(messages))
        with node.phase(rng.choice("ab")):
            inbox = await node.receive(node.round + rng.choice([1, 1, 2, 9, 500]))
        heard.append((node.round, list(inbox.items())))
    return heard


def outputs(graph, program, **options):
    return run(graph, program, engine="direct", **options).outputs


def stepped(program, **options):
    async def outer(node):
        backbone = await build_backbone(node, central=False)
        output = await in_step(node, backbone, program, **options)
        node.require_in_step("the end")
        return output

    return outer


def beside(*programs, **options):
    return lambda node: side_by_side(node, *programs, **options)


@given(graphs(), seeds, st.integers(1, 4), st.sampled_from(["turns", "shares", "local"]))
def test_programs_side_by_side_hear_what_they_hear_alone(graph, seed, count, way):
    options = {"seed": seed, "bandwidth": inf if way == "local" else 200}
    programs = [partial(chatter, salt, 200 if way == "turns" else 40) for salt in range(count)]
    shares = [40] * count if way == "shares" else None
    alone = [run(graph, program, engine="direct", **options) for program in programs]
    together = run(graph, beside(*programs, shares=shares), engine="direct", **options)
    assert together.outputs == {v: tuple(each.outputs[v] for each in alone) for v in graph}
    longest = max(each.cost.rounds for each in alone)
    assert together.cost.rounds <= (count * (longest + 1) - 1 if way == "turns" else longest)


@given(graphs(), seeds)
def test_in_step_and_nested_uses_keep_the_outputs(graph, seed):
    options = {"seed": seed, "bandwidth": 160}
    full, small, tiny = (partial(chatter, bits, bits) for bits in (160, 60, 24))
    a, b, c = (outputs(graph, program, **options) for program in (full, small, tiny))
    assert outputs(graph, stepped(full), **options) == a
    shared = beside(small, beside(tiny, tiny, shares=(24, None)), shares=(60, None))
    nested = stepped(beside(stepped(full), beside(shared, full)))
    expected = {v: (a[v], ((b[v], (c[v], c[v])), a[v])) for v in graph}
    assert outputs(graph, nested, **options) == expected


@given(graphs(), seeds)
def test_hops_and_bellman_ford_run_unchanged(graph, seed):
    options = {"seed": seed, "inputs": {0: True}}
    alone = outputs(graph, distances, stop_when_silent=True, **options)
    assert outputs(graph, stepped(distances, stop_when_silent=True), **options) == alone
    graph = graph.subgraph(nx.node_connected_component(graph, 0))
    alone = outputs(graph, distances, stop_when_silent=True, **options)
    expected = {v: (hop, alone[v]) for v, hop in outputs(graph, hops, **options).items()}
    for both in beside(hops, distances), beside(hops, distances, shares=(3, None)):
        assert outputs(graph, both, stop_when_silent=True, **options) == expected
        assert outputs(graph, stepped(both, stop_when_silent=True), **options) == expected


def test_the_silence_comes_in_the_programs_last_round():
    async def last_round(node):
        await distances(node)
        return node.round

    inside = outputs(GRID, stepped(last_round, stop_when_silent=True), inputs=SOURCE)
    assert inside == outputs(GRID, last_round, inputs=SOURCE, stop_when_silent=True)


@pytest.mark.parametrize("engine", ["trio", "direct"])
def test_shipped_protocols_run_inside(engine):
    graph = nx.Graph((u, v, {"weight": w}) for w, (u, v) in enumerate(GRID.edges))

    async def tree(node):
        return await minimum_spanning_tree(node, await build_backbone(node))

    async def size(node):
        return await (await build_backbone(node)).agree(node, 1, add)

    alone = outputs(graph, tree)
    inside = run(graph, stepped(beside(tree, size)), engine=engine).outputs
    assert inside == {v: (alone[v], len(graph)) for v in graph}


def test_in_step_costs_little_more_than_the_program():
    async def nap(rounds, node):
        await sleep_until(node, rounds * bool(node.input))

    def cost(rounds):
        return run(GRID, stepped(partial(nap, rounds)), inputs=SOURCE, engine="direct").cost

    assert 10**9 < cost(10**9).rounds < 1.26 * 10**9
    assert cost(10**9).messages < 100 * 2 * len(GRID)


async def babble(node):
    while True:
        node.broadcast(node.round)
        await node.next_round()


async def alarm(rounds, node):
    with node.phase(f"nap {rounds}"):
        await sleep_until(node, rounds)
    return rounds


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        (babble, partial(alarm, 5), (1, 5)),
        (partial(alarm, 5), babble, (0, 5)),
        (partial(alarm, 5), partial(alarm, 5), (0, 5)),
        (partial(alarm, 9), partial(alarm, 5), (1, 5)),
    ],
)
def test_a_race_ends_at_once_and_leaves_nothing_in_flight(first, second, expected):
    async def program(node):
        await sleep_until(node, 2)
        outcome = await race(node, first, second, shares=(None, 9))
        return outcome, node.round, await node.next_round()

    result = run(GRID, program)
    assert all(output == (expected, 7, {}) for output in result.outputs.values())
    assert result.cost.timeline[-1].phase == "(no phase)"


def test_a_race_must_be_won_everywhere_at_once():
    with pytest.raises(OutOfStep, match="end of race"):
        run(GRID, lambda node: race(node, hops, babble), inputs=SOURCE)


def test_shares_fill_the_bandwidth_to_the_bit():
    async def full(node):
        node.broadcast(widest(node.bandwidth))
        return node.bandwidth

    async def program(node):
        return shared_bits(node, 2), await side_by_side(node, full, full, shares=(None, 16))

    result = run(GRID, program, bandwidth=71)
    assert (result.outputs[0, 0], result.cost.max_message_bits) == ((60, (44, 16)), 71)


def test_programs_that_take_turns_keep_their_phases():
    async def talk(name, rounds, node):
        with node.phase(name):
            for _ in range(rounds):
                node.broadcast(0)
                await node.next_round()

    program = stepped(beside(partial(talk, "x", 30), partial(talk, "y", 2)))
    messages = {phase.name: phase.messages for phase in run(GRID, program).cost.phases}
    assert messages.keys() - {"(no phase)"} == {"backbone", "in step", "x", "y"}
    assert (messages["x"], messages["y"]) == (30 * 2 * GRID.size(), 2 * 2 * GRID.size())


each_way = pytest.mark.parametrize(
    "inside", [stepped, beside, partial(beside, shares=[None])], ids=["in_step", "turns", "shares"]
)


@each_way
@pytest.mark.parametrize(
    ("kind", "action"),
    [
        (BandwidthExceeded, lambda node: node.send(0, 2**999)),
        (ChannelFull, lambda node: (node.send(1, 0), node.broadcast(0))),
        (ChannelFull, lambda node: (node.broadcast(0), node.send(1, 0))),
        (InvalidMessage, lambda node: node.send(-1, 0)),
        (InvalidMessage, lambda node: node.send(1.0, 0)),
        (InvalidMessage, lambda node: node.broadcast([])),
        (ModelViolation, lambda node: node.receive(0)),
        (OutOfStep, lambda node: (node.send(0, 0), node.require_in_step("it"))),
    ],
)
def test_violations_inside_cannot_be_swallowed(inside, kind, action):
    async def program(node):
        with suppress(ModelViolation):
            if hasattr(waiting := action(node), "send"):
                await waiting

    with pytest.raises(ModelViolation) as caught:
        run(GRID, inside(program), engine="direct")
    assert type(caught.value) is kind


@each_way
def test_mistakes_get_clear_errors(inside):
    with pytest.raises(Deadlock, match="stop_when_silent"):
        run(GRID, inside(hops))
    with pytest.raises(InputError, match="async def"):
        run(GRID, inside(lambda node: 5))
    with pytest.raises(InputError, match="program itself"):
        run(GRID, lambda node: inside(hops(node))(node))
    with pytest.raises(ModelViolation, match="outer node"):
        run(GRID, lambda node: inside(lambda _: alarm(999, node))(node))


@pytest.mark.parametrize("shares", [(70, 70), (None, 999), (2, None), (9,), (9.5, 9), ("9", 9)])
def test_shares_that_cannot_be_are_refused(shares):
    with pytest.raises(InputError, match="shares"):
        run(GRID, beside(hops, hops, shares=shares))


def test_the_silence_is_final_inside_in_step():
    async def sends(node):
        await node.receive()
        node.broadcast(0)

    async def waits(node):
        await node.receive()
        await node.next_round()

    for program in sends, waits:
        with pytest.raises(ModelViolation, match="silence, which is final"):
            run(GRID, stepped(program, stop_when_silent=True))


@each_way
def test_a_program_inside_may_await_its_host(inside):
    async def slow_hops(node):
        with trio.move_on_after(0):
            await trio.sleep_forever()
        output = await hops(node)
        await trio.sleep(0)
        return output

    assert run(GRID, inside(slow_hops), inputs=SOURCE) == run(GRID, inside(hops), inputs=SOURCE)
