"""`require_in_step`, and what `OutOfStep` says."""

import networkx as nx
import pytest

from congest_actors import Faults, OutOfStep, run
from congest_actors.protocols import sleep_until

pytestmark = pytest.mark.parametrize("engine", ["trio", "direct"])
PAIRS = nx.Graph(["ab", "cd"])


async def enter_when_told(node):
    await sleep_until(node, node.input or 2)
    node.require_in_step("the dance")
    await node.next_round()
    return node.round


def test_the_error_names_two_nodes_their_rounds_and_the_remedy(engine):
    expected = (
        r"node 'a', round 2: entered the dance in round 2, but node 'b' in round 5000\..*in_step"
    )
    with pytest.raises(OutOfStep, match=expected):
        run(PAIRS, enter_when_told, inputs={"b": 5000}, engine=engine)


def test_each_component_has_its_own_time(engine):
    result = run(PAIRS, enter_when_told, inputs={"c": 7, "d": 7}, engine=engine)
    assert result.outputs == {"a": 3, "b": 3, "c": 8, "d": 8}


@pytest.mark.parametrize("instead", ["returns", "waits", "spins", "raises", "enters another"])
def test_a_node_that_never_enters(engine, instead):
    async def program(node):
        if not node.input:
            return node.require_in_step("the dance")
        if instead == "enters another":
            node.require_in_step("the dance next door")
        while instead == "spins":
            await node.next_round()
        await node.receive(None if instead == "waits" else 3)
        return 1 / (instead != "raises")

    with pytest.raises(OutOfStep, match=r"but node '[ab]' did not"):
        run(PAIRS, program, inputs={"b": True}, engine=engine)


def test_mail_in_flight(engine):
    async def program(node):
        if node.input:
            node.broadcast(0)
        node.require_in_step("the dance")

    with pytest.raises(OutOfStep, match=r"node 'c', port 0, round 0: .* in flight"):
        run(PAIRS, program, inputs={"c": True}, engine=engine)


def test_the_error_that_kept_a_node_from_entering_is_not_hidden(engine):
    async def program(node):
        node.require_in_step(f"dance {1 // (not node.input)}")

    with pytest.raises(ZeroDivisionError):
        run(PAIRS, program, inputs={"c": True}, engine=engine)


def test_the_check_ends_with_the_first_fault(engine):
    result = run(PAIRS, enter_when_told, faults=Faults(crashes={"a": 2}), engine=engine)
    assert result.outputs["b"] == 3
    with pytest.raises(OutOfStep):
        run(PAIRS, enter_when_told, inputs={"b": 3}, faults=Faults(crashes={"c": 3}), engine=engine)
