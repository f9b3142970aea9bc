"""The inputs of a user's node program, from a file."""

from pathlib import Path
from typing import Any

from congest_actors import InputError
from congest_actors.graphs import find_node
from congest_actors.model.loaded import Graph
from congest_actors.output.files import read_json


def read_inputs(path: Path, graph: Graph) -> dict[Any, Any]:
    inputs = read_json(path, "a file of inputs")
    if not isinstance(inputs, dict):
        raise InputError(f"{path} must hold one JSON object, from node name to input")
    by_text = {str(name): name for name in graph}
    return {
        by_text[name] if name in by_text else find_node(graph, name): value
        for name, value in inputs.items()
    }
