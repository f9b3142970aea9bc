"""What a user can observe of the installed version, through public names alone.

`make_samples.py` stores these observations of the release, and the tests take them again.
"""

import inspect
import io
import json
import pkgutil
import shlex
from contextlib import redirect_stderr, redirect_stdout
from importlib.metadata import entry_points
from pathlib import Path

from congest_actors import run
from congest_actors.trace import TraceWriter
from tests.released import programs

SAMPLES = Path(__file__).parent / "samples"
SEEDS = (0, 1)
FILES = {
    "roads.csv": "from,to,km\na,b,1.5\nb,c,2\nc,d,1\nd,a,6\nd,e,\nb,b,4\nx,y,1\n",
    "demands.csv": "node,demand\na,-2\nc,2\n",
    "parts.csv": "node,part\na,1\nb,1\nc,2\nd,2\n",
    "inputs.json": '{"a": true}',
    "mine.py": "async def count(node):\n    node.broadcast(node.input)\n"
    "    return len(await node.next_round())\n",
}
ROADS = "roads.csv --weight km --fill-weight 3"
COMMAND_LINES = [
    f"info {ROADS}",
    f"sssp {ROADS} --source a --beta 1/4 --trials 2 --preset default --seed 1",
    f"sssp {ROADS} --epsilon 0.1 --no-plain-relaxation --no-baseline --engine direct",
    f"bellman-ford {ROADS} --source a --bandwidth 200 --max-rounds 50",
    f"labels {ROADS} --preset paper --trials 1 --out labels.json",
    f"flow {ROADS} --demands demands.csv",
    "flow grid:2x3 --random-demands --trials 1 --no-baseline",
    f"shortcuts {ROADS} --partition parts.csv",
    "shortcuts grid:2x3 --parts 2 --no-baseline",
    "shortcuts fan:8 --arcs 3",
    f"cluster {ROADS}",
    f"ldd {ROADS} --beta 0.5",
    f"forest {ROADS}",
    f"mst {ROADS} --report replay.html --trace trace.jsonl",
    f"run mine.py:count {ROADS} --inputs inputs.json --max-value 9 --stop-when-silent",
    f"run mine.py:count {ROADS} --source a --loss 0.1 --crash c@1 --fail-link a,b@0",
]
SWEEP = "sweep fan grid:2x2 --sizes 6 --algorithms certified,bellman-ford,flow --jobs 1"


def stored(name):
    return json.loads((SAMPLES / name).read_text("utf-8"))


def congest(line):
    """The standard output of a command that must succeed."""
    (command,) = entry_points(group="console_scripts", name="congest")
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as errors:
        try:
            command.load()(shlex.split(line))
        except SystemExit as exit:
            if exit.code:
                raise AssertionError(f"congest {line}: {errors.getvalue()}") from None
    return out.getvalue()


def parameters(path):
    """Each parameter's name, kind and default: none, its repr if it is a plain value, or "…"."""

    def default(value):
        if value is inspect.Parameter.empty:
            return None
        return repr(value) if isinstance(value, int | float | str | tuple | None) else "…"

    found = inspect.signature(pkgutil.resolve_name(path)).parameters.values()
    return [[each.name, each.kind.name, default(each.default)] for each in found]


def outcome(name, seed, engine):
    graph, program, options = programs.RUNS[name]
    result = run(graph, program, seed=seed, engine=engine, **options)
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
    return json.loads(json.dumps(seen))


def trace():
    """The lines of a run that ends, and then those of one that breaks the model."""
    graph, program, options = programs.RUNS["relax"]
    graph, file = graph.copy(), io.StringIO()
    graph.remove_nodes_from(set(graph) - set("abc"))
    run(graph, program, observers=[TraceWriter(file)], **options)
    writer = TraceWriter(file)
    try:
        run(graph, program, observers=[writer], bandwidth=9, **options)
    except Exception as error:
        writer.failed(error)
    return [json.loads(line) for line in file.getvalue().splitlines()]


def json_fields(line):
    """The types at each path in a command's JSON. It writes its input files to this folder."""
    for name, text in FILES.items():
        Path(name).write_text(text, "utf-8")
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
