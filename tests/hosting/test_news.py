"""A host talks to a network that keeps running."""

import io
import json
import tracemalloc
from functools import partial

import networkx as nx
import pytest
import trio
from hypothesis import given, settings, strategies as st

from congest_actors import (
    Deadlock,
    InputError,
    ModelViolation,
    NewWeight,
    SteppedNetwork,
    open_network,
    protocols,
    run,
)
from congest_actors.trace import TraceWriter
from tests.hosting.programs import GRID, PAIR
from tests.hosts import Asyncio, Trio
from tests.strategies import graphs


async def diary(node):
    entries = ()
    while True:
        _, news = await node.listen()
        entries += ((node.round, news),)
        node.show(diary=entries, weights=node.weights)


async def navigator(exact, node):
    backbone, heard = await protocols.build_backbone(node), ()
    while True:
        if exact:
            path = await protocols.certified_sssp_tree(node, backbone, bool(node.input), 0)
        else:
            settings = protocols.Settings(trials=1)
            path = await protocols.sssp_tree(node, backbone, bool(node.input), settings)
        node.show(path=path, heard=heard, weights=node.weights)
        heard += await protocols.stand_by(node, backbone)


@st.composite
def scripts(draw):
    """A graph, and a host's calls. Short steps after an idle spell fall inside `stand_by`."""
    graph = draw(graphs(max_nodes=7))
    for edge in graph.edges.values():
        edge["weight"] = draw(st.integers(0, 9))
    calls = [
        st.tuples(st.just("step"), st.integers(0, 3) | st.integers(0, 150)),
        st.just(("run_until_idle",)),
        st.tuples(st.just("tell"), st.sampled_from(list(graph)), st.integers()),
    ]
    if edges := list(graph.edges):
        change = st.tuples(st.sampled_from(edges), st.integers(0, 30))
        calls.append(change.map(lambda pair: ("set_weight", *pair[0], pair[1])))
    return graph, [*draw(st.lists(st.one_of(calls), min_size=4, max_size=14)), ("run_until_idle",)]


OPTIONS = {"inputs": {0: True}, "max_value": 30}


def seen(network):
    return network.round, network.idle, dict(network.states), network.cost, network.in_transit


def stepped(graph, program, calls):
    with SteppedNetwork(graph, program, **OPTIONS) as network:
        return network, [(getattr(network, name)(*rest), seen(network)) for name, *rest in calls]


async def live(graph, program, calls):
    record = []
    async with open_network(graph, program, **OPTIONS) as network:
        for name, *rest in calls:
            answer = getattr(network, name)(*rest)
            record.append((answer if type(answer) is int else await answer, seen(network)))
    return record


@settings(max_examples=40)
@given(scripts(), st.booleans())
def test_an_idle_service_is_up_to_date(script, exact):
    graph, calls = script
    network, _ = stepped(graph, partial(navigator, exact), calls)
    told = {name: [] for name in graph}
    changed = {(name, other): [] for name in graph for other in graph[name]}
    for name, *rest in calls:
        if name == "tell":
            told[rest[0]].append(rest[1])
        elif name == "set_weight":
            a, b, graph[a][b]["weight"] = rest
            changed[a, b].append(rest[2])
            changed[b, a].append(rest[2])
    true = nx.single_source_dijkstra_path_length(graph, 0)
    for name, state in network.states.items():
        others = [network.neighbour(name, port) for port in range(len(graph[name]))]
        assert state["weights"] == tuple(graph[name][other]["weight"] for other in others)
        assert [news for news in state["heard"] if type(news) is int] == told[name]
        weights = [news for news in state["heard"] if type(news) is NewWeight]
        for port, other in enumerate(others):
            assert [new.weight for new in weights if new.port == port] == changed[name, other]
        path = state["path"]
        assert (path is None) == (name not in true)
        if path and name != 0:
            above = network.states[others[path.parent]]["path"]
            assert path.distance == above.distance + state["weights"][path.parent]
            assert path.distance == true[name] or not exact
    parents = [(v, network.neighbour(v, network.states[v]["path"].parent)) for v in true if v]
    assert not parents or nx.is_tree(nx.Graph(parents))


