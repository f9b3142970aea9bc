"""Runs under mpiexec for test_mpi.py: each rank writes what it saw of each case to a folder."""

import asyncio
import io
import json
import signal
import sys
from functools import partial
from pathlib import Path

import attrs
import networkx as nx
import trio

from congest_actors import Faults, InputError, on_rank_zero, protocols, run, run_async, scenarios
from congest_actors.engines.mpi import WORLD, MpiEngine
from congest_actors.engines.packing import traceback_text
from congest_actors.graphs import load
from congest_actors.hosting.jobs import prepare_job
from congest_actors.model.observer import Observer
from congest_actors.trace import TraceWriter

GRID = load("grid:4x4").graph
PIECES = nx.disjoint_union_all([nx.wheel_graph(9), nx.path_graph(5), nx.empty_graph(2)])
EDGE = nx.path_graph(2)
TRACES = []
PROGRAMS = []


@attrs.frozen
class Token:
    value: int


class Picky(Exception):
    def __init__(self, what, why):
        super().__init__(f"{what} because {why}")


async def chatter(node):
    """Random mail, naps, phases and early returns. The output is all that the node heard."""
    heard = []
    for step in range(node.rng.randrange(1, 8)):
        with node.phase(node.rng.choice("abc")):
            for port in node.ports:
                if node.rng.random() < 0.4:
                    node.send(port, node.rng.choice([step, None, (1, True), Token(step)]))
            inbox = await node.receive(until=node.round + node.rng.choice([1, 2, 10**9]))
            heard.append((node.round, list(inbox.items())))
            node.show(heard=heard)
    return heard


async def last_word(node):
    """The last mail goes to nodes that have returned, so it must not start another round."""
    if node.input:
        await node.receive(until=3)
        node.broadcast(0)
        await node.receive()
    return node.round


def listed(number, node):
    return PROGRAMS[number](node)


def in_round_two(action):
    """All ranks make these in the same order, so they can be pickled by their number."""

    async def program(node):
        await node.receive(until=2)
        return action(node) if node.input else None

    PROGRAMS.append(program)
    return partial(listed, len(PROGRAMS) - 1)


async def late_for_backbone(node):
    if node.input:
        await node.receive(until=3)
    await protocols.build_backbone(node)


async def all_it_was_given(node):
    return node.id, node.n, node.input, node.weights, tuple(node.edge_inputs), node.rng.random()


async def after_silence(node):
    await node.receive()
    if node.input == "send":
        node.broadcast(0)
    elif node.input == "wait":
        await node.receive()


def throw(error):
    raise error


def local_record():
    @attrs.frozen
    class Local:
        pass

    return Local()


def local_error():
    class Local(Exception):
        pass

    return Local("no copy")


def traced(graph, program, engine, **options):
    file = io.StringIO()
    try:
        return run(graph, program, engine=engine, observers=[TraceWriter(file)], **options)
    finally:
        TRACES.append(file.getvalue())


