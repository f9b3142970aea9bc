"""Every public protocol that needs the nodes together notices when they are not."""

import inspect
from functools import partial
from operator import add

import networkx as nx
import pytest

from congest_actors import OutOfStep, exchange, protocols, run

GRID = nx.grid_2d_graph(3, 3)
ALONE = {"bellman_ford", "sleep_until"}
"""These ask nothing of the other nodes."""


async def idle(node):
    await node.next_round()


ARGUMENTS = {
    "costs": {},
    "demand": 0,
    "epsilon": 0.5,
    "first": idle,
    "is_root": False,
    "label": 0,
    "ports": (),
    "program": idle,
    "second": idle,
    "settings": protocols.Settings(trials=1),
    "stretch": 3,
    "values": {},
    "value": 1,
    "claim": True,
    "combine": add,
    "edge": min,
}


async def backbone(node):
    return await protocols.build_backbone(node, central=False)


async def routes(node):
    return await protocols.connect_parts(node, await backbone(node), 0)


async def minor(node):
    return await protocols.contract(node, await backbone(node), node.ports)


async def tree(always_cluster, node):
    spine = await backbone(node)
    ports = [port for port in (spine.parent, *spine.children) if port is not None]
    is_root = spine.parent is None
    return await protocols.root_tree(node, spine, ports, is_root, always_cluster=always_cluster)


async def function_call(function, node):
    spine = await backbone(node)
    forest = await protocols.zero_weight_forest(node, spine)
    known = {"backbone": spine, "forest": forest, "start": forest, "lengths": node.weights}
    return bound(function, node=node, is_source=spine.parent is None, **known)


async def method_call(build, name, node):
    return bound(getattr(await build(node), name), node=node)


def bound(function, **known):
    needed = [
        name
        for name, parameter in inspect.signature(function).parameters.items()
        if parameter.default is parameter.empty and parameter.kind != parameter.VAR_POSITIONAL
    ]
    return partial(function, **{name: (ARGUMENTS | known)[name] for name in needed})


CALLS = {
    name: partial(function_call, function)
    for name, function in {**vars(protocols), "exchange": exchange}.items()
    if name in {*protocols.__all__, "exchange"} - ALONE and inspect.isfunction(function)
} | {
    f"{owner}.{name}": partial(method_call, build, name)
    for owner, build, names in [
        ("backbone", backbone, ["aggregate", "agree", "anyone", "subtree", "path_to_root"]),
        ("routes", routes, ["aggregate"]),
        ("minor", minor, ["consensus", "across"]),
        ("shallow tree", partial(tree, False), ["subtree", "path_to_root"]),
        ("clustered tree", partial(tree, True), ["subtree", "path_to_root"]),
    ]
    for name in names
}


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize(("culprit", "late"), [((0, 0), 1), ((1, 1), 3), ((2, 1), 40)])
def test_one_late_node(name, culprit, late):
    async def program(node):
        call = await CALLS[name](node)
        await protocols.sleep_until(node, 5000 + (node.input or 0))
        return await call()

    with pytest.raises(OutOfStep) as caught:
        run(GRID, program, inputs={culprit: late}, engine="direct")
    assert f"in round 5000, but node {culprit} in round {5000 + late}" in str(caught.value)


@pytest.mark.parametrize("name", CALLS)
def test_mail_in_flight(name):
    async def program(node):
        call = await CALLS[name](node)
        if node.input:
            node.broadcast(0)
        return await call()

    with pytest.raises(OutOfStep, match=r"node \(1, 1\).* in flight"):
        run(GRID, program, inputs={(1, 1): True}, engine="direct")


def test_in_step_is_the_remedy():
    async def hops(node):
        if not node.input:
            await node.receive()
        node.broadcast(None)

    async def count(mended, node):
        spine = await backbone(node)
        await (protocols.in_step(node, spine, hops) if mended else hops(node))
        return await spine.agree(node, 1, add)

    with pytest.raises(OutOfStep, match=r"node \(0, 0\).*but node .* in round.*in_step"):
        run(GRID, partial(count, False), inputs={(0, 0): True})
    assert set(run(GRID, partial(count, True), inputs={(0, 0): True}).outputs.values()) == {9}
