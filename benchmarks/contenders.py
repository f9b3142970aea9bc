"""The same synchronous Bellman-Ford, written for each tool. All send the same messages."""

from collections import defaultdict
from collections.abc import Callable, Generator
from functools import partial
from typing import Any

import simpy

from benchmarks.workload import distances
from congest_actors import run
from congest_actors.model.graph import Graph

Answer = tuple[dict[Any, Any], int]
"""The distances, and how many messages were sent."""
Contender = Callable[[Graph, Any], Answer]
Process = Generator[Any, Any, None]


def _weights(graph: Graph) -> dict[Any, dict[Any, int]]:
    return {u: {v: edge["weight"] for v, edge in edges.items()} for u, edges in graph.adjacency()}


def plain_loop(graph: Graph, source: Any) -> Answer:
    weights = _weights(graph)
    best = {source: 0}
    inboxes = {neighbour: {source: 0} for neighbour in weights[source]}
    messages = len(inboxes)
    while inboxes:
        sent: dict[Any, dict[Any, int]] = defaultdict(dict)
        for name, inbox in inboxes.items():
            edges = weights[name]
            offer = min(distance + edges[sender] for sender, distance in inbox.items())
            if name not in best or offer < best[name]:
                best[name] = offer
                messages += len(edges)
                for neighbour in edges:
                    sent[neighbour][name] = offer
        inboxes = sent
    return best, messages


def simpy_stores(graph: Graph, source: Any) -> Answer:
    """As SimPy's manual would have it: a Store per node, and a timeout for each delivery."""
    weights, env = _weights(graph), simpy.Environment()
    stores = {name: simpy.Store(env) for name in graph}
    best: dict[Any, int] = {}
    messages = 0

    def announce(name: Any, distance: int) -> None:
        nonlocal messages
        best[name] = distance
        messages += len(weights[name])
        for neighbour in weights[name]:
            env.process(deliver(stores[neighbour], (name, distance)))

    def deliver(store: simpy.Store, message: object) -> Process:
        yield env.timeout(0.5)
        store.put(message)

    def node(name: Any) -> Process:
        store, edges = stores[name], weights[name]
        while True:
            inbox = [(yield store.get())]
            yield env.timeout(0.5)
            while store.items:
                inbox.append((yield store.get()))
            offer = min(distance + edges[sender] for sender, distance in inbox)
            if name not in best or offer < best[name]:
                announce(name, offer)

    for name in graph:
        env.process(node(name))
    announce(source, 0)
    env.run()
    return best, messages


def simpy_tuned(graph: Graph, source: Any) -> Answer:
    """Plain dicts as mailboxes, one clock, and one event for each wake-up."""
    weights, env = _weights(graph), simpy.Environment()
    wake = {name: env.event() for name in graph}
    best: dict[Any, int] = {}
    sent: dict[Any, dict[Any, int]] = defaultdict(dict)
    messages = 0

    def node(name: Any) -> Process:
        nonlocal messages
        edges = weights[name]
        offer = 0 if name == source else None
        while True:
            if offer is not None and (name not in best or offer < best[name]):
                best[name] = offer
                messages += len(edges)
                for neighbour in edges:
                    sent[neighbour][name] = offer
            inbox = yield wake[name]
            wake[name] = env.event()
            offer = min(distance + edges[sender] for sender, distance in inbox.items())

    def clock() -> Process:
        while sent:
            for name, inbox in sent.items():
                wake[name].succeed(inbox)
            sent.clear()
            yield env.timeout(1)

    for name in graph:
        env.process(node(name))
    env.process(clock())
    env.run()
    return best, messages


def congest_actors(engine: str, graph: Graph, source: Any) -> Answer:
    result = run(graph, distances, inputs={source: True}, stop_when_silent=True, engine=engine)
    return result.outputs, result.cost.messages


CONTENDERS: dict[str, Contender] = {
    "congest-actors, direct": partial(congest_actors, "direct"),
    "SimPy, hand-tuned": simpy_tuned,
    "congest-actors, trio": partial(congest_actors, "trio"),
    "congest-actors, asyncio": partial(congest_actors, "asyncio"),
    "SimPy, a Store per node": simpy_stores,
}
