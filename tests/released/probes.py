"""What a user can observe of the installed version, through public names alone.

`make_samples.py` stores these observations of each release, and the tests take them again. The
first release must be able to import this file and `programs.py`, so newer names are used late.
"""

import asyncio
import hashlib
import importlib.util
import inspect
import io
import json
import pkgutil
import re
import runpy
import shlex
from contextlib import redirect_stderr, redirect_stdout, suppress
from importlib.metadata import entry_points
from pathlib import Path
from unittest.mock import patch
from zlib import crc32

import congest_actors
from congest_actors import LinkEngine, ModelViolation, graphs, run, run_async, scenarios
from congest_actors.trace import TraceWriter
from tests.released import programs
from tests.released.releases import FILES, RELEASES

SAMPLES = Path(__file__).resolve().parent / "samples"
EXAMPLE = re.compile(r"^```(python|pycon)\n(.*?)^```\n", re.MULTILINE | re.DOTALL)
FAMILY_SIZES = dict.fromkeys(("grid", "strip", "arbour", "torus"), "3x4") | {"hypercube": 3}


def as_json(value):
    return json.loads(json.dumps(value))


def write_inputs():
    """The files that the commands below read, in the current folder."""
    for name, text in FILES.items():
        Path(name).write_text(text, "utf-8")


def attempt(line):
    """A command's exit status, standard output and standard error."""
    (command,) = entry_points(group="console_scripts", name="congest")
    status = 0
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as errors:
        try:
            command.load()(shlex.split(line))
        except SystemExit as exit:
            status = exit.code or 0
    return status, out.getvalue(), errors.getvalue()


def congest(line):
    """The standard output of a command that must succeed."""
    status, out, errors = attempt(line)
    assert status == 0, f"congest {line}: {errors}"
    return out


def parameters(path):
    """Each parameter's name, kind and default: none, its repr if it is a plain value, or "…"."""

    def default(value):
        if value is inspect.Parameter.empty:
            return None
        return repr(value) if isinstance(value, int | float | str | tuple | None) else "…"

    found = inspect.signature(pkgutil.resolve_name(path)).parameters.values()
    return [[each.name, each.kind.name, default(each.default)] for each in found]


def bases(name):
    return [base.__name__ for base in getattr(congest_actors, name).__mro__[1:]]


def source_of(module):
    return Path(importlib.util.find_spec(module).origin).read_text("utf-8")


def is_script(module):
    return '__name__ == "__main__"' in source_of(module)


def script_flags(module):
    """The flags in a script's help. One that parses no arguments is not run."""
    if "argparse" not in source_of(module):
        return []
    with (
        redirect_stdout(io.StringIO()) as out,
        patch("sys.argv", [module, "--help"]),
        suppress(SystemExit),
    ):
        runpy.run_path(importlib.util.find_spec(module).origin, run_name="__main__")
    return sorted(set(re.findall(r"--[a-z-]+", out.getvalue())))


def family(name):
    """Digests of what a seed draws, on which users' runs and the rows of their sweeps depend."""
    graph = graphs.load(f"{name}:{FAMILY_SIZES.get(name, 12)}", seed=1).graph
    drawn = {
        "nodes": list(graph),
        "edges": sorted((*sorted(ends), weight) for *ends, weight in graph.edges(data="weight")),
        "demands": sorted(scenarios.random_demands(graph, seed=1).items()),
    }
    return {
        key: hashlib.sha256(repr(each).encode()).hexdigest()[:12] for key, each in drawn.items()
    }


def outcome(name, seed, engine="trio"):
    graph, program, options = programs.RUNS[name]
    try:
        if engine == "stepped":
            with congest_actors.SteppedNetwork(graph, program, seed=seed, **options) as network:
                result = network.run()
        else:
            result = run(graph, program, seed=seed, engine=engine, **options)
    except ModelViolation as error:
        return {"violation": [type(error).__name__, error.node, error.port, error.round]}
    seen = summary(graph, result)
    if program is programs.in_step:  # The backbone and the checks over it may get cheaper.
        del seen["cost"]
        seen["phases"] = [[name, *sent] for name, _, *sent in seen["phases"] if name == "mine"]
    return seen


def summary(graph, result):
    cost = result.cost
    seen = {
        "outputs": [result.outputs[node] for node in graph],
        "ids": [result.ids[node] for node in graph],
        "first neighbours": [result.neighbour(node, 0) for node in graph if graph[node]],
        "cost": [cost.rounds, cost.messages, cost.bits, cost.max_message_bits, cost.bandwidth_bits],
        "phases": [[each.name, each.rounds, each.messages, each.bits] for each in cost.phases],
        "scale": result.scale,
        "faults": [sorted(result.crashed), result.lost_messages],
    }
    return as_json(seen)


def steps(name):
    """What the host of a stepped network sees, if it causes two faults on the way."""
    graph, program, options = programs.RUNS[name]
    with congest_actors.SteppedNetwork(graph, program, **options) as network:
        network.step(3)
        start = [network.round, network.result, network.crash("a"), network.fail_link("b", "c")]
        rounds = [(each.number, each.messages, each.outputs) for each in network.rounds()]
    return as_json({"start": start, "rounds": rounds, **summary(graph, network.result)})


def packets(name, stale=()):
    """Each link's packets in hex, as if the run's random number were 0, and the run's summary.

    Every link first delivers the `stale` packets.
    """
    graph, program, options = programs.RUNS[name]
    sent = {}

    def connect(sender, receiver):
        queue, log = asyncio.Queue(), sent.setdefault(f"{sender}-{receiver}", [])
        for packet in stale:
            queue.put_nowait(bytes.fromhex(packet))

        async def send(packet):
            assert packet[-4:] == crc32(packet[:-4]).to_bytes(4)
            content = packet[:2] + bytes(4) + packet[6:-4]
            log.append((content + crc32(content).to_bytes(4)).hex())
            await queue.put(packet)

        return send, queue.get

    running = run_async(graph, program, engine=LinkEngine(connect, wire=True), **options)
    result = asyncio.run(asyncio.wait_for(running, timeout=60))
    return {"links": sent, "outputs": summary(graph, result)["outputs"]}


def trace(name):
    graph, program, options = programs.RUNS[name]
    writer = TraceWriter(file := io.StringIO())
    try:
        run(graph, program, observers=[writer], **options)
    except ModelViolation as error:
        writer.failed(error)
    return file.getvalue()


def result(line):
    """The exit status and the JSON, but for the version, of a command that may fail."""
    status, out, _ = attempt(f"{line} --json -")
    document = json.loads(out)
    del document["version"]
    return {"status": status, "json": document}


def json_fields(line):
    """The types at each path in a command's JSON."""
    found = {}

    def visit(path, value):
        if isinstance(value, dict):
            for key, item in value.items():
                visit(f"{path}.{'*' if path == '.nodes' else key}", item)
        elif isinstance(value, list):
            for item in value:
                visit(f"{path}[]", item)
        types = found.setdefault(path, set())
        if value is not None:
            types.add("number" if type(value) in (int, float) else type(value).__name__)

    visit("", json.loads(congest(f"{line} --json -")))
    return {path: sorted(types) for path, types in found.items()}


def contents(graph):
    edges = {"-".join(sorted(ends)): data for *ends, data in graph.edges(data=True)}
    return as_json({"graph": graph.graph, "nodes": dict(graph.nodes), "edges": edges})


def sweep(version, seeds, more=""):
    """Runs a release's sweeps into `sweep.csv`."""
    for line in RELEASES[version].sweeps:
        congest(f"sweep {line} --jobs 1 --seeds {seeds} --out sweep.csv {more}")
