"""Imports only go down, and a protocol sees nothing but its node."""

import ast
import importlib
import pkgutil
import re
import subprocess
import sys
from functools import cache
from pathlib import Path

import networkx as nx
import pytest

import congest_actors
from congest_actors import protocols

ROOT = Path(__file__).parents[1]
FLOORS = ["congest_actors", "protocols", "scenarios"]
CORE_ORDER = [
    "errors",
    "model",
    "output",
    "graphs",
    "engines",
    "hosting",
    "testing",
    "meter",
    "trace",
    "replay",
]
PROTOCOL_ORDER = [
    "control",
    "settings",
    "backbone",
    "shortcuts",
    "trees",
    "forests",
    "paths",
    "labels",
    "transshipment",
    "beyond",
    "baselines",
]
SCENARIO_ORDER = ["reports", "running", "problems", "studies", "cookbook", "cli", "scripts"]


@cache
def syntax(folder):
    return {path: ast.parse(path.read_text("utf-8")) for path in (ROOT / folder).rglob("*.py")}


def imported_by(tree):
    """Also in functions, and under TYPE_CHECKING."""
    for statement in ast.walk(tree):
        if isinstance(statement, ast.Import):
            yield from (alias.name for alias in statement.names)
        elif isinstance(statement, ast.ImportFrom):
            assert statement.level == 0, "relative imports would hide a floor"
            yield from (f"{statement.module}.{alias.name}" for alias in statement.names)


def imports(folder):
    found = {name for tree in syntax(folder).values() for name in imported_by(tree)}
    assert found
    return found


def module_name(path):
    name = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    return name if name.startswith("congest_actors") else f"congest_actors.{name}"


@cache
def import_graph():
    trees = {module_name(path): tree for floor in FLOORS for path, tree in syntax(floor).items()}
    graph = nx.DiGraph(
        (module, target)
        for module, tree in trees.items()
        for name in imported_by(tree)
        if (target := name if name in trees else name.rpartition(".")[0]) in trees
    )
    for stub in (path for floor in FLOORS for path in (ROOT / floor).rglob("__init__.pyi")):
        lazy = re.findall(r"^from (\.[\w.]+) import", stub.read_text("utf-8"), re.MULTILINE)
        graph.add_edges_from((module_name(stub), module_name(stub) + name) for name in lazy)
    return graph


def test_no_files_import_each_other_in_a_circle():
    assert import_graph().number_of_edges() > 100
    assert next(nx.simple_cycles(import_graph()), None) is None


@pytest.mark.parametrize(
    ("package", "order"),
    [
        ("congest_actors.", [*CORE_ORDER, "protocols", "scenarios", "__main__"]),
        ("congest_actors.protocols.", PROTOCOL_ORDER),
        ("congest_actors.scenarios.", SCENARIO_ORDER),
    ],
)
def test_a_folder_builds_only_on_those_before_it(package, order):
    def rank(module):
        return order.index(module.removeprefix(package).partition(".")[0])

    assert not [
        (module, target)
        for module, target in import_graph().edges
        if module.startswith(package) and target.startswith(package) and rank(target) > rank(module)
    ]


def test_the_model_has_no_event_loop_and_no_files():
    libraries = {name.partition(".")[0] for name in imports("congest_actors/model")}
    assert not libraries & {"asyncio", "trio", "sniffio", "threading", "os", "io", "pathlib"}


def test_a_clone_runs_as_it_lies():
    def printed(*arguments):
        return subprocess.check_output([sys.executable, *arguments], cwd=ROOT, text=True).strip()

    script = "from congest_actors import protocols; print(protocols.__file__)"
    assert Path(printed("-c", script)) == ROOT / "congest_actors" / "protocols" / "__init__.py"
    assert printed("-m", "congest_actors", "--version") == congest_actors.__version__
    assert "--source" in printed("-m", "congest_actors", "sssp", "-h")


def test_a_command_imports_only_what_it_needs():
    script = """
import sys
from congest_actors.scenarios.cli import main
try:
    main(["info", "grid:2x2"])
finally:
    print(*sys.modules)
"""
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "congest_actors.graphs.loader" in loaded
    assert not loaded & {
        "trio",
        "numpy",
        "congest_actors.protocols",
        "congest_actors.graphs.formats",
    }


def test_protocols_import_only_what_a_users_protocol_could():
    errors = [name for name in congest_actors.__all__ if hasattr(congest_actors.errors, name)]
    public = {f"congest_actors.{name}" for name in ("Node", "Inbox", "message_bits", *errors)}
    harmless = (sys.stdlib_module_names | {"attrs", "networkx"}) - {
        "asyncio",
        "threading",
        "os",
        "sys",
        "time",
    }
    assert not [
        name
        for name in imports("protocols") - public
        if not name.startswith("congest_actors.protocols.") and name.split(".")[0] not in harmless
    ]


def test_protocols_touch_nothing_private_of_the_node():
    assert not [
        f"{path.name}:{access.lineno}"
        for path, tree in syntax("protocols").items()
        for access in ast.walk(tree)
        if isinstance(access, ast.Global)
        or (
            isinstance(access, ast.Attribute)
            and access.attr.startswith("_")
            and ast.unparse(access.value).endswith(("node", "lane"))
        )
    ]


@pytest.mark.parametrize(
    "name",
    [module.name for module in pkgutil.walk_packages(protocols.__path__, f"{protocols.__name__}.")],
)
def test_protocols_keep_no_module_level_state(name):
    module = importlib.import_module(name)
    assert not [
        key
        for key, value in vars(module).items()
        if not key.startswith("__") and isinstance(value, list | dict | set | bytearray)
    ]
