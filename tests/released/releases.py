"""The releases, each with what it added that `make_samples.py` cannot find by itself.

To guard another, add it to `RELEASES` and make its samples. A release's entries only grow.
"""

import attrs

FILES = {
    "roads.csv": "from,to,km\na,b,1.5\nb,c,2\nc,d,1\nd,a,6\nd,e,\nb,b,4\nx,y,1\n",
    "demands.csv": "node,demand\na,-2\nc,2\n",
    "parts.csv": "node,part\na,1\nb,1\nc,2\nd,2\n",
    "inputs.json": '{"a": true}',
    "mine.py": "async def count(node):\n    node.broadcast(node.input)\n"
    "    return len(await node.next_round())\n"
    "def check(graph, outputs):\n    return outputs == dict(graph.degree)\n",
    # A path, so that every protocol has just one right answer on it.
    "map.json": '{"nodes": [{"id": "a", "label": "Aß", "lon": 6, "lat": 50},'
    ' {"id": "7", "lon": 7, "lat": 51}, {"id": "c", "lon": 8.5, "lat": 50}], "links": ['
    '{"source": "a", "target": "7", "weight": 1.5}, {"source": "7", "target": "c", "weight": 2}]}',
}
ROADS = "roads.csv --weight km --fill-weight 3"


@attrs.frozen(kw_only=True)
class Release:
    commit: str
    callables: dict[str, str] = attrs.Factory(dict)
    """By module, the public classes and methods, and the functions that no `__all__` lists."""
    commands: tuple[str, ...] = ()
    """Their JSON keeps its fields. The values may change, as shipped protocols give them."""
    own_commands: tuple[str, ...] = ()
    """They run a user's protocol, so their JSON keeps its values too."""
    runs: tuple[str, ...] = ()
    """Names in `programs.RUNS`, as are the next three."""
    traces: tuple[str, ...] = ()
    packets: tuple[str, ...] = ()
    steps: tuple[str, ...] = ()
    labels: dict[str, str] = attrs.Factory(dict)
    """By file name, the command that makes it, as for `saved_graphs`."""
    saved_graphs: dict[str, str] = attrs.Factory(dict)
    sweeps: tuple[str, ...]
    """The commands that fill its sweep file. All other entries hold for later releases too."""
    relaxed: dict[str, str] = attrs.Factory(dict)
    """What the examples of the manual say beyond the promises, and what the samples say instead."""


FIRST = Release(
    commit="033490c",
    callables={
        "": "Faults LinkEngine PhaseCost Round Result.neighbour Node.send Node.broadcast"
        " Node.receive Node.next_round Node.phase Node.show LiveNetwork.step LiveNetwork.rounds"
        " LiveNetwork.run LiveNetwork.act_as",
        ".protocols": "Settings Backbone.aggregate Backbone.agree Backbone.anyone Routes.aggregate"
        " Label.estimate",
        ".scenarios": "Check Report.to_json Report.to_networkx DistanceLabels.of"
        " DistanceLabels.open DistanceLabels.distance DistanceLabels.save",
        ".graphs": "Loaded Note",
        ".replay": "Recorder Recorder.page Recorder.failed",
        ".trace": "TraceWriter TraceWriter.failed",
    },
    commands=(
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
    ),
    own_commands=(
        f"run mine.py:count {ROADS} --inputs inputs.json --max-value 9 --stop-when-silent",
        f"run mine.py:count {ROADS} --source a --loss 0.1 --crash c@1 --fail-link a,b@0",
    ),
    runs=("luby", "relax", "gossip", "faulty gossip", "knowledge"),
    traces=("short relax", "narrow relax"),
    labels={
        f"labels-{preset}.json": f"labels {ROADS} --preset {preset} --trials 2"
        for preset in ("default", "paper")
    },
    sweeps=("fan grid:2x2 --sizes 6 --algorithms certified,bellman-ford,flow",),
    relaxed={
        # Shipped protocols may get cheaper, so the share of one phase is no promise.
        "< result.cost.rounds / 10": "< result.cost.rounds",
        # An error keeps its class, and its wording may improve.
        "# doctest: +ELLIPSIS\nTraceback": "# doctest: +IGNORE_EXCEPTION_DETAIL\nTraceback",
        # Nodes and edges may gain fields.
        'report.nodes["c"],': '{k: report.nodes["c"][k] for k in ("distance", "parent")},',
        'report.to_networkx().edges["a", "b"]': (
            '{k: report.to_networkx().edges["a", "b"][k] for k in ("weight", "in_tree")}'
        ),
    },
)

SECOND = Release(
    commit="2e66251",
    callables={
        "": "Node.random Node.require_in_step Node.refuse LiveNetwork.crash LiveNetwork.fail_link"
        " SteppedNetwork SteppedNetwork.step SteppedNetwork.rounds SteppedNetwork.run"
        " SteppedNetwork.close SteppedNetwork.crash SteppedNetwork.fail_link",
        ".protocols": "Backbone.subtree Backbone.path_to_root Minor.consensus Minor.across",
        ".scenarios": "Report.draw Report.save_picture Report.save_graph",
        ".scenarios.cookbook.all_pairs": "all_pairs check",
        ".scenarios.cookbook.boruvka": "boruvka check",
        ".scenarios.cookbook.bridges": "bridges check",
        ".scenarios.cookbook.colouring": "colouring check",
        ".scenarios.cookbook.luby": "luby check",
    },
    commands=(
        "gather roads.csv --format edges --columns from,to,km --fill-weight 3 --source a",
        f"sssp {ROADS} --epsilon 0 --no-skeleton --picture paths.svg",
        f"flow {ROADS} --demands demands.csv --epsilon 0.1",
    ),
    own_commands=(
        "run mine.py:count torus:3x3 --seed 2 --model broadcast --bandwidth inf"
        " --check mine.py:check",
        "run mine.py:count map.json --loss 0.9 --check mine.py:check",
        "run mine.py:count map.json --bandwidth 3",
    ),
    runs=(
        *("every kind", "local", "broadcast", "chosen ids", "edge inputs", "exchange"),
        *("uneven broadcast", "false start", "refusal"),
        *("turns", "local turns", "shares", "race", "in step"),
    ),
    traces=("every kind",),
    packets=("every kind",),
    steps=("faulty gossip",),
    saved_graphs={
        **{f"paths.{ending}": "gather map.json" for ending in ("graphml", "gexf", "gml", "json")},
        "flow.json": "flow map.json --demands demands.csv",
        "faults.json": "run mine.py:count map.json --fail-link a,7@0 --crash c@1",
    },
    sweeps=(
        "path:4 --algorithms sssp,certified-no-skeleton,skeleton-alone,shortcuts-alone,gather,"
        "labels,certified-flow,shortcuts,cluster,ldd,forest,mst"
        " --betas 1/4 --epsilon 0.5 --trials 1 --preset paper --weight unit",
        "path:4 --algorithms mine.py:count --check mine.py:check --stop-when-silent"
        " --model broadcast --bandwidth inf",
    ),
    relaxed={
        # One of the two programs is the shipped Bellman-Ford.
        "(result.outputs[4], result.cost.rounds) == ((4, 4), 5)": "result.outputs[4] == (4, 4)",
        # The backbone need not send in its first three rounds.
        "messages < plain.cost.messages": "0 < messages <= plain.cost.messages",
    },
)

RELEASES = {"0.1.0": FIRST, "0.2.0": SECOND}
