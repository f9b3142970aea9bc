"""Users' stand-ins for the `Node` of any release still run the protocols."""

import sys
from typing import Protocol, runtime_checkable

import networkx as nx
import pytest

from congest_actors import InputError, Node, run
from tests.released import wrappers
from tests.released.wrappers import distance

GRID = nx.grid_2d_graph(3, 3)
FORWARDING = [wrappers.Forwarding, wrappers.Agent]
NODES = [wrappers.Listing, wrappers.LongerListing, wrappers.ListingAgent]
NODES += [wrappers.ForwardingSubclass, wrappers.ListingSubclass, wrappers.AgentSubclass]


def outputs(program, **options):
    inputs = {name: name for name in GRID}
    return run(GRID, program, inputs=inputs, engine="direct", **options).outputs


@pytest.mark.parametrize("bandwidth", [None, 1000])
@pytest.mark.parametrize("wrap", FORWARDING + NODES)
def test_protocols_run_on_a_wrapper(wrap, bandwidth):
    async def program(node):
        return await distance(wrap(node))

    assert outputs(program, bandwidth=bandwidth) == {name: sum(name) for name in GRID}


@pytest.mark.parametrize("bandwidth", [None, 1000])
def test_protocols_run_on_a_part_of_the_network(bandwidth):
    async def program(node):
        node.broadcast(takes_part := node.input[0] < 2)
        kept = [port for port, other in (await node.next_round()).items() if other]
        return await distance(wrappers.Subnetwork(node, kept)) if takes_part else None

    expected = {(x, y): x + y if x < 2 else None for x, y in GRID}
    assert outputs(program, bandwidth=bandwidth) == expected


def test_the_real_model_is_seen_behind_a_wrapper():
    async def program(node):
        await distance(wrappers.AgentSubclass(node))

    with pytest.raises(InputError, match="broadcast model"):
        outputs(program, model="broadcast")


# From 3.12 on, `isinstance` does not ask `__getattr__`.
@pytest.mark.parametrize("wrap", NODES + FORWARDING * (sys.version_info < (3, 12)))
def test_a_wrapper_is_a_node(wrap):
    async def program(node):
        return isinstance(wrap(node), Node)

    assert all(outputs(program).values())


def test_not_everything_is_a_node():
    @runtime_checkable
    class Named(Node, Protocol):
        name: str

    async def program(node):
        return isinstance(wrappers.Listing(node), Named) or isinstance(node.rng, Node)

    assert not any(outputs(program).values())
