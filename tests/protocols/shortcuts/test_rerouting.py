"""Each way to new routes is taken when it should be, and its routes aggregate correctly."""

from functools import partial
from operator import add

import networkx as nx
import pytest

from congest_actors import run
from congest_actors.graphs import load
from congest_actors.protocols import build_backbone, sleep_until
from congest_actors.protocols.shortcuts import rerouting
from congest_actors.protocols.shortcuts.parts import Part
from congest_actors.scenarios import arcs


@pytest.fixture
def ways(monkeypatch):
    """The attempts with shortcuts, as the node 0 saw them."""
    seen = []

    def watched(way, node, *arguments):
        if node.id == 0:
            seen.append(way.__name__)
        return way(node, *arguments)

    for way in rerouting.route_over_subtrees, rerouting.build_routes:
        monkeypatch.setattr(rerouting, way.__name__, partial(watched, way))
    return seen


def reroute(graph, partition, radius):
    """The backbone's height and the routes' length. A part is led by its least node."""
    members = {}
    for name in sorted(graph):
        members.setdefault(partition.get(name, ("alone", name)), []).append(name)
    leaders = {name: names[0] for names in members.values() for name in names}

    async def program(node):
        backbone = await build_backbone(node)
        node.broadcast(node.input)
        part = Part(node.input, tuple((await node.next_round()).values()))
        router = rerouting.Router(node, backbone, (add, min))
        routes, numbers = await router.reroute(part, radius, (1, node.id))
        await sleep_until(node, router.ready)
        return await routes.aggregate(node, node.id, add), numbers, backbone.height, routes.length

    ids = {name: name for name in graph}
    outputs = run(graph, program, inputs=leaders, ids=ids, engine="direct").outputs
    for names in members.values():
        assert {outputs[name][:2] for name in names} == {(sum(names), (len(graph), 0))}
    [agreed] = {output[2:] for output in outputs.values()}
    return agreed


@pytest.mark.parametrize(("radius", "attempts"), [(7, []), (6, ["route_over_subtrees"])])
def test_own_edges_do_exactly_when_the_radius_covers_the_parts(ways, radius, attempts):
    graph = load("fan:33").graph
    _, length = reroute(graph, arcs(graph, 8), radius)
    assert (ways, length) == (attempts, 1 if attempts else 7)


def test_across_small_cuts_subtrees_are_hardly_longer_than_the_backbone(ways):
    graph = load("canopy:256").graph
    height, length = reroute(graph, arcs(graph, 23), None)
    assert ways == ["route_over_subtrees"]
    assert length <= height + 3


@pytest.mark.parametrize(("pairs", "fallback"), [(8, []), (40, ["build_routes"])])
def test_parts_that_crowd_an_edge_get_more_slack_and_then_the_full_construction(
    ways, pairs, fallback
):
    """Each part is a rung between two fans, whose hubs hang below the backbone's root."""
    graph = nx.Graph([(0, 1), (0, 2), *((0, 1000 + leaf) for leaf in range(3 * pairs))])
    for rung in range(pairs):
        nx.add_path(graph, [1, 10 + 2 * rung, 11 + 2 * rung, 2])
    reroute(graph, {10 + end: end // 2 for end in range(2 * pairs)}, None)
    assert ways == ["route_over_subtrees"] * 2 + fallback