def runs():
    """Whatever the split, a case for each end of EDGE puts the event on each rank."""
    faults = Faults(loss=0.2, crashes={0: 0, 5: 2, 10: 3}, link_failures={(1, 2): 1})
    yield "one node", partial(traced, nx.empty_graph(1), chatter)
    yield "faults", partial(traced, GRID, chatter, faults=faults)
    yield "round limit", partial(traced, GRID, chatter, max_rounds=2)
    for seed in range(4):
        yield f"chatter {seed}", partial(traced, PIECES, chatter, seed=seed)
        everyone = dict.fromkeys(GRID, True)
        failing = in_round_two(lambda node: node.send(9, 0))
        yield f"all fail {seed}", partial(traced, GRID, failing, inputs=everyone, seed=seed)
    given = {"inputs": {v: [v] for v in GRID}, "edge_inputs": {e: sum(e) for e in GRID.edges}}
    yield "given", partial(traced, GRID, all_it_was_given, ids={v: v for v in GRID}, **given)
    yield "late", partial(traced, PIECES, late_for_backbone, inputs={3: True})
    yield "all wait", partial(traced, GRID, after_silence)
    for end in EDGE:
        at_end = partial(traced, EDGE, inputs={end: True})
        yield f"last word {end}", partial(at_end, last_word, stop_when_silent=True)
        yield f"deadlock {end}", partial(at_end, last_word)
        yield f"late round {end}", partial(at_end, last_word, max_rounds=2)
        for name, action in {
            "too long": lambda node: node.send(0, 2**99),
            "twice": lambda node: (node.broadcast(0), node.broadcast(0)),
            "own error": lambda node: 1 // 0,
            "picky error": lambda node: throw(Picky("this", "that")),
        }.items():
            yield f"{name} {end}", partial(at_end, in_round_two(action))
        for deed in "send", "wait":
            silent = partial(traced, EDGE, after_silence, stop_when_silent=True)
            yield f"{deed} after silence {end}", partial(silent, inputs={end: deed})
    yield "trio", partial(in_trio, run_async, GRID, chatter)
    yield "asyncio", lambda engine: asyncio.run(run_async(GRID, chatter, engine=engine))


def shipped():
    quick = {"trials": 1}
    for name, arguments, options in [
        ("sssp", [0], quick),
        ("sssp", [0], {**quick, "epsilon": 0}),
        ("sssp", [0], {"epsilon": 0, "bandwidth": 300}),
        ("sssp", [0], {"epsilon": 0, "bandwidth": 300, "skeleton": False}),
        ("sssp", [0], {"epsilon": 0.1, "plain_relaxation": False}),
        ("sssp", [0], {"epsilon": 0, "plain_relaxation": False, "skeleton": False}),
        ("sssp", [0], {"epsilon": 0, "plain_relaxation": False, "method": "elimination"}),
        ("sssp", [0], {"epsilon": 0, "plain_relaxation": False, "method": "skeleton"}),
        ("bellman_ford", [0], {}),
        ("gather", [0], {}),
        ("labels", [], quick),
        ("labels", [], {"stretch": 3}),
        ("flow", [{0: -3, 3: 1, 8: 2}], quick),
        ("flow", [{0: -3, 3: 1, 8: 2}], {"epsilon": 0.001}),
        ("shortcuts", [], {}),
        ("cluster", [], {}),
        ("ldd", [], {}),
        ("forest", [], {}),
        ("mst", [], {}),
        ("run_protocol", [chatter], {}),
    ]:
        for label, graph in ("grid", GRID), ("pieces", PIECES):
            scenario = partial(getattr(scenarios, name), graph, *arguments, **options)
            yield f"{name} {label} {options}", scenario


def describe(case, engine):
    TRACES.clear()
    try:
        ending = case(engine=engine)
    except (Exception, KeyboardInterrupt) as error:
        lines = traceback_text(error).splitlines()
        seen = {
            "error": f"{type(error).__name__}: {error}",
            "notes": getattr(error, "__notes__", []),
            "frames": [line for line in lines if line.endswith(("in program", "in <lambda>"))],
        }
    else:
        result = getattr(ending, "result", ending)
        fields = list(result.outputs.items()), result.cost, result.crashed, result.lost_messages
        seen = {"result": repr(fields)}
        if isinstance(ending, scenarios.Report):
            seen["report"] = ending.to_json()
    return {**seen, "trace": "".join(TRACES)}


class Rounds(Observer):
    wants_detail = False

    def __init__(self):
        self.seen = []
        self.showing = set()

    def shown(self, round, node, state):
        self.showing.add(node)

    def round_ended(self, round, mail):
        self.seen.append([round, len(mail)])


class Breaking(Observer):
    def round_ended(self, round, mail):
        raise OSError("disk full")


