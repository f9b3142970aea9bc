import dataclasses
import io
import json
from collections import Counter, deque
from fractions import Fraction
from typing import NamedTuple

import attrs
import networkx as nx
import pytest

from congest_actors import ChannelFull, Faults, run
from congest_actors.output.jsonable import jsonable
from congest_actors.trace import TraceWriter


@attrs.frozen
class Greeting:
    sender: int
    lucky: bool


class Pair(NamedTuple):
    left: int
    right: int


@dataclasses.dataclass
class Note:
    text: str


class Unprintable:
    def __str__(self):
        raise RuntimeError("no")


async def gossip(node):
    heard = []
    node.show(heard=heard)
    with node.phase("greet"):
        node.broadcast(Greeting(node.id, node.rng.random() < 0.5))
        inbox = await node.next_round()
    heard.extend(greeting.sender for greeting in inbox.values())
    node.show(heard=heard)
    node.show(done=True)
    await node.receive(until=50)
    node.send(0, (1, None))


def trace_of(graph, program, **options):
    file = io.StringIO()
    result = run(graph, program, observers=[TraceWriter(file)], **options)
    return result, file.getvalue()


def events(text, *kinds):
    lines = [json.loads(line) for line in text.splitlines()]
    return [line for line in lines if not kinds or line["event"] in kinds]


def test_the_first_line_describes_the_network():
    graph = nx.Graph([("a", "b", {"weight": 3}), ("b", "c", {"weight": 5})])
    result, text = trace_of(graph, gossip, seed=4)
    start = events(text)[0]
    assert (start["event"], start["format"], start["seed"]) == ("start", 1, 4)
    assert {node["name"]: node["id"] for node in start["nodes"]} == result.ids
    middle = start["nodes"][1]
    assert middle["ports"] == [result.neighbour("b", port) for port in (0, 1)]
    assert dict(zip(middle["ports"], middle["weights"], strict=True)) == {"a": 3, "c": 5}


@pytest.mark.parametrize("faults", [None, Faults(loss=0.5)])
def test_the_messages_add_up_to_the_cost_on_the_last_line(faults):
    result, text = trace_of(nx.petersen_graph(), gossip, faults=faults)
    messages, end = events(text, "message"), events(text)[-1]
    assert end["event"] == "end"
    assert len(messages) == end["cost"]["messages"] == result.cost.messages
    assert sum(message["bits"] for message in messages) == end["cost"]["bits"] == result.cost.bits
    assert Counter(message["round"] for message in messages) == {0: 30, 50: 10}


def test_a_message_has_its_ends_ports_type_and_fields():
    result, text = trace_of(nx.star_graph(3), gossip)
    messages = events(text, "message")
    for message in messages:
        sender, receiver = int(message["from"]), int(message["to"])
        assert result.neighbour(sender, message["from_port"]) == receiver
        assert result.neighbour(receiver, message["to_port"]) == sender
    first, last = messages[0], messages[-1]
    assert first["type"] == "Greeting"
    assert first["fields"]["sender"] == result.ids[int(first["from"])]
    assert (last["type"], last["fields"]) == ("tuple", [1, None])


def test_states_are_as_they_were_when_shown_and_in_the_order_shown():
    result, text = trace_of(nx.path_graph(2), gossip)
    shown = [(line["round"], line["state"]) for line in events(text, "show") if line["node"] == "0"]
    assert shown == [(0, {"heard": []}), (1, {"heard": [result.ids[1]]}), (1, {"done": True})]


def test_engines_write_the_same_trace_and_it_changes_no_result():
    graph = nx.grid_2d_graph(4, 5)
    result, text = trace_of(graph, gossip, engine="trio")
    assert text == trace_of(graph, gossip, engine="direct")[1]
    assert result == run(graph, gossip)


def test_a_failed_run_ends_with_its_error():
    async def stutter(node):
        node.broadcast(1)
        await node.next_round()
        node.broadcast(2)
        node.broadcast(3)

    file = io.StringIO()
    writer = TraceWriter(file)
    with pytest.raises(ChannelFull) as caught:
        run(nx.path_graph(2), stutter, observers=[writer])
    writer.failed(caught.value)
    *_, last = lines = events(file.getvalue())
    assert [line["event"] for line in lines] == ["start", "message", "message", "failed"]
    assert (last["error"], last["text"]) == ("ChannelFull", str(caught.value))
    assert (last["round"], last["node"], last["port"]) == (1, str(caught.value.node), 0)


def holding_itself():
    items = [1]
    items.append(items)
    return items


def doubled(times):
    value = []
    for _ in range(times):
        value = [value, value]
    return value


@pytest.mark.parametrize(
    ("make", "expected"),
    [
        (lambda: {(1, 2): Pair(3, 4)}, {"(1, 2)": {"left": 3, "right": 4}}),
        (lambda: deque([Note("x"), {10, 9}]), [{"text": "x"}, [9, 10]]),
        (lambda: [float("nan"), Fraction(1, 3), "\ud800"], ["nan", "1/3", "\ud800"]),
        (lambda: 1 << 20_000, hex(1 << 20_000)),
        (object, "<object object>"),
        (holding_itself, [1, "<cycle>"]),
        (Unprintable, "<Unprintable: unreadable>"),
        (lambda: range(10**30), "<range: too large>"),
        (lambda: doubled(5000), "<list: too large>"),
    ],
    ids=range(9),
)
def test_anything_can_be_shown(make, expected):
    async def show(node):
        node.show(value=make())

    _, text = trace_of(nx.empty_graph(1), show)
    assert events(text, "show")[0]["state"] == {"value": expected}


def test_copying_does_not_use_up_an_iterator():
    numbers = iter([1, 2])
    assert jsonable(numbers) == "<list_iterator object>"
    assert list(numbers) == [1, 2]
