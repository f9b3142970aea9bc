"""The contract of a round, on both single-process engines."""

import os
import subprocess
import sys
from random import Random

import networkx as nx
import numpy as np
import pytest

from congest_actors import InputError, PhaseCost, run
from congest_actors.engines.direct import DirectEngine

pytestmark = pytest.mark.parametrize("engine", ["trio", "direct"])
PAIR = nx.path_graph(2)


async def distances(node):
    best = None
    if node.input:
        best = 0
        node.broadcast(0)
    while inbox := await node.receive():
        offer = min(d + node.weights[port] for port, d in inbox.items())
        if best is None or offer < best:
            best = offer
            node.broadcast(best)
    return best


async def gossip(node):
    """Depends on everything that could vary: ids, randomness, port order and inbox order."""
    heard = []
    for _ in range(3):
        node.broadcast((node.id, node.rng.randrange(100)))
        heard += (await node.next_round()).items()
    return node.id, node.weights, heard


def test_mail_takes_one_round_and_silence_takes_none(engine):
    graph = nx.path_graph(4)
    result = run(graph, distances, inputs={0: True}, stop_when_silent=True, engine=engine)
    assert result.outputs == {0: 0, 1: 1, 2: 2, 3: 3}
    assert (result.cost.rounds, result.cost.messages) == (4, 6)


def test_idle_rounds_are_counted_and_skipped(engine):
    async def sleeper(node):
        return await node.receive(until=10**15), node.round

    result = run(PAIR, sleeper, engine=engine)
    assert result.outputs[0] == ({}, 10**15)
    assert result.cost.rounds == 10**15


def test_mail_at_the_deadline_is_delivered(engine):
    async def program(node):
        if node.input:
            await node.receive(until=4)
            return node.send(0, 7)
        return await node.receive(until=5), node.round

    assert run(PAIR, program, inputs={0: True}, engine=engine).outputs[1] == ({0: 7}, 5)


def test_a_deadline_lapses_when_mail_comes_first(engine):
    async def program(node):
        node.broadcast(1)
        await node.receive(until=100)
        return await node.receive(), node.round

    result = run(PAIR, program, stop_when_silent=True, engine=engine)
    assert (result.outputs[0], result.cost.rounds) == (({}, 1), 1)


def test_mail_to_a_returned_node_is_counted_and_dropped(engine):
    async def program(node):
        node.broadcast(True)

    cost = run(PAIR, program, engine=engine).cost
    assert (cost.rounds, cost.messages, cost.bits, cost.max_message_bits) == (0, 2, 8, 4)


def test_ports_and_ids_translate_back(engine):
    graph = nx.petersen_graph()
    result = run(graph, gossip, engine=engine)
    for name, (_, _, heard) in result.outputs.items():
        assert [port for port, _ in heard] == [0, 1, 2] * 3
        assert all(result.ids[result.neighbour(name, port)] == id for port, (id, _) in heard)
    assert len(set(result.ids.values())) == 10
    assert sorted(result.ids.values()) != list(range(10))


def test_result_depends_on_the_seed_but_not_on_any_order(engine):
    graph = nx.relabel_nodes(nx.gnm_random_graph(30, 80, seed=1), {0: "x", 1: (1, 2), 2: "3"})
    edges = list(graph.edges)
    Random(1).shuffle(edges)
    rebuilt = nx.Graph((v, u) for u, v in edges)
    rebuilt.add_nodes_from(graph)
    expected = run(graph, gossip, seed=4, engine=engine)
    assert run(rebuilt, gossip, seed=4, engine=engine) == expected
    assert run(graph, gossip, seed=4, engine=DirectEngine(shuffle=1)) == expected
    assert run(graph, gossip, seed=5, engine=engine) != expected


def test_result_does_not_depend_on_the_hash_seed(engine):
    script = f"""
import networkx as nx, congest_actors
async def program(node): return node.id, node.rng.random()
graph = nx.path_graph([frozenset("abc"), frozenset("bz"), "c", frozenset("ya"), ("d", "e")])
print(list(congest_actors.run(graph, program, engine={engine!r}).outputs.values()))
"""
    printed = {
        subprocess.check_output(
            [sys.executable, "-c", script], env={**os.environ, "PYTHONHASHSEED": seed}
        )
        for seed in "12"
    }
    assert len(printed) == 1


@pytest.mark.parametrize(
    ("weight", "max_value", "word_bits"), [(1, 0, 8), (10**12, 0, 41), (1, 2**20, 22)]
)
def test_word_size_and_default_bandwidth(engine, weight, max_value, word_bits):
    async def program(node):
        return node.word_bits, node.bandwidth, node.n

    graph = nx.Graph([(0, 1, {"weight": weight})])
    result = run(graph, program, max_value=max_value, engine=engine)
    assert result.outputs[0] == (word_bits, 8 * word_bits, 2)


@pytest.mark.parametrize(
    ("weights", "scale", "inside"),
    [
        ((2.0, 10**20), 1, (2, 10**20)),
        ((0.1, 2.25), 100, (10, 225)),
        ((1 / 3, 7), 10**9, (333333333, 7 * 10**9)),
        ((123456789.5, 3), 10, (1234567895, 30)),
        ((1e-30, 1.0), 10**30, (1, 10**30)),
    ],
)
def test_weights_are_whole_inside_the_network(engine, weights, scale, inside):
    async def program(node):
        return node.weights[0]

    graph = nx.Graph([(0, 1, {"weight": weights[0]}), (1, 2, {"weight": weights[1]})])
    result = run(graph, program, engine=engine)
    assert (result.scale, (result.outputs[0], result.outputs[2])) == (scale, inside)
    assert graph[0][1] == {"weight": weights[0]}


def test_phases_add_up_to_the_totals(engine):
    async def program(node):
        with node.phase("outer"):
            node.broadcast(None)
            await node.next_round()
            with node.phase("inner"):
                node.broadcast(True)
                await node.next_round()
                await node.receive(until=6)
        await node.receive(until=8)

    assert run(PAIR, program, engine=engine).cost.phases == (
        PhaseCost("(no phase)", rounds=2, messages=0, bits=0),
        PhaseCost("outer", rounds=1, messages=2, bits=6),
        PhaseCost("outer/inner", rounds=5, messages=2, bits=8),
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"inputs": {9: 1}}, "9, which is not a node"),
        ({"inputs": [0, 1]}, "must be a mapping"),
        ({"bandwidth": 0}, "bandwidth must be"),
        ({"max_rounds": -1}, "max_rounds must be"),
        ({"weight": "height"}, "height"),
    ],
)
def test_bad_arguments_name_the_cause(engine, options, cause):
    with pytest.raises(InputError, match=cause):
        run(PAIR, gossip, engine=engine, **options)


def test_options_may_be_numpys_integers(engine):
    options = {"bandwidth": 99, "max_value": 1000, "max_rounds": 5, "seed": 2}
    as_numpy = {name: np.int64(value) for name, value in options.items()}
    assert run(PAIR, gossip, engine=engine, **as_numpy) == run(PAIR, gossip, **options)


def test_a_program_must_be_async(engine):
    with pytest.raises(InputError, match="async def"):
        run(PAIR, lambda node: 1, engine=engine)
