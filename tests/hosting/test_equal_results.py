"""Stepped runs, runs over the wire and runs in asyncio equal the plain run."""

from functools import partial
from inspect import signature
from math import inf

import pytest
import trio

from congest_actors import LinkEngine, SteppedNetwork, scenarios
from congest_actors.graphs import load
from congest_actors.scenarios.studies.algorithms import ALGORITHMS, CERTIFIED
from tests.model import knobs

GRAPH = load("grid:2x3").graph
OFFERED = {"source": 0, "demands": scenarios.random_demands(GRAPH), "trials": 1}
SHIPPED = ALGORITHMS | {"the paper's constants": partial(scenarios.sssp, preset="paper")}


class Stepping:
    """An engine that hands each run to a `SteppedNetwork`, a round at a time."""

    SAME = ("seed", "bandwidth", "model", "max_rounds", "stop_when_silent", "observers")

    def run(self, job):
        names, topology = job.topology.names, job.topology
        edge_inputs = {
            (names[index], names[other]): value
            for index, values in job.edge_inputs.items()
            for (other, _), value in zip(topology.links[index], values, strict=True)
        }
        with SteppedNetwork(
            job.loaded.graph,
            job.program,
            inputs=job.inputs,
            edge_inputs=edge_inputs,
            ids=dict(zip(names, topology.ids, strict=True)),
            max_value=(2**topology.word_bits - 1) // len(names),
            **{name: getattr(job, name) for name in self.SAME},
        ) as network:
            while not network.result:
                network.step()
        return network.result

    async def run_async(self, job):
        return self.run(job)


def bytes_only(sender, receiver):
    entry, exit = trio.open_memory_channel(inf)

    async def send(packet):
        assert type(packet) is bytes
        entry.send_nowait(packet)

    return send, exit.receive


each_way = pytest.mark.parametrize(
    "make_engine",
    [Stepping, lambda: LinkEngine(bytes_only, wire=True), lambda: "asyncio"],
    ids=["stepped", "wire", "asyncio"],
)


@each_way
@pytest.mark.parametrize("name", SHIPPED)
def test_shipped_protocols(name, make_engine):
    scenario = SHIPPED[name]
    arguments = {key: OFFERED[key] for key in OFFERED.keys() & signature(scenario).parameters}
    if name in CERTIFIED or name == "certified-flow":
        arguments["epsilon"] = 0.5 if "flow" in name else 0
    plain = scenario(GRAPH, engine="direct", **arguments)
    report = scenario(GRAPH, engine=make_engine(), **arguments)
    assert report.check.ok
    assert (report.nodes, report.cost) == (plain.nodes, plain.cost)


@each_way
def test_every_message_type_model_and_violation(make_engine):
    for name, case in knobs.cases():
        assert knobs.outcome(case, make_engine()) == knobs.outcome(case, "direct"), name
