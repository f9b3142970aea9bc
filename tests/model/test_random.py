import networkx as nx

from congest_actors import run
from congest_actors.protocols import side_by_side

GRAPH = nx.path_graph(50)


async def draws(node):
    return [node.random() for _ in range(20)]


def test_light_draws_are_uniform_distinct_and_fixed_by_the_seed():
    first, again, other = (run(GRAPH, draws, seed=seed).outputs for seed in (1, 1, 2))
    assert first == again
    numbers = sorted(n for outputs in (first, other) for own in outputs.values() for n in own)
    assert len(set(numbers)) == 2000
    assert max(abs(number - rank / 2000) for rank, number in enumerate(numbers)) < 0.05


def test_light_draws_leave_the_generator_alone_and_differ_side_by_side():
    async def plain(node):
        return node.rng.random()

    async def after_draws(node):
        one, other = await side_by_side(node, draws, draws)
        assert not set(one) & set(other)
        return node.rng.random()

    assert run(GRAPH, after_draws).outputs == run(GRAPH, plain).outputs
