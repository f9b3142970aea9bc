"""What a run tells about itself: where it is stuck, and what each node has done."""

import networkx as nx
import pytest

from congest_actors import (
    Deadlock,
    Faults,
    InputError,
    InvariantBroken,
    Meter,
    ModelViolation,
    Ports,
    RoundLimit,
    SteppedNetwork,
    protocols,
    run,
    scenarios,
)
from tests.hosting.programs import PAIR, slow_links
from tests.hosts import Trio

PATH = nx.path_graph(9)
each_engine = pytest.mark.parametrize("engine", ["trio", "asyncio", "direct", slow_links(Trio)])


async def stuck(node):
    if len(node.ports) == 1:
        await node.receive(node.input)
    with node.phase("middle"):
        await protocols.bellman_ford(node, False)


FIRST_LINE = stuck.__code__.co_firstlineno


@each_engine
@pytest.mark.parametrize(("inputs", "kind"), [({}, Deadlock), ({0: 9}, RoundLimit)])
def test_waiting_nodes_are_grouped_by_the_users_line_and_phase(engine, inputs, kind):
    with pytest.raises(kind) as caught:
        run(PATH, stuck, engine=engine, inputs=inputs, max_rounds=5)
    assert caught.value.waiting == (
        (__file__, FIRST_LINE + 4, "middle/relaxation", tuple(range(1, 8))),
        (__file__, FIRST_LINE + 2, "(no phase)", (0, 8)),
    )
    assert str(caught.value).endswith(
        f"waiting: 1, 2, 3, 4, 5 and 2 more at test_debugging.py:{FIRST_LINE + 4} in phase"
        f" 'middle/relaxation'; 0, 8 at test_debugging.py:{FIRST_LINE + 2}"
    )


def test_a_deadlock_in_step_names_the_inner_programs_line():
    async def program(node):
        await protocols.in_step(node, await protocols.build_backbone(node), stuck)

    with pytest.raises(Deadlock) as caught:
        run(PATH, program)
    assert [group.line - FIRST_LINE for group in caught.value.waiting] == [4, 2]


async def wave(node):
    inbox = {} if node.input else await node.receive()
    node.broadcast(None)
    node.show(towards=Ports(inbox))
    return {"parent": Ports(inbox)}


@each_engine
def test_a_meter_counts_by_node_and_by_edge(engine):
    meter, faults = Meter(), Faults(drops={(1, 0): 0}, crashes={2: range(1)})
    run(nx.path_graph(3), wave, inputs={0: 1}, observers=[meter], engine=engine, faults=faults)
    assert (meter.awake, meter.returned_in) == ({0: 1, 1: 2, 2: 2}, {0: 0, 1: 1, 2: 2})
    assert (meter.sent, meter.load[1, 0], meter.load[0, 2]) == ({0: 1, 1: 2, 2: 1}, 1, 0)


@each_engine
def test_an_invariant_sees_names_and_ends_the_run(engine):
    def short(graph, round, states):
        return states[3].get("towards") != {2}

    with pytest.raises(InvariantBroken, match=r"^round 3: short returned False") as caught:
        run(PATH, wave, inputs={0: 1}, invariant=short, engine=engine)
    assert caught.value.round == 3
    with SteppedNetwork(PATH, wave, inputs={0: 1}, invariant=short) as network:
        network.step(3)
        with pytest.raises(InvariantBroken):
            network.step()


def test_a_check_gets_the_result_only_if_it_asks():
    def asks(graph, outputs, result):
        return outputs[1] == {"parent": {0}} and result.inputs == {0: 1, 1: None}

    def has_its_own(graph, outputs, tolerance=0.1):
        return tolerance == 0.1

    for check in asks, has_its_own:
        assert scenarios.run_protocol(PAIR, wave, inputs={0: 1}, check=check).check.ok


@pytest.mark.parametrize("model", ["congest", "broadcast"])
def test_an_anonymous_node_has_no_id(model):
    async def peek(node):
        await protocols.side_by_side(node, wave)
        await node.next_round()
        return node.id

    with pytest.raises(ModelViolation, match="round 1: read its id"):
        run(PAIR, peek, inputs={0: 1, 1: 1}, anonymous=True, model=model)


@each_engine
def test_chosen_ports(engine):
    async def program(node):
        node.broadcast(node.input)
        return list((await node.next_round()).items())

    star, names = nx.star_graph(3), {name: name for name in range(4)}
    result = run(star, program, inputs=names, ports={0: [2, 3, 1]}, engine=engine)
    assert result.outputs[0] == [(0, 2), (1, 3), (2, 1)]
    for wrong in [1, 2], [1, 2, 2], [1, 2, 9], {1, 2, 3}:
        with pytest.raises(InputError, match="each of its neighbours"):
            run(star, program, ports={0: wrong})


def test_a_delayed_channel_keeps_its_order_and_its_bound():
    async def count(node):
        heard = []
        for round in range(300):
            if round < 290 and round % 7 < 3:
                node.send(0, round)
            heard += [(sent, round + 1 - sent) for sent in (await node.next_round()).values()]
        return heard

    sent, took = zip(*run(PAIR, count, faults=Faults(delay=3)).outputs[0], strict=True)
    assert (list(sent), set(took)) == ([r for r in range(290) if r % 7 < 3], {1, 2, 3, 4})


def test_a_directed_network_has_arcs_but_messages_go_both_ways():
    async def program(node):
        node.broadcast(None)
        return node.outgoing, node.incoming, node.weights, len(await node.next_round())

    graph = nx.DiGraph([(0, 1, {"weight": 0.5}), (1, 0, {"weight": 900}), (1, 2, {"weight": 2})])
    result = run(graph, program, directed=True, ports={1: [0, 2]})
    assert result.outputs[1] == ((9000, 20), (5, None), (5, 20), 2)
    assert run(graph, program).outputs[0] == ((5,), (5,), (5,), 1)
    options = {"directed": True, "check": lambda graph, outputs: not graph.has_edge(2, 1)}
    assert scenarios.run_protocol(graph, program, **options).check.ok
    with pytest.raises(InputError, match="both ways"):
        scenarios.mst(graph, directed=True)


def test_slips_get_a_clear_error():
    with pytest.raises(InputError, match=r"range\(start, stop\)"):
        Faults(crashes={1: (3, 9)})
    with pytest.raises(InputError, match=r"Meter\(\)"):
        run(PAIR, wave, observers=[Meter])
    with pytest.raises(TypeError, match="no option 'engine'"):
        SteppedNetwork(PAIR, wave, engine="trio")
