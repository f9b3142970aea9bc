"""Writes a release's folder in `samples/` with that release itself. It changes only with a probe.

git worktree add ../release 2e66251
python -m venv ../release/.venv && ../release/.venv/bin/pip install "../release[plot]" numpy
../release/.venv/bin/python -P tests/released/make_samples.py ../release

What an earlier release's folder already says is left out, so make the folders in order.
"""

import importlib
import json
import pkgutil
import re
import shutil
import subprocess
import sys
from contextlib import chdir
from importlib import metadata
from pathlib import Path
from tempfile import TemporaryDirectory

import congest_actors
from congest_actors import graphs, scenarios

# At the end of the path, so that the installed release comes before this clone.
sys.path.append(str(Path(__file__).resolve().parents[2]))
from tests.released import probes
from tests.released.probes import SAMPLES, congest
from tests.released.releases import RELEASES

VERSION = metadata.version("congest-actors")
FOLDER = SAMPLES / VERSION
EARLIER = list(RELEASES)[: list(RELEASES).index(VERSION)]
MODULES = ("", ".protocols", ".scenarios", ".graphs", ".testing", ".replay")


def so_far(field):
    """The entries of this release and the earlier ones; of a dict, its items."""
    tables = [getattr(RELEASES[version], field) for version in (*EARLIER, VERSION)]
    return [each for t in tables for each in (t.items() if isinstance(t, dict) else t)]


def earlier_texts(name):
    paths = [SAMPLES / version / name for version in EARLIER]
    return [path.read_text("utf-8") for path in paths if path.exists()]


def save_text(name, text):
    if text not in earlier_texts(name):
        (FOLDER / name).parent.mkdir(exist_ok=True)
        (FOLDER / name).write_text(text, "utf-8")


def save(name, entries):
    known = [entry for text in earlier_texts(name) for entry in json.loads(text).items()]
    new = [entry for entry in probes.as_json(entries).items() if entry not in known]
    if lines := [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in new]:
        save_text(name, "{\n" + ",\n".join(lines) + "\n}\n")


def save_names():
    modules = [importlib.import_module(f"congest_actors{module}") for module in MODULES]
    names = {module.__name__: module.__all__ for module in modules}
    save("names.json", names | {"congest_actors.trace": ["TraceWriter"]})
    bases = {name: probes.bases(name) for name in congest_actors.__all__ if is_error(name)}
    save("bases.json", bases)
    functions = [
        f"{module.__name__}:{name}"
        for module in modules
        for name in module.__all__
        if name.islower() and callable(getattr(module, name))
    ]
    functions += [
        f"congest_actors{module}:{name}"
        for module, listed in so_far("callables")
        for name in listed.split()
    ]
    save("signatures.json", {path: probes.parameters(path) for path in functions})


def is_error(name):
    found = getattr(congest_actors, name)
    return isinstance(found, type) and issubclass(found, Exception)


def save_choices():
    commands = re.findall(r"^  ([a-z][a-z-]*)  ", congest("--help"), re.M)
    helps = {command: congest(f"{command} --help") for command in commands}
    save("flags.json", {command: flags_in(text) for command, text in helps.items()})
    save("choices.json", {"FORMATS": list(graphs.FORMATS), "FAMILIES": list(graphs.FAMILIES)})
    save("families.json", {family: probes.family(family) for family in graphs.FAMILIES})
    modules = pkgutil.walk_packages(congest_actors.__path__, "congest_actors.")
    scripts = [module.name for module in modules if probes.is_script(module.name)]
    save("scripts.json", {script: probes.script_flags(script) for script in scripts})


def flags_in(help):
    spellings = re.findall(r"^  (-[\w-]+(?:(?:,| /) -[\w-]+)*)", help, re.M)
    return re.findall(r"-[\w-]+", " ".join(spellings))


def save_examples(checkout):
    for page in checkout / "README.md", *(checkout / "docs").glob("*.md"):
        text = "".join(block[0] for block in probes.EXAMPLE.finditer(page.read_text("utf-8")))
        for strict, relaxed in so_far("relaxed"):
            text = text.replace(strict, relaxed)
        if text:
            save_text(f"examples/{page.stem.lower()}.txt", text)


def save_runs():
    runs = [(name, seed) for name in so_far("runs") for seed in (0, 1)]
    save("outcomes.json", {f"{name}/{seed}": probes.outcome(name, seed) for name, seed in runs})
    save("steps.json", {name: probes.steps(name) for name in so_far("steps")})
    save("packets.json", {name: probes.packets(name) for name in so_far("packets")})
    save("fields.json", {line: probes.json_fields(line) for line in so_far("commands")})
    save("results.json", {line: probes.result(line) for line in so_far("own_commands")})
    for name in so_far("traces"):
        save_text(f"traces/{name.replace(' ', '-')}.jsonl", probes.trace(name))


def save_files():
    distances, loaded = {}, {}
    for name, line in so_far("labels"):
        congest(f"{line} --out {name}")
        labels = scenarios.DistanceLabels.open(shutil.copy(name, FOLDER))
        pairs = {a + b: str(labels.distance(a, b)) for a in "acx" for b in "abdey"}
        distances[f"{VERSION}/{name}"] = pairs
    save("distances.json", distances)
    for name, line in so_far("saved_graphs"):
        congest(f"{line} --save-graph {name}")
        contents = probes.contents(graphs.load(shutil.copy(name, FOLDER)).graph)
        loaded[f"{VERSION}/{name}"] = {"command": line, "loaded": contents}
    save("graphs.json", loaded)
    probes.sweep(VERSION, seeds=1)
    shutil.copy("sweep.csv", FOLDER)


if __name__ == "__main__":
    checkout = Path(sys.argv[1]).resolve()
    commit = subprocess.check_output(["git", "-C", checkout, "rev-parse", "HEAD"], text=True)
    assert commit.startswith(RELEASES[VERSION].commit), f"{checkout} is not version {VERSION}"
    assert "site-packages" in graphs.__file__, "this must run on the installed release"
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir(parents=True)
    save_examples(checkout)
    with TemporaryDirectory() as folder, chdir(folder):
        probes.write_inputs()
        save_names()
        save_choices()
        save_runs()
        save_files()
