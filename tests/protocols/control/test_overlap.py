import pytest

from congest_actors import run
from congest_actors.graphs import load
from congest_actors.protocols.control.overlap import repeat
from congest_actors.scenarios import flow, labels, random_demands, sssp

GRID = load("grid:5x5").graph


@pytest.mark.parametrize(("bandwidth", "rounds"), [(None, 1 + 2 + 3 + 4), (200, 2 + 4), (400, 4)])
def test_trials_keep_their_own_mail_and_clocks(bandwidth, rounds):
    async def trial(number, node):
        heard = []
        for step in range(number + 1):
            node.broadcast(10 * number + step)
            heard += set((await node.next_round()).values())
        return heard

    async def program(node):
        return await repeat(node, trial, 4)

    result = run(GRID, program, bandwidth=bandwidth)
    assert result.outputs[7] == [[0], [10, 11], [20, 21, 22], [30, 31, 32, 33]]
    assert result.cost.rounds == rounds


@pytest.mark.parametrize(
    ("scenario", "arguments"), [(sssp, [0]), (labels, []), (flow, [random_demands(GRID)])]
)
def test_a_wide_bandwidth_saves_rounds(scenario, arguments):
    narrow, wide = (
        scenario(GRID, *arguments, trials=8, bandwidth=bits, engine="direct")
        for bits in (None, 400)
    )
    assert wide.check.ok
    assert wide.cost.rounds < narrow.cost.rounds / 2
