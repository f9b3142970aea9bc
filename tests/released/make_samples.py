"""Writes `samples/` with the release itself. The samples change only when a probe is added.

git worktree add ../release 033490c
python -m venv ../release/.venv && ../release/.venv/bin/pip install ../release
../release/.venv/bin/python -P tests/released/make_samples.py ../release
"""

import importlib
import json
import re
import sys
from contextlib import chdir
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

from congest_actors import graphs, scenarios

# At the end of the path, so that the installed release comes before this clone.
sys.path.append(str(Path(__file__).parents[2]))
from tests.released import probes, programs
from tests.released.probes import SAMPLES, congest

MODULES = ("", ".protocols", ".scenarios", ".graphs", ".testing", ".replay")
SCRIPTS = "figures host_links hosted_node lemmas live_network lossy_flooding side_by_side traffic"
CLASSES_AND_METHODS = {
    "": "Faults LinkEngine PhaseCost Round Result.neighbour Node.send Node.broadcast Node.receive"
    " Node.next_round Node.phase Node.show LiveNetwork.step LiveNetwork.rounds LiveNetwork.run"
    " LiveNetwork.act_as",
    ".protocols": "Settings Backbone.aggregate Backbone.agree Backbone.anyone Routes.aggregate"
    " Label.estimate",
    ".scenarios": "Check Report.to_json Report.to_networkx DistanceLabels.of DistanceLabels.open"
    " DistanceLabels.distance DistanceLabels.save",
    ".graphs": "Loaded Note",
    ".replay": "Recorder Recorder.page Recorder.failed",
    ".trace": "TraceWriter TraceWriter.failed",
}
COMMANDS = "sssp bellman-ford labels distance flow shortcuts cluster ldd forest mst info run sweep"
PAGES = ("../README", "api", "embedding", "formats", "model", "mpi", "replay", "tutorial")


def save(name, entries):
    lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items()]
    (SAMPLES / name).write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


def save_surface():
    names = {f"congest_actors{module}": None for module in MODULES}
    names = {module: importlib.import_module(module).__all__ for module in names}
    functions = [
        f"{module}:{name}"
        for module in names
        for name in names[module]
        if name.islower() and callable(getattr(sys.modules[module], name))
    ]
    functions += [
        f"congest_actors{module}:{name}"
        for module, listed in CLASSES_AND_METHODS.items()
        for name in listed.split()
    ]
    flags = {
        command: re.findall(r"(?:^  |, | / )(--[a-z-]+)", congest(f"{command} --help"), re.M)
        for command in COMMANDS.split()
    }
    scripts = [*SCRIPTS.split(), "traffic_asyncio"]
    choices = {"FORMATS": list(graphs.FORMATS), "FAMILIES": list(graphs.FAMILIES)}
    save("names.json", names | {"congest_actors.trace": ["TraceWriter"]})
    save("signatures.json", {path: probes.parameters(path) for path in functions})
    save("flags.json", flags)
    save("choices.json", choices | {"scripts": scripts})


def save_examples(release):
    (SAMPLES / "examples").mkdir(exist_ok=True)
    for page in (release / "docs" / f"{name}.md" for name in PAGES):
        blocks = re.findall(r"^```py(?:thon|con)\n.*?^```\n", page.read_text("utf-8"), re.M | re.S)
        # Shipped protocols may get cheaper, so the share of one phase is no promise.
        text = "".join(blocks).replace("< result.cost.rounds / 10", "< result.cost.rounds")
        (SAMPLES / "examples" / f"{page.stem.lower()}.txt").write_text(text, "utf-8")


def save_runs():
    outcomes = {
        f"{name}/{seed}": probes.outcome(name, seed, "trio")
        for name in programs.RUNS
        for seed in probes.SEEDS
    }
    save("outcomes.json", outcomes)
    save("fields.json", {line: probes.json_fields(line) for line in probes.COMMAND_LINES})
    lines = [json.dumps(line) + "\n" for line in probes.trace()]
    (SAMPLES / "trace.jsonl").write_text("".join(lines), "utf-8")


def save_files():
    distances = {}
    for preset in ("default", "paper"):
        path = SAMPLES / f"labels-{preset}.json"
        congest(f"labels {probes.ROADS} --preset {preset} --trials 2 --out {path}")
        labels = scenarios.DistanceLabels.open(path)
        distances[path.name] = {a + b: str(labels.distance(a, b)) for a in "acx" for b in "abdey"}
    save("distances.json", distances)
    (SAMPLES / "sweep.csv").unlink(missing_ok=True)
    congest(f"{probes.SWEEP} --seeds 1 --out {SAMPLES / 'sweep.csv'}")


if __name__ == "__main__":
    assert version("congest-actors") == "0.1.0"
    assert "site-packages" in graphs.__file__, "this must run on the installed release"
    save_examples(Path(sys.argv[1]))
    with TemporaryDirectory() as folder, chdir(folder):
        save_surface()
        save_runs()
        save_files()
