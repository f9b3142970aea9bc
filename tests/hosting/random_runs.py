"""Random programs under random faults, for every engine to repeat."""

import io
import json
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from random import Random

import networkx as nx

from congest_actors import Faults, ModelViolation, run
from congest_actors.trace import TraceWriter

LAST_ROUND = 16
MOOD = ContextVar("mood", default=0)


async def inboxes(node):
    with node.phase("dropped"):
        while True:
            yield await node.next_round()


async def erratic(node):
    """Its output has all that it heard. Those that can crash may return at any time."""
    node.storage["lives"] = lives = node.storage.get("lives", 0) + 1
    rng, heard = node.rng, []
    try:
        while node.round < LAST_ROUND and (node.input or rng.random() > 0.02):
            MOOD.set(MOOD.get() + rng.randrange(3))
            with node.phase(rng.choice("ab")):
                for port in rng.sample(node.ports, rng.randint(0, len(node.ports))):
                    node.send(port, (node.round, MOOD.get()))
                if rng.random() < 0.2:
                    async for inbox in inboxes(node):
                        heard.append(inbox)
                        break
                else:
                    heard.append(await node.receive(node.round + rng.randint(1, 4)))
            node.show(mood=MOOD.get())
    finally:
        node.storage["lives"] = 100
        with node.phase("farewell"):
            node.show(gone=True)
            if node.ports:
                node.send(0, None)
    return repr((lives, node.round, heard))


def outages(rng):
    rounds = sorted(rng.sample(range(LAST_ROUND), rng.randint(1, 4)))
    spans = [range(*pair) for pair in zip(rounds[::2], rounds[1::2], strict=False)]
    return spans + rounds[2 * len(spans) :]


def random_run(seed):
    """A graph and options. Node 0 keeps the run going, so that a host can act just in time."""
    rng = Random(seed)
    graph = nx.gnm_random_graph(5, rng.randint(2, 8), seed=seed)
    edges = list(graph.edges)
    faults = Faults(
        loss=rng.choice([0, 0.1]),
        delay=rng.choice([0, 1, 3]),
        crashes={node: outages(rng) for node in rng.sample(range(1, 5), rng.randrange(4))},
        link_failures={edge: outages(rng) for edge in rng.sample(edges, rng.randrange(3))},
        drops={edge[::-1]: outages(rng) for edge in rng.sample(edges, rng.randrange(2))},
    )
    ports = {node: rng.sample(list(graph[node]), len(graph[node])) for node in graph}
    options = {"inputs": {0: True}, "ports": rng.choice([None, ports]), "anonymous": seed % 2 == 0}
    return graph, {"seed": seed, "faults": faults, **options}


def outcome(runner):
    """`runner` takes observers, and returns a result."""
    trace = io.StringIO()
    try:
        result = runner(observers=[TraceWriter(trace)])
    except ModelViolation as violation:
        return repr(violation)
    facts = result.outputs, result.cost, sorted(result.crashed), result.lost_messages
    return f"{facts} {trace.getvalue()}"


def on_engine(seed, engine):
    graph, options = random_run(seed)
    return outcome(partial(run, graph, erratic, engine=engine, **options))


if __name__ == "__main__":
    from congest_actors.engines.mpi import WORLD

    outcomes = [on_engine(seed, "mpi") for seed in range(60)]
    if WORLD.rank == 0:
        Path("outcomes.json").write_text(json.dumps(outcomes))