def only_mpi():
    for end in EDGE:
        for name, action in {
            "local message": lambda node: node.send(0, local_record()),
            "local output": lambda node: local_record(),
            "local error": lambda node: throw(local_error()),
            "interrupt": lambda node: signal.raise_signal(signal.SIGINT),
        }.items():
            yield f"{name} {end}", partial(run, EDGE, in_round_two(action), inputs={end: True})
    yield "other seed", partial(run, GRID, chatter, seed=WORLD.rank)
    yield from differing_ranks()
    yield "broken observer", partial(run, GRID, chatter, observers=[Breaking()])


def differing_ranks():
    rank = WORLD.rank
    yield "other program", partial(run, GRID, [chatter, last_word][rank])
    yield "other inputs", partial(run, GRID, chatter, inputs={0: {"deep": [rank]}})
    yield "other edge inputs", partial(run, GRID, chatter, edge_inputs={(0, 1): rank})
    yield "other faults", partial(run, GRID, chatter, faults=Faults(crashes={0: rank}))
    weighted = nx.from_edgelist([(0, 1, {"weight": 1 - 2 * rank})])
    yield "negative in run", partial(run, weighted, chatter)
    yield "negative in a scenario", partial(scenarios.mst, weighted)
    yield "negative in run_async", partial(in_trio, run_async, weighted, chatter)
    yield "negative in an async scenario", partial(in_trio, scenarios.mst_async, weighted)


def in_trio(function, *arguments, engine):
    return trio.run(partial(function, *arguments, engine=engine))


def two_at_once():
    """The errors of two runs that overlap, whether or not the first error cancels the other run."""
    calls = [partial(run_async, GRID, chatter, seed=seed, engine="mpi") for seed in (0, 1)]

    async def in_nursery():
        try:
            async with trio.open_nursery() as nursery:
                for call in calls:
                    nursery.start_soon(call)
        except ExceptionGroup as group:
            return group.exceptions

    async def gathered():
        order = calls[::-1] if WORLD.rank else calls
        return await asyncio.gather(*(call() for call in order), return_exceptions=True)

    return list(map(repr, [*trio.run(in_nursery), *asyncio.run(gathered())]))


async def nodes_known(node):
    topology = node._channels.job.topology
    return WORLD.rank, len(topology.index), len(node._channels.job.loaded.graph)


def led(cases):
    seen = {name: describe(case, "mpi") for name, case in cases.items() if "grid" not in name}
    seen["known"] = sorted(set(run(GRID, nodes_known, engine="mpi").outputs.values()))
    try:
        run(GRID, lambda node: chatter(node), engine="mpi")
    except InputError as error:
        seen["lambda"] = str(error)
    return seen


async def forever(node):
    while True:
        await node.next_round()


async def cancelled_on_rank_one():
    with trio.CancelScope() as scope:
        if WORLD.rank == 1:
            scope.cancel()
        try:
            await MpiEngine().run_async(prepare_job(EDGE, forever))
        except RuntimeError as error:
            return str(error)
    return "cancelled here"


def all_cases():
    cases = dict([*runs(), *shipped()])
    rounds = Rounds()
    run(EDGE, last_word, inputs={0: True}, stop_when_silent=True, engine="mpi", observers=[rounds])
    glimpses = Rounds()
    run(GRID, chatter, engine="mpi", observers=[glimpses])
    return {
        "glimpsed": len(glimpses.showing),
        "mpi": {name: describe(case, "mpi") for name, case in cases.items()},
        "only mpi": {name: describe(case, "mpi") for name, case in only_mpi()},
        "two at once": two_at_once(),
        "led": on_rank_zero(partial(led, cases)),
        "rounds": rounds.seen,
        "cancelled": trio.run(cancelled_on_rank_one),
        "direct": {name: describe(case, "direct") for name, case in cases.items() if is_mine(name)},
    }


def is_mine(name):
    """The ranks share the work of the reference runs."""
    return len(name) % WORLD.size == WORLD.rank


if __name__ == "__main__":
    Path(sys.argv[1], f"{WORLD.rank}.json").write_text(json.dumps(all_cases()))
