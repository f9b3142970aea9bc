"""Loading a user's node program and its inputs from files."""

import sys
import traceback
from importlib.machinery import SourceFileLoader
from importlib.util import module_from_spec, spec_from_loader
from inspect import iscoroutinefunction
from pathlib import Path
from typing import Any

from congest_actors import InputError
from congest_actors.graphs import find_node
from congest_actors.model.loaded import Graph
from congest_actors.model.node import Program
from congest_actors.output.files import read_json

MODULE_NAME = "congest_user_protocol"


def split_program(spec: str) -> tuple[Path, str]:
    path, _, function = spec.rpartition(":")
    if not (path and function.isidentifier()):
        raise InputError(f"name the program as FILE.py:FUNCTION, not {spec!r}")
    return Path(path), function


def load_program(path: Path, function: str) -> Program[Any]:
    if not path.is_file():
        raise InputError(f"cannot read {path}: there is no such file")
    loader = SourceFileLoader(MODULE_NAME, str(path))
    spec = spec_from_loader(MODULE_NAME, loader)
    assert spec
    # Registered, so that its records can be pickled; and it imports its siblings, as a script does.
    module = sys.modules[MODULE_NAME] = module_from_spec(spec)
    sys.path.insert(0, str(path.resolve().parent))
    try:
        loader.exec_module(module)
    except (Exception, SystemExit) as error:
        lines = [
            f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == str(path)
        ]
        where = f"{path}, line {lines[-1]}" if lines else path
        raise InputError(f"cannot load {where}: {type(error).__name__}: {error}") from None
    program: Program[Any] | None = getattr(module, function, None)
    if program is None or not callable(program):
        present = [name for name, value in vars(module).items() if iscoroutinefunction(value)]
        raise InputError(
            f"{path} has no function {function!r}; it has: {', '.join(present) or 'none'}"
        )
    return program


def read_inputs(path: Path, graph: Graph) -> dict[Any, Any]:
    inputs = read_json(path, "a file of inputs")
    if not isinstance(inputs, dict):
        raise InputError(f"{path} must hold one JSON object, from node name to input")
    by_text = {str(name): name for name in graph}
    return {
        by_text[name] if name in by_text else find_node(graph, name): value
        for name, value in inputs.items()
    }
