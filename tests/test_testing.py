"""The assertions that users' suites rely on must fail when they should."""

from itertools import count

import networkx as nx
import pytest

from congest_actors import InputError, run
from congest_actors.testing import assert_same_outputs, assert_within_budget, run_many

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
