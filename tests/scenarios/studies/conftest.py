import shlex
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from congest_actors.scenarios.cli import main, sweep_command

MINE = """
async def wait(node, k=1, word=None):
    await node.receive(until=k)
    return len(node.ports)

async def stuck(node):
    if node.n > 4:
        await node.receive()

async def hear(node):
    node.broadcast(1)
    return len(await node.next_round())

async def name(node):
    return node.id

def degrees(graph, outputs):
    return outputs == dict(graph.degree)

def never(graph, outputs):
    return False

def total(graph, outputs):
    return {"total": sum(outputs.values()), "weights": graph.size("weight")}
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)  # Which also undoes what loading a file adds.
    Path("mine.py").write_text(MINE)


@pytest.fixture
def sweep(capsys, monkeypatch):
    """Runs the command into `s.csv`, and returns all that it said. A thread starts more quickly."""
    monkeypatch.setattr(sweep_command, "open_workers", lambda jobs: ThreadPoolExecutor(1))

    def run(line, status=0):
        with pytest.raises(SystemExit) as end:
            main(shlex.split(f"sweep --seeds 1 --out s.csv {line}"))
        said = "".join(capsys.readouterr())
        assert (end.value.code or 0) == status, said
        return said

    return run
