"""Running a program on every node of a graph."""

from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import Any, Unpack

from congest_actors.engines.base import Engine, SpreadEngine
from congest_actors.engines.direct import DirectEngine
from congest_actors.engines.tasks import TaskEngine
from congest_actors.engines.threads import in_thread
from congest_actors.errors import InputError
from congest_actors.hosting.checks import Invariant
from congest_actors.hosting.collector import rare_collections
from congest_actors.hosting.jobs import JobOptions, prepare_job
from congest_actors.model.faults.given import Faults
from congest_actors.model.graph import Graph
from congest_actors.model.node import Output, Program
from congest_actors.model.observer import Observer
from congest_actors.model.result import Result

ENGINES: dict[str, Engine] = {
    "trio": TaskEngine("trio"),
    "asyncio": TaskEngine("asyncio"),
    "direct": DirectEngine(),
}


def engine_named(engine: str | Engine) -> Engine:
    if isinstance(engine, Engine):
        return engine
    if engine == "mpi":
        from congest_actors.engines.mpi import MpiEngine

        return MpiEngine()
    if not isinstance(engine, str) or engine not in ENGINES:
        raise InputError(f"unknown engine {engine!r}; choose from {', '.join(ENGINES)}, mpi")
    return ENGINES[engine]


def whole_call(engine: Any) -> AbstractContextManager[None]:
    """Around a run and its preparation, so that an error on one MPI rank ends all."""
    chosen = engine_named(engine)
    return chosen.whole_call() if isinstance(chosen, SpreadEngine) else nullcontext()


@rare_collections()
def run(
    graph: Graph,
    program: Program[Output],
    *,
    inputs: Mapping[Any, Any] | None = None,
    edge_inputs: Mapping[tuple[Any, Any], Any] | None = None,
    ids: Mapping[Any, int] | None = None,
    ports: Mapping[Any, Sequence[Any]] | None = None,
    anonymous: bool = False,
    directed: bool = False,
    seed: int = 0,
    engine: str | Engine = "trio",
    weight: str | None = "weight",
    bandwidth: float | None = None,
    model: str = "congest",
    max_value: int = 0,
    max_rounds: int | None = None,
    stop_when_silent: bool = False,
    faults: Faults | None = None,
    invariant: Invariant | None = None,
    observers: Sequence[Observer] = (),
) -> Result[Output]:
    """Run `await program(node)` on every node, and return the outputs and the cost as a `Result`.

    Args:
        graph: Any networkx graph. It is never changed.
        program: An `async def` that takes a `Node`, and returns that node's output.
        inputs: Each node's `node.input`, keyed by the graph's nodes; None where missing.
        edge_inputs: Values keyed by edges, which both ends see as `node.edge_inputs[port]`.
        ids: Every node's id, in place of random ones: unique whole numbers from 0.
        ports: For any node, its neighbours in the order of its ports, in place of a random order.
        anonymous: Nodes have no ids, and reading `node.id` is a `ModelViolation`.
        directed: Keep the arcs' weights, as `node.outgoing` and `node.incoming`.
        seed: Decides the ids, the port order and every `node.rng`.
        engine: "trio", "asyncio", "direct", "mpi" or a `LinkEngine`. The result is the same.
        weight: The edge attribute that holds the weights, or "unit". By default, a graph without
            "weight" is weighed by "length" or the like.
        bandwidth: The most bits in a message; 8 words by default. `math.inf` is the LOCAL model.
        model: "congest", or "broadcast", in which a node sends one message on all ports, or none.
        max_value: A bound on the inputs that will travel, which the word size allows for.
        max_rounds: Raise `RoundLimit` rather than go past this round.
        stop_when_silent: When no mail and no deadline is pending, wake every node with an empty
            inbox instead of raising `Deadlock`. This is an oracle that the model does not have.
        faults: Lost and late messages, failed links and crashed nodes; see `Faults`.
        invariant: A function of `(graph, round, states)` that judges each round in which a node
            showed something. False or an `AssertionError` ends the run with `InvariantBroken`.
        observers: Any of `Meter`, `replay.Recorder` and `trace.TraceWriter`.

    >>> import networkx as nx
    >>> async def neighbours(node):
    ...     node.broadcast(None)
    ...     return len(await node.next_round())
    >>> result = run(nx.path_graph(3), neighbours)
    >>> result.outputs, result.cost.rounds, result.cost.messages
    ({0: 1, 1: 2, 2: 1}, 1, 4)
    """
    with whole_call(engine):
        job = prepare_job(
            graph,
            program,
            inputs=inputs,
            edge_inputs=edge_inputs,
            ids=ids,
            ports=ports,
            anonymous=anonymous,
            directed=directed,
            seed=seed,
            weight=weight,
            bandwidth=bandwidth,
            model=model,
            max_value=max_value,
            max_rounds=max_rounds,
            stop_when_silent=stop_when_silent,
            faults=faults,
            invariant=invariant,
            observers=observers,
        )
        return engine_named(engine).run(job)


async def run_async(
    graph: Graph,
    program: Program[Output],
    *,
    engine: str | Engine = "trio",
    **options: Unpack[JobOptions],
) -> Result[Output]:
    """`run`, inside a running trio or asyncio program, whose other tasks go on meanwhile.

    `program`, `engine` and the `options` are as there. A cancelled run leaves no task or thread.
    Do not change `graph` while this call reads it.
    """
    with whole_call(engine):
        job = await in_thread(partial(prepare_job, graph, program, **options))
        return await engine_named(engine).run_async(job)
