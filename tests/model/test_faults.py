"""Lost messages, failed links and crashed nodes."""

from math import nan

import networkx as nx
import pytest

from congest_actors import Deadlock, Faults, InputError, run
from congest_actors.engines.direct import DirectEngine

PATH = nx.path_graph(3)


async def listen(node):
    """The rounds in which each port brought mail, when all send in rounds 0 to 4."""
    heard = {port: [] for port in node.ports}
    for _ in range(5):
        node.broadcast(None)
        for port in await node.next_round():
            heard[port].append(node.round)
    return heard


def heard_by(result, name):
    return {result.neighbour(name, port): rounds for port, rounds in result.outputs[name].items()}


def test_no_faults_change_nothing():
    assert run(PATH, listen, faults=Faults()) == run(PATH, listen)


@pytest.mark.parametrize(("loss", "least", "most"), [(0.25, 170, 250), (1, 840, 840)])
def test_lost_messages_count_as_sent(loss, least, most):
    result = run(nx.grid_2d_graph(7, 7), listen, faults=Faults(loss=loss), engine="direct")
    arrived = sum(len(rounds) for heard in result.outputs.values() for rounds in heard.values())
    assert least <= result.lost_messages <= most
    assert arrived + result.lost_messages == result.cost.messages == 840


def test_faults_depend_on_the_seed_alone():
    def outcome(seed, engine):
        faults = Faults(loss=0.3, link_failures={(0, 1): 3}, crashes={4: 2})
        return run(nx.wheel_graph(6), listen, faults=faults, seed=seed, engine=engine)

    assert outcome(1, "trio") == outcome(1, "direct") == outcome(1, DirectEngine(shuffle=5))
    assert outcome(1, "trio").outputs != outcome(2, "trio").outputs


@pytest.mark.parametrize("failures", [{(0, 1): 2}, {(1, 0): 2}, {(0, 1): 2, (1, 0): 4}])
def test_a_link_fails_both_ways_from_its_round(failures):
    result = run(PATH, listen, faults=Faults(link_failures=failures))
    assert heard_by(result, 0) == {1: [1, 2]}
    assert heard_by(result, 1) == {0: [1, 2], 2: [1, 2, 3, 4, 5]}
    assert result.lost_messages == 6


@pytest.mark.parametrize("engine", ["trio", "direct"])
@pytest.mark.parametrize(("round", "last_words"), [(0, []), (3, [1, 2, 3])])
def test_a_crashed_node_falls_silent(engine, round, last_words):
    result = run(PATH, listen, faults=Faults(crashes={0: round}), engine=engine)
    assert (result.crashed, result.outputs[0]) == ({0}, None)
    assert heard_by(result, 1)[0] == last_words


def test_a_crash_after_the_return_is_none():
    assert run(PATH, listen, faults=Faults(crashes={0: 6})) == run(PATH, listen)


def test_waiting_for_a_lost_message_is_a_deadlock():
    async def trusting(node):
        node.broadcast(None)
        await node.receive()

    with pytest.raises(Deadlock):
        run(PATH, trusting, faults=Faults(loss=1))


@pytest.mark.parametrize(
    ("faults", "problem"),
    [
        ({"loss": 1.5}, "probability"),
        ({"loss": nan}, "probability"),
        ({"loss": "0.1"}, "probability"),
        ({"crashes": [0]}, "must map"),
        ({"crashes": {0: -1}}, "whole number"),
        ({"crashes": {0: True}}, "whole number"),
        ({"crashes": {9: 1}}, "not a node"),
        ({"link_failures": {0: 1}}, "pair of nodes"),
        ({"link_failures": {(0, 2): 1}}, "not an edge"),
    ],
)
def test_bad_faults_are_refused(faults, problem):
    with pytest.raises(InputError, match=problem):
        run(PATH, listen, faults=Faults(**faults))
