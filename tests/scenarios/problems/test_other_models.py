"""The shipped protocols in the LOCAL and broadcast models, and with the least random ids."""

from functools import partial
from math import inf

import pytest

from congest_actors import InputError, scenarios
from congest_actors.graphs import load

GRAPH = load("arbour:2x8").graph
DEMANDS = scenarios.random_demands(GRAPH)
RUNS = {
    "sssp": partial(scenarios.sssp, source=0, trials=2),
    "skeleton": partial(scenarios.sssp, source=0, epsilon=0, plain_relaxation=False),
    "shortcuts only": partial(scenarios.sssp, source=0, epsilon=0, skeleton=False),
    "labels": partial(scenarios.labels, trials=2),
    "flow": partial(scenarios.flow, demands=DEMANDS, trials=2),
    "certified flow": partial(scenarios.flow, demands=DEMANDS, epsilon=0.5),
    "gather": partial(scenarios.gather, source=0),
    **{name: getattr(scenarios, name) for name in ("shortcuts", "cluster", "ldd", "forest", "mst")},
}
pytestmark = pytest.mark.parametrize("name", RUNS)


@pytest.mark.parametrize("options", [{"bandwidth": inf}, {"ids": {v: v for v in GRAPH}}])
def test_the_answer_is_right(name, options):
    assert RUNS[name](GRAPH, engine="direct", **options).check.problem is None


def test_the_broadcast_model_is_refused_at_once(name):
    with pytest.raises(InputError, match="cannot run in the broadcast model"):
        RUNS[name](GRAPH, engine="direct", model="broadcast", max_rounds=0)