@settings(max_examples=8)
@given(scripts())
def test_a_script_of_calls_does_the_same_in_every_host(script):
    graph, calls = script
    program = partial(navigator, True)
    _, expected = stepped(graph, program, calls)
    for host in Trio, Asyncio:
        assert host.run(partial(live, graph, program, calls)) == expected


@pytest.mark.parametrize("name", GRID)
def test_all_leave_stand_by_together_and_in_time(name):
    async def program(node):
        backbone = await protocols.build_backbone(node)
        news = await protocols.stand_by(node, backbone)
        return node.round, backbone.height, news, await backbone.agree(node, 1, int.__add__)

    with SteppedNetwork(GRID, program) as network:
        network.run_until_idle()
        since = network.tell(name, "go")
        outputs = network.run().outputs
    [(round, height)] = {output[:2] for output in outputs.values()}
    assert round <= since + 2 * height + 2
    assert {v: output[2] for v, output in outputs.items() if output[2]} == {name: ("go",)}


def test_news_waits_while_the_program_is_elsewhere():
    async def program(node):
        await node.receive(5)
        return await node.listen(9), node.round

    with SteppedNetwork(PAIR, program) as network:
        network.tell(0, "a")
        network.step(3)
        network.tell(0, ["b"])
        assert network.run().outputs == {0: (({}, ("a", ["b"])), 6), 1: (({}, ()), 9)}


def test_a_weight_waits_for_both_ends_but_not_for_the_dead():
    async def program(node):
        await node.receive(node.input)
        await diary(node)

    with SteppedNetwork(nx.path_graph(3), program, inputs={0: 1, 1: 10, 2: 99}) as network:
        network.set_weight(0, 1, 3)
        network.set_weight(1, 2, 2)
        network.step(20)
        network.crash(2)
        network.run_until_idle()
    assert [round for round, _ in network.states[0]["diary"]] == [11]
    assert [round for round, _ in network.states[1]["diary"]] == [11, 20]
    assert sorted(network.states[1]["weights"]) == [2, 3]


@pytest.mark.parametrize("down", [[0], [0, 1]])
def test_a_restarted_node_has_the_new_weight_and_no_stale_news(down):
    async def program(node):
        node.show(weights=node.weights)
        await diary(node)

    with SteppedNetwork(nx.disjoint_union(PAIR, PAIR), program) as network:
        network.step()
        for name in down:
            network.crash(name)
        network.tell(0, "unheard")
        network.set_weight(0, 1, 4)
        network.step(3)
        for name in down:
            network.restart(name)
        network.run_until_idle()
    assert network.states[0] == {"weights": (4,)}
    assert network.states[1]["weights"] == (4,)


def test_weights_are_in_the_graphs_units():
    with SteppedNetwork(nx.Graph([(0, 1, {"weight": 0.25})]), diary) as network:
        network.set_weight(0, 1, 0.1 + 0.2)
        network.run_until_idle()
        assert network.states[0]["diary"] == ((1, (NewWeight(0, 30),)),)
        for weight, cause in (0.125, "multiples of 0.01"), (9, "max_value=900"), (-1, "from 0"):
            with pytest.raises(InputError, match=cause):
                network.set_weight(0, 1, weight)


def test_unknown_places_and_closed_networks_are_refused():
    with SteppedNetwork(GRID, diary) as network:
        with pytest.raises(InputError, match="not a node"):
            network.tell("nobody", 1)
        with pytest.raises(InputError, match="not an edge"):
            network.set_weight(0, 8, 1)
        with pytest.raises(InputError, match="no port 2"):
            network.neighbour(0, 2)
    with pytest.raises(InputError, match="closed"):
        network.tell(0, 1)


def test_an_idle_network_is_no_deadlock_until_it_must_run_to_its_end():
    with SteppedNetwork(PAIR, diary) as network:
        assert not network.idle
        assert [round.number for round in network.rounds()] == [0]
        network.step(10**12)
        assert (network.idle, network.round, network.cost.messages) == (True, 10**12 + 1, 0)
        network.tell(1, "x")
        [round] = network.rounds()
        assert round.shown == {1: {"diary": ((10**12 + 1, ("x",)),), "weights": (1,)}}
        with pytest.raises(Deadlock):
            network.run()
    with pytest.raises(Deadlock):
        run(PAIR, diary)


