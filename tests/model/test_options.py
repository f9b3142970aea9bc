"""The LOCAL and broadcast models, chosen ids, and inputs on edges."""

import io
import json
from math import inf, nan

import networkx as nx
import pytest
import trio

from congest_actors import InputError, LinkEngine, ModelViolation, message_bits, run
from congest_actors.protocols import build_backbone
from congest_actors.trace import TraceWriter
from tests.engines.mpi.test_mpi import launch, needs_mpi
from tests.model import knobs

CASES = dict(knobs.cases())
PATH = nx.path_graph("abc")


def channels(sender, receiver):
    entry, exit = trio.open_memory_channel(inf)
    return entry.send, exit.receive


@pytest.mark.parametrize("name", CASES)
def test_all_engines_agree(name):
    expected = knobs.outcome(CASES[name], "direct")
    assert expected == knobs.outcome(CASES[name], "trio")
    assert expected == knobs.outcome(CASES[name], LinkEngine(channels))
    assert expected.startswith(("OutOfStep", "ModelViolation")) == name.startswith("violates")


@needs_mpi
def test_two_mpi_ranks_agree(tmp_path):
    assert launch([tmp_path] * 2, knobs.__file__) == (0, "", "")
    expected = {name: knobs.outcome(case, "direct") for name, case in CASES.items()}
    assert json.loads((tmp_path / "outcomes.json").read_text()) == expected


def test_the_local_model_counts_bits_and_traces_every_type():
    async def program(node):
        node.broadcast((2**999, *knobs.EVERY_TYPE))
        return node.bandwidth

    trace = io.StringIO()
    result = run(PATH, program, bandwidth=inf, observers=[TraceWriter(trace)])
    assert result.outputs["a"] == result.cost.bandwidth_bits == inf
    assert result.cost.bits == 4 * message_bits((2**999, *knobs.EVERY_TYPE))
    start, message, *_, end = map(json.loads, trace.getvalue().splitlines())
    assert start["bandwidth_bits"] is end["cost"]["bandwidth_bits"] is None
    note = {"text": "é", "mood": "Mood.CROSS"}
    assert message["fields"][1:] == ["ack", r"b'\x00'", -0.5, note, [1, 2], 3]


@pytest.mark.parametrize("waits", [False, True])
@pytest.mark.parametrize(
    ("messages", "allowed"),
    [
        ({}, True),
        ({0: (1, 2), 1: (1, int("2"))}, True),
        ({0: 1}, False),
        ({1: 1}, False),
        ({0: 1, 1: 2}, False),
        ({0: 1, 1: True}, False),
    ],
)
def test_the_broadcast_model_allows_nothing_or_one_message_to_all(messages, allowed, waits):
    async def program(node):
        for port, message in messages.items() if node.input else ():
            node.send(port, message)
        return waits and await node.next_round()

    plain = run(PATH, program, inputs={"b": True})
    if allowed:
        assert run(PATH, program, inputs={"b": True}, model="broadcast") == plain
    else:
        with pytest.raises(ModelViolation, match=r"node 'b'.*round 0: in the broadcast model"):
            run(PATH, program, inputs={"b": True}, model="broadcast")


def test_shipped_protocols_run_in_the_broadcast_model_or_say_so_at_once():
    options = {"inputs": {"a": True}, "stop_when_silent": True}
    plain = run(PATH, knobs.distances, **options)
    assert run(PATH, knobs.distances, model="broadcast", **options) == plain
    with pytest.raises(InputError, match="cannot run in the broadcast model"):
        run(PATH, build_backbone, model="broadcast", max_rounds=0)


async def knowledge(node):
    return node.id, node.word_bits, node.edge_inputs


def test_chosen_ids_fit_a_word_and_leave_the_ports_alone():
    ids = {"a": 0, "b": 2**40, "c": 1}
    chosen, drawn = run(PATH, knowledge, ids=ids), run(PATH, knowledge)
    assert chosen.ids == ids == {name: output[0] for name, output in chosen.outputs.items()}
    assert chosen.outputs["a"][1] == 41
    assert chosen.neighbour("b", 0) == drawn.neighbour("b", 0)


def test_both_ends_see_an_edges_input():
    result = run(PATH, knowledge, edge_inputs={("b", "a"): 0, ("a", "b"): 0})
    seen = {
        name + result.neighbour(name, port): value
        for name, (*_, values) in result.outputs.items()
        for port, value in enumerate(values)
    }
    assert seen == {"ab": 0, "ba": 0, "bc": None, "cb": None}


@pytest.mark.parametrize(
    ("options", "problem"),
    [
        ({"ids": {"a": 1, "b": 2, "c": 1}}, "'a' and 'c' both have 1"),
        ({"ids": {"a": 1, "b": 2}}, "'c' is missing"),
        ({"ids": {"z": 1}}, "not a node"),
        ({"ids": {"a": -1}}, "id of node 'a'"),
        ({"ids": {"a": True}}, "id of node 'a'"),
        ({"ids": [1, 2, 3]}, "mapping"),
        ({"edge_inputs": {("a", "c"): 1}}, "not an edge"),
        ({"edge_inputs": {("a", "a"): 1}}, "not an edge"),
        ({"edge_inputs": {"ab": 1}}, "not a pair"),
        ({"edge_inputs": {("a", "b"): 1, ("b", "a"): 2}}, "two values"),
        ({"edge_inputs": [1]}, "mapping"),
        ({"model": "local"}, "unknown model.*bandwidth"),
        ({"bandwidth": -inf}, "bandwidth"),
        ({"bandwidth": nan}, "bandwidth"),
    ],
)
def test_bad_options_get_clear_errors(options, problem):
    with pytest.raises(InputError, match=problem):
        run(PATH, knowledge, **options)
