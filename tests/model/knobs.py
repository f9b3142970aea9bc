"""Runs that use each model, option and type of message, for every engine to repeat."""

import dataclasses
import enum
import io
import json
from functools import partial
from math import inf
from operator import add
from pathlib import Path

import networkx as nx
import numpy as np

from congest_actors import Meter, ModelViolation, Ports, exchange, run
from congest_actors.protocols import bellman_ford, build_backbone, in_step, side_by_side
from congest_actors.trace import TraceWriter

GRID = nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 3))
PIECES = nx.disjoint_union_all([nx.wheel_graph(5), nx.path_graph(4), nx.empty_graph(1)])


class Mood(enum.Enum):
    CALM, CROSS = range(2)


@dataclasses.dataclass(frozen=True)
class Note:
    text: str
    mood: Mood


EVERY_TYPE = "ack", b"\0", -0.5, Note("é", Mood.CROSS), frozenset({1, 2}), np.int16(3)


async def tell_all(node):
    node.broadcast((node.id, node.edge_inputs, *EVERY_TYPE))
    return repr(await node.next_round())


async def recite(node):
    return repr(await exchange(node, dict.fromkeys(node.ports, (node.id, *EVERY_TYPE))))


async def show_off(node):
    node.broadcast(None)
    inbox = await node.next_round()
    node.show(heard=inbox.keys(), how=lambda: None, towards=Ports(inbox))


async def wait(node):
    await node.receive()


async def whisper(node):
    node.send(0, 1)


async def distances(node):
    return await bellman_ford(node, bool(node.input))


async def both_distances(node):
    return await side_by_side(node, distances, distances)


async def composed(node):
    backbone = await build_backbone(node)
    found = await in_step(node, backbone, both_distances, stop_when_silent=True)
    return repr(found), await backbone.agree(node, 1, add)


async def count_after(step, node):
    backbone = await build_backbone(node, central=False)
    if node.input and not await step(node):
        return None
    return await backbone.agree(node, 1, add)


async def dawdle(node):
    return not await node.receive(node.round + 1)


async def chat(node):
    node.send(0, 1)
    return True


async def leave(node):
    return False


def cases():
    """Each is called with further options of `run`."""
    yield "local", partial(run, GRID, tell_all, bandwidth=inf, edge_inputs={(0, 1): "road"})
    yield "ids", partial(run, GRID, tell_all, bandwidth=999, ids={v: 9 - v for v in GRID})
    yield "long broadcast", partial(run, GRID, recite, model="broadcast")
    yield "violates broadcast", partial(run, GRID, whisper, model="broadcast")
    yield "odd states", partial(run, GRID, show_off)
    yield "stuck", partial(run, PIECES, wait)
    yield "composed", partial(run, PIECES, composed, inputs={0: True, 5: True})
    for step in dawdle, chat, leave:
        for graph, node in (GRID, 0), (GRID, 8), (PIECES, 6):
            program = partial(count_after, step)
            yield (
                f"violates step: {step.__name__} {node}",
                partial(run, graph, program, inputs={node: 1}),
            )


def outcome(case, engine):
    trace, meter = io.StringIO(), Meter()
    try:
        result = case(engine=engine, observers=[TraceWriter(trace), meter])
    except ModelViolation as violation:
        return repr(violation)
    counts = [sorted(each.items()) for each in (meter.awake, meter.returned_in, meter.load)]
    return f"{result.outputs} {result.cost} {counts} {trace.getvalue()}"


if __name__ == "__main__":
    from congest_actors.engines.mpi import WORLD

    outcomes = {name: outcome(case, "mpi") for name, case in cases()}
    if WORLD.rank == 0:
        Path("outcomes.json").write_text(json.dumps(outcomes))
