"""Each way to break the model is caught, by name, and the same on every run."""

import signal
import traceback
from contextlib import suppress

import attrs
import networkx as nx
import pytest

from congest_actors import (
    BandwidthExceeded,
    ChannelFull,
    Deadlock,
    InvalidMessage,
    ModelViolation,
    RoundLimit,
    run,
)
from congest_actors.engines.direct import DirectEngine

pytestmark = pytest.mark.parametrize("engine", ["trio", "direct"])
PATH = nx.path_graph("abc")


@attrs.define
class Mutable:
    value: int


@attrs.frozen
class Holder:
    value: object


class Count(int):
    pass


def in_round_two(action):
    async def program(node):
        await node.receive(until=2)
        if node.input:
            action(node)

    return program


@pytest.mark.parametrize(
    ("kind", "port", "action"),
    [
        (BandwidthExceeded, 1, lambda node: node.send(1, 2**64)),
        (BandwidthExceeded, 0, lambda node: node.broadcast((1,) * 30)),
        (ChannelFull, 1, lambda node: (node.send(1, 0), node.send(1, 0))),
        (ChannelFull, 1, lambda node: (node.send(1, 0), node.broadcast(0))),
        (InvalidMessage, 2, lambda node: node.send(2, 0)),
        (InvalidMessage, -1, lambda node: node.send(-1, 0)),
        (InvalidMessage, 0, lambda node: node.send(0, ["text"])),
        (InvalidMessage, 0, lambda node: node.send(0, 1j)),
        (InvalidMessage, 0, lambda node: node.send(0, Count(1))),
        (InvalidMessage, 0, lambda node: node.send(0, Mutable(1))),
        (InvalidMessage, 0, lambda node: node.broadcast((1, Holder([2])))),
        (ModelViolation, None, lambda node: node.receive(until=2)),
        (ModelViolation, None, lambda node: node.receive(until=3.5)),
    ],
)
def test_violation_names_node_port_and_round(engine, kind, port, action):
    with pytest.raises(kind, match="node 'b'") as caught:
        run(PATH, in_round_two(action), inputs={"b": True}, engine=engine)
    violation = caught.value
    assert (type(violation), violation.port, violation.round) == (kind, port, 2)


def test_bandwidth_is_exact_to_the_bit(engine):
    program = in_round_two(lambda node: node.send(0, 255))
    assert run(PATH, program, inputs={"a": 1}, bandwidth=16, engine=engine).cost.bits == 16
    with pytest.raises(BandwidthExceeded, match="16 bits exceeds the bandwidth of 15"):
        run(PATH, program, inputs={"a": 1}, bandwidth=15, engine=engine)


def test_a_program_cannot_swallow_a_violation(engine):
    async def program(node):
        with suppress(Exception):
            node.broadcast(["text"])

    with pytest.raises(InvalidMessage):
        run(PATH, program, engine=engine)


def test_the_same_violation_wins_in_any_order(engine):
    async def program(node):
        node.broadcast(["text"])

    culprits = set()
    for how in [engine] * 5 + [DirectEngine(shuffle=seed) for seed in range(5)]:
        with pytest.raises(InvalidMessage) as caught:
            run(nx.cycle_graph(20), program, engine=how)
        culprits.add(caught.value.node)
    assert len(culprits) == 1


def test_deadlock_says_who_waits(engine):
    async def program(node):
        if node.input:
            await node.receive()

    with pytest.raises(Deadlock, match=r"waiting: 'c' at test_violations.py:\d+$"):
        run(PATH, program, inputs={"c": True}, engine=engine)


def test_silence_is_final(engine):
    async def waits_again(node):
        await node.receive()
        await node.next_round()

    async def sends(node):
        await node.receive()
        node.broadcast(1)

    for program in waits_again, sends:
        with pytest.raises(ModelViolation, match="silence, which is final"):
            run(PATH, program, stop_when_silent=True, engine=engine)


def test_round_limit_allows_its_own_round_and_no_more(engine):
    program = in_round_two(print)
    assert run(PATH, program, max_rounds=2, engine=engine).cost.rounds == 2
    with pytest.raises(RoundLimit):
        run(PATH, program, max_rounds=1, engine=engine)


def test_a_programs_own_exception_keeps_its_type_and_traceback(engine):
    with pytest.raises(ZeroDivisionError, match="node 'b' in round 2") as caught:
        run(PATH, in_round_two(lambda node: 1 / 0), inputs={"b": True}, engine=engine)
    assert "1 / 0" in traceback.format_tb(caught.tb)[-1]


def test_ctrl_c_stops_every_program(engine):
    stopped = []

    async def program(node):
        try:
            while True:
                await node.next_round()
                if node.input and node.round == 3:
                    signal.raise_signal(signal.SIGINT)
        finally:
            stopped.append(node.id)

    with pytest.raises(KeyboardInterrupt):
        run(PATH, program, inputs={"a": True}, engine=engine)
    assert len(stopped) == 3
