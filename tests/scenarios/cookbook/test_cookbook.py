"""Each recipe runs, is right on awkward graphs, and has a check that can fail."""

import ast
import importlib
from functools import partial
from pathlib import Path

import networkx as nx
import pytest

from congest_actors import Faults, run
from congest_actors.graphs import load
from congest_actors.scenarios import run_protocol
from congest_actors.testing import assert_correct

SPOILERS = {
    "luby": lambda chosen: not chosen,
    "colouring": lambda colour: 99,
    "all_pairs": lambda hops: {id: 2 * distance for id, distance in hops.items()},
    "boruvka": lambda output: (output[0], []),
    "bridges": lambda output: (output[0], []),
    "synchroniser": lambda hops: 9,
    "distance_vector": lambda distance: None,
    "flood_set": lambda decision: not decision,
}
SEARCHES = {"synchroniser": {"delay": 3}, "flood_set": {"graphs": ["complete"], "crashes": 1}}
IN_PIECES = nx.disjoint_union_all([nx.wheel_graph(5), nx.path_graph(3), nx.empty_graph(1)])
each_recipe = pytest.mark.parametrize("name", SPOILERS)


def recipe(name):
    return importlib.import_module(f"congest_actors.scenarios.cookbook.{name}")


def checked(name, graph, **options):
    options = {"check": recipe(name).check, "engine": "direct", "inputs": {0: True}, **options}
    return run_protocol(graph, getattr(recipe(name), name), **options)


@each_recipe
def test_it_runs_as_a_script(name, capsys):
    recipe(name).main()
    assert "rounds" in capsys.readouterr().out


@each_recipe
def test_the_search_finds_nothing(name):
    program = getattr(recipe(name), name)
    assert_correct(program, recipe(name).check, examples=25, **SEARCHES.get(name, {}))


@pytest.mark.parametrize("name", [name for name in SPOILERS if name not in SEARCHES])
def test_it_is_right_on_a_network_in_pieces(name):
    assert checked(name, IN_PIECES).check.problem is None


def test_luby_gives_its_own_outputs_under_the_synchroniser():
    luby, graph = recipe("luby").luby, load("grid:4x4").graph
    late = run(graph, partial(recipe("synchroniser").synchronised, luby), faults=Faults(delay=4))
    assert (
        late.outputs == run(graph, luby).outputs != run(graph, luby, faults=Faults(delay=4)).outputs
    )


def test_flood_set_needs_its_rounds_and_cannot_stand_a_liar(capsys):
    recipe("flood_set").main()
    verdicts = [line.split()[-1] for line in capsys.readouterr().out.splitlines()]
    assert verdicts == ["disagreement", "consensus", "disagreement"]


@each_recipe
def test_its_check_can_fail(name):
    async def spoiled(node):
        output = await getattr(recipe(name), name)(node)
        return SPOILERS[name](output) if node.input else output

    graph, check = nx.path_graph(2), recipe(name).check
    assert checked(name, graph).check.ok
    assert not run_protocol(graph, spoiled, check=check, inputs={0: True}).check.ok


@each_recipe
def test_it_uses_public_names_only(name):
    for statement in ast.walk(ast.parse(Path(recipe(name).__file__).read_text("utf-8"))):
        if isinstance(statement, ast.ImportFrom) and statement.module.startswith("congest"):
            assert statement.module.partition(".")[2] in ("", "graphs", "scenarios.cookbook")
        assert not (isinstance(statement, ast.Attribute) and statement.attr[:2].count("_") == 1)


def test_boruvkas_rounds_grow_more_slowly_than_the_canopy():
    small, large = (checked("boruvka", load(f"canopy:{n}").graph).cost.rounds for n in (64, 256))
    assert large < 3 * small
