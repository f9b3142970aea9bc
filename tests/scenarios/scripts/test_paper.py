"""Each of the paper's results holds, and its script notices when it is broken on purpose."""

import ast
import inspect
import runpy
import sys
from importlib import import_module
from pathlib import Path
from random import Random

import attrs
import pytest

from congest_actors import graphs, protocols, scenarios
from congest_actors.protocols import Label, Settings
from congest_actors.protocols.forests.decomposition import TICKS
from congest_actors.protocols.forests.low_stretch import Forest
from congest_actors.protocols.shortcuts import construction
from congest_actors.protocols.shortcuts.rerouting import Router
from congest_actors.protocols.trees import heads_tails
from congest_actors.scenarios.scripts import paper
from congest_actors.scenarios.scripts.paper import contents
from congest_actors.scenarios.scripts.paper.script import present

SCRIPTS = {Path(inspect.getfile(script.measure)).stem: script for script in contents.SCRIPTS}
CHEAP = attrs.evolve(SCRIPTS["labels"], least=128)


def nothing_claimed(monkeypatch):
    async def claim(*_):
        return {}

    monkeypatch.setattr(construction, "claim_shortcuts", claim)


def own_edges_only(monkeypatch):
    reroute = Router.reroute

    def across_any_part(self, part, radius, *arguments, **options):
        return reroute(self, part, self._node.n, *arguments, **options)

    monkeypatch.setattr(Router, "reroute", across_any_part)


def rare_tails(monkeypatch):
    def coins(salt):
        return lambda part_id: Random(f"{salt} {part_id}").random() < 1 / 8

    monkeypatch.setattr(heads_tails, "_coins", coins)


def huge_shifts(monkeypatch):
    monkeypatch.setattr(Settings, "draw_shift", lambda _, node: node.rng.randrange(10_000))


def no_shifts(monkeypatch):
    monkeypatch.setattr(Settings, "draw_shift", lambda _, node: 0)


def beta_ignored(monkeypatch):
    for name in "draw_shift", "growth":
        method = getattr(Settings, name)
        monkeypatch.setattr(Settings, name, lambda _, x, f=method: f(Settings(preset="paper"), x))


def weights_ignored(monkeypatch):
    lengths = Forest.lengths
    monkeypatch.setattr(Forest, "lengths", lambda *args: dict.fromkeys(lengths(*args), TICKS))


def largest_cluster_counts(monkeypatch):
    def estimate(self, other):
        return max(self.entries[key] for key in self.entries.keys() & other.entries.keys())

    monkeypatch.setattr(Label, "estimate", estimate)


BROKEN = [
    ("shortcuts", nothing_claimed, "On the loom, a sum grows"),
    ("heads_tails", rare_tails, "A level merges"),
    ("heads_tails", own_edges_only, "The rounds grow"),
    ("decomposition", huge_shifts, "Every radius is within"),
    ("decomposition", no_shifts, "Nodes stay together"),
    ("stretch", weights_ignored, "The stretch is within"),
    ("stretch", beta_ignored, "The stretch falls"),
    ("rounds", own_edges_only, "On a fan a trial grows"),
    ("labels", largest_cluster_counts, "Far pairs get"),
    ("labels", weights_ignored, "Every answer passed"),
    ("transshipment", weights_ignored, "The cost falls"),
]


@pytest.fixture
def holds(monkeypatch):
    """Runs a script's quick version: its fewest nodes, one seed, and at most three trials."""
    monkeypatch.setattr(Settings, "trial_count", lambda self, n: self.trials or 3)

    def quickly(name, folder=None):
        script = SCRIPTS[name]
        return present(script, list(script.measure(script.least, range(1))), folder)

    return quickly


@pytest.mark.parametrize("name", SCRIPTS)
def test_it_holds_and_is_drawn(name, holds, tmp_path):
    assert holds(name, tmp_path)
    assert (tmp_path / f"{name}.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(("name", "sabotage", "claim"), BROKEN)
def test_it_fails_when_broken(name, sabotage, claim, holds, monkeypatch, capsys):
    sabotage(monkeypatch)
    assert not holds(name)
    assert f"FAILS  {claim}" in capsys.readouterr().out


def test_every_script_is_broken_somehow():
    assert {name for name, _, _ in BROKEN} == SCRIPTS.keys()


@pytest.mark.parametrize("name", SCRIPTS)
def test_it_uses_public_names_only(name):
    floors = {"graphs": graphs, "protocols": protocols, "scenarios": scenarios}
    for each in ast.walk(
        ast.parse(Path(inspect.getfile(SCRIPTS[name].measure)).read_text("utf-8"))
    ):
        if isinstance(each, ast.ImportFrom) and each.module.startswith("congest_actors"):
            assert each.module in ("congest_actors", paper.__name__)
            assert {alias.name for alias in each.names} <= {
                *import_module(each.module).__all__,
                *floors,
            }
        elif isinstance(each, ast.Attribute) and (floor := floors.get(ast.unparse(each.value))):
            assert each.attr in floor.__all__


@pytest.mark.parametrize(
    ("line", "status", "printed", "files"),
    [
        ("figures here --largest 64", 0, "need 128 nodes", ["labels.pdf", "labels.png"]),
        ("lemmas --nodes 16 --seeds 1", 0, "holds", []),
        ("paper --seeds 0", 2, "at least 1 seed", []),
        ("figures /dev/null/here", 2, "error: ", []),
    ],
)
def test_the_commands(line, status, printed, files, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(contents, "SCRIPTS", [CHEAP])
    assert exit_status(line, monkeypatch) == status
    assert printed in "".join(capsys.readouterr())
    assert sorted(path.name for path in tmp_path.glob("here/*")) == files


def test_one_failed_claim_is_the_exit_status(monkeypatch, capsys):
    wrong = attrs.evolve(CHEAP, claims=lambda rows: {"It is so.": False})
    monkeypatch.setattr(contents, "SCRIPTS", [wrong, CHEAP])
    assert exit_status("lemmas", monkeypatch) == 1
    assert "1 of the 2 results hold" in capsys.readouterr().out


def exit_status(line, monkeypatch):
    module, *arguments = line.split()
    monkeypatch.setattr(sys, "argv", [module, *arguments])
    with pytest.raises(SystemExit) as ending:
        runpy.run_module(f"congest_actors.scenarios.scripts.{module}", run_name="__main__")
    return ending.value.code
