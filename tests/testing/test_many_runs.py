"""The assertions that users' suites rely on must fail when they should."""

from itertools import count

import networkx as nx
import pytest
import trio

from congest_actors import InputError, run
from congest_actors.testing import (
    assert_same_outputs,
    assert_within_budget,
    run_many,
    run_many_async,
)

RING = nx.cycle_graph(5)


async def degree(node):
    node.broadcast(None)
    return len(await node.next_round())


async def own_id(node):
    return node.id


async def test_a_sound_protocol_passes_inside_an_async_test():
    results = run_many(RING, degree, seed=4, seeds=2, shuffles=1)
    assert results == {seed: run(RING, degree, seed=seed) for seed in (4, 5)}
    assert_same_outputs(results)
    assert_within_budget(results, rounds=1, messages=10, bits=30)


def test_shared_state_is_found():
    tickets = count()

    async def place_in_line(node):
        return next(tickets) % node.n

    with pytest.raises(AssertionError, match="another order differs: node") as failure:
        run_many(RING, place_in_line)
    assert failure.value.__notes__ == ["with seed=0"]


def test_a_cost_that_varies_is_found():
    tickets = count()

    async def louder(node):
        node.broadcast(next(tickets))

    with pytest.raises(AssertionError, match="it cost"):
        run_many(RING, louder)


def test_outputs_that_depend_on_the_seed_are_found():
    with pytest.raises(AssertionError, match="seed 0 and seed 1 differ: node 0"):
        assert_same_outputs(run_many(RING, own_id, seeds=2))


@pytest.mark.parametrize(("measure", "spent"), [("rounds", 1), ("messages", 10), ("bits", 30)])
def test_an_overrun_is_found(measure, spent):
    with pytest.raises(AssertionError, match=f"the run took {spent} {measure}"):
        assert_within_budget(run(RING, degree), **{measure: spent - 1})


@pytest.mark.parametrize(
    "vacuous",
    [
        lambda: run_many(RING, degree, seeds=0),
        lambda: assert_same_outputs({}),
        lambda: assert_within_budget(run(RING, degree)),
    ],
)
def test_a_check_of_nothing_is_refused(vacuous):
    with pytest.raises(InputError):
        vacuous()


@pytest.mark.parametrize("shuffles", [0, 1])
def test_a_program_that_changes_its_input_is_told_so(shuffles):
    async def consume(node):
        return node.input.pop()

    inputs = {name: [1, 2] for name in range(3)}
    with pytest.raises(AssertionError, match="changed its input"):
        run_many(nx.path_graph(3), consume, inputs=inputs, shuffles=shuffles)


async def test_the_async_form_runs_on_the_tests_clock(autojump_clock):
    async def sleepy(node):
        await trio.sleep(60)
        return len(node.ports)

    results = await run_many_async(nx.path_graph(3), sleepy, seeds=2, shuffles=2)
    assert results[1].outputs == {0: 1, 1: 2, 2: 1}
    assert trio.current_time() == 2 * 3 * 60


def test_the_async_form_finds_shared_state(host):
    line = []

    async def place_in_line(node):
        line.append(None)
        return len(line) % 9

    with pytest.raises(AssertionError, match="another order"):
        host.run(lambda: run_many_async(nx.path_graph(9), place_in_line))
