"""Imports only go down, and a protocol sees nothing but its node."""

import ast
import importlib
import pkgutil
import sys
from pathlib import Path

import pytest

from congest_actors import protocols

ROOT = Path(__file__).parents[1]


def syntax(folder):
    return {path: ast.parse(path.read_text("utf-8")) for path in (ROOT / folder).rglob("*.py")}


def imports(folder):
    found = set()
    for tree in syntax(folder).values():
        for statement in ast.walk(tree):
            if isinstance(statement, ast.Import):
                found |= {alias.name for alias in statement.names}
            elif isinstance(statement, ast.ImportFrom):
                assert statement.level == 0, "relative imports would hide a floor"
                found |= {f"{statement.module}.{alias.name}" for alias in statement.names}
    assert found
    return found


def test_the_model_imports_no_floor_above_it():
    above = ("congest_actors.protocols", "congest_actors.scenarios", "protocols", "scenarios")
    assert not [name for name in imports("congest_actors") if name.startswith(above)]


def test_protocols_import_only_what_a_users_protocol_could():
    public = {f"congest_actors.{name}" for name in ("Node", "Inbox", "InputError", "message_bits")}
    harmless = (sys.stdlib_module_names | {"attrs"}) - {"asyncio", "threading", "os", "sys", "time"}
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
    "name", [module.name for module in pkgutil.iter_modules(protocols.__path__)]
)
def test_protocols_keep_no_module_level_state(name):
    module = importlib.import_module(f"congest_actors.protocols.{name}")
    assert not [
        key
        for key, value in vars(module).items()
        if not key.startswith("__") and isinstance(value, list | dict | set | bytearray)
    ]