async def test_an_idle_live_network_waits_and_counts_rounds(autojump_clock, nursery):
    async with open_network(PAIR, diary, hosted=[0]) as network:
        nursery.start_soon(network.act_as, 0, diary)
        nursery.start_soon(network.run, 0.5)
        await trio.sleep(100.2)
        assert network.idle
        assert network.tell(0, "late") == network.round == 201
        await trio.sleep(1)
        assert network.states[0]["diary"] == ((201, ("late",)),)
        nursery.cancel_scope.cancel()


def test_news_wakes_a_run_that_is_not_paced(host):
    async def program(node):
        return (await node.listen())[1]

    async def teller(network):
        while not network.idle:
            await host.sleep(0)
        for name in PAIR:
            network.tell(name, name)

    async def main():
        async with open_network(PAIR, program) as network:
            return (await host.gather(network.run(), teller(network)))[0].outputs

    assert host.run(main) == {0: (0,), 1: (1,)}


@pytest.mark.parametrize("turns", range(0, 60, 7))
def test_cancelling_a_service_leaves_no_task(host, turns):
    async def main():
        async def strike(network, cancel):
            for turn in range(turns):
                network.tell(0, turn)
                await host.sleep(0)
            cancel()

        before = host.task_count()
        async with host.cancellable() as cancel, open_network(GRID, diary) as network:
            await host.gather(network.run(), strike(network, cancel))
        return host.task_count() - before

    assert host.run(main) == 0


async def impatient(node):
    with trio.move_on_after(1):
        await node.listen()


@pytest.mark.parametrize("then", ["run", "step", "run_until_idle", None])
async def test_a_timeout_that_every_node_catches_is_still_a_violation(autojump_clock, then):
    async def main():
        async with open_network(PAIR, impatient) as network:
            await network.step()
            if then != "run":
                await trio.sleep(2)
            if then:
                await getattr(network, then)()

    with pytest.raises(ModelViolation, match="wait for mail was cancelled"):
        await main()


@pytest.mark.parametrize("name", ["in_step", "side_by_side", "race"])
def test_an_inner_program_cannot_listen(name):
    async def program(node):
        first = await protocols.build_backbone(node) if name == "in_step" else diary
        await getattr(protocols, name)(node, first, diary)

    with pytest.raises(ModelViolation, match="cannot listen inside"):
        run(PAIR, program)


def test_a_services_past_does_not_fill_the_memory():
    async def program(node):
        while True:
            with node.phase("waiting"):
                _, news = await node.listen()
            with node.phase("working"):
                node.show(last=news)
                await node.next_round()

    def serve(pieces):
        for piece in range(pieces):
            network.tell(0, piece)
            network.run_until_idle()

    with SteppedNetwork(PAIR, program) as network:
        serve(300)
        tracemalloc.start()
        serve(3000)
        kept, _ = tracemalloc.get_traced_memory()
        tracemalloc.stop()
    assert kept < 300_000
    assert sum(phase.rounds for phase in network.cost.phases) == network.cost.rounds == 6600


def test_a_trace_has_news_and_weights():
    file = io.StringIO()
    with SteppedNetwork(PAIR, diary, observers=[TraceWriter(file)]) as network:
        network.tell(0, "hello")
        network.set_weight(0, 1, 2)
        network.run_until_idle()
    lines = [json.loads(line) for line in file.getvalue().splitlines()]
    assert {"event": "news", "round": 1, "node": "0", "type": "str", "fields": "hello"} in lines
    [change] = [line for line in lines if line["event"] == "weight"]
    assert (change["round"], sorted(change["edge"]), change["weight"]) == (1, ["0", "1"], 2)


def test_an_invariant_sees_the_new_weight():
    def up_to_date(graph, round, states):
        return states[0]["weights"] == (10 * graph[0][1]["weight"],)

    with SteppedNetwork(
        nx.Graph([(0, 1, {"weight": 1.5})]), diary, invariant=up_to_date
    ) as network:
        network.set_weight(0, 1, 2.5)
        network.run_until_idle()
        network.crash(1)
        network.tell(0, None)
        network.step(2)
        assert (network.scale, network.states[0]["weights"], network.crashed) == (10, (25,), {1})
