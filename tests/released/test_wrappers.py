"""Users' wrappers of the release's `Node`, which know only its members, still run the protocols."""

import networkx as nx
import pytest

from congest_actors import Node, protocols, run

GRID = nx.grid_2d_graph(3, 3)
VALUES = ("id", "input", "weights")
OTHERS = ("n", "rng", "round", "word_bits", "bandwidth", "ports", "phase", "show")
MAIL = ("send", "broadcast", "receive", "next_round")


class Forwarding:
    def __init__(self, inner):
        self.inner = inner

    def __getattr__(self, name):
        return getattr(self.inner, name)


class Listing:
    def __init__(self, inner):
        self.inner = inner
        for name in VALUES:
            setattr(self, name, getattr(inner, name))


for member in OTHERS + MAIL:
    setattr(Listing, member, property(lambda self, name=member: getattr(self.inner, name)))


class ForwardingSubclass(Forwarding, Node):
    pass


class ListingSubclass(Listing, Node):
    pass


class Subnetwork(Forwarding):
    """Shows only some of the ports."""

    def __init__(self, inner, kept):
        self.inner, self.kept, self.ports = inner, kept, range(len(kept))
        self.weights = tuple(inner.weights[port] for port in kept)

    def send(self, port, message):
        self.inner.send(self.kept[port], message)

    def broadcast(self, message):
        for port in self.ports:
            self.send(port, message)

    async def receive(self, until=None):
        inbox = await self.inner.receive(until)
        return {self.kept.index(port): message for port, message in inbox.items()}

    def next_round(self):
        return self.receive(self.round + 1)


async def distance(node):
    backbone, is_source = await protocols.build_backbone(node), node.input == (0, 0)
    await protocols.sssp_tree(node, backbone, is_source, protocols.Settings(trials=2))
    return (await protocols.certified_sssp_tree(node, backbone, is_source, 0)).distance


def outputs(program, bandwidth):
    inputs = {name: name for name in GRID}
    return run(GRID, program, inputs=inputs, bandwidth=bandwidth, engine="direct").outputs


@pytest.mark.parametrize("bandwidth", [None, 1000])
@pytest.mark.parametrize("wrap", [Forwarding, Listing, ForwardingSubclass, ListingSubclass])
def test_protocols_run_on_a_wrapper(wrap, bandwidth):
    async def program(node):
        return await distance(wrap(node))

    assert outputs(program, bandwidth) == {name: sum(name) for name in GRID}


@pytest.mark.parametrize("bandwidth", [None, 1000])
def test_protocols_run_on_a_part_of_the_network(bandwidth):
    async def program(node):
        node.broadcast(takes_part := node.input[0] < 2)
        kept = [port for port, other in (await node.next_round()).items() if other]
        return await distance(Subnetwork(node, kept)) if takes_part else None

    assert outputs(program, bandwidth) == {(x, y): x + y if x < 2 else None for x, y in GRID}
