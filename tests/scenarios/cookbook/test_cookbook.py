"""Each recipe runs, is right on awkward graphs, and has a check that can fail."""

import ast
import importlib
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings

from congest_actors.graphs import load
from congest_actors.scenarios import run_protocol
from tests.strategies import graphs, seeds

SPOILERS = {
    "luby": lambda chosen: not chosen,
    "colouring": lambda colour: 99,
    "all_pairs": lambda hops: {id: 2 * distance for id, distance in hops.items()},
    "boruvka": lambda output: (output[0], []),
    "bridges": lambda output: (output[0], []),
}
each_recipe = pytest.mark.parametrize("name", SPOILERS)


def recipe(name):
    return importlib.import_module(f"congest_actors.scenarios.cookbook.{name}")


def checked(name, graph, **options):
    options = {"check": recipe(name).check, "engine": "direct", **options}
    return run_protocol(graph, getattr(recipe(name), name), **options)


@each_recipe
def test_it_runs_as_a_script(name, capsys):
    recipe(name).main()
    assert "rounds" in capsys.readouterr().out


@each_recipe
@settings(max_examples=25)
@given(graph=graphs(), seed=seeds)
def test_it_is_right(name, graph, seed):
    assert checked(name, graph, seed=seed).check.problem is None


@each_recipe
def test_its_check_can_fail(name):
    def spoiled(graph, outputs):
        return recipe(name).check(graph, outputs | {0: SPOILERS[name](outputs[0])})

    assert not checked(name, nx.path_graph(4), check=spoiled).check.ok


@each_recipe
def test_it_uses_public_names_only(name):
    for statement in ast.walk(ast.parse(Path(recipe(name).__file__).read_text("utf-8"))):
        if isinstance(statement, ast.ImportFrom) and statement.module.startswith("congest"):
            assert statement.module in ("congest_actors", "congest_actors.graphs")
        assert not (isinstance(statement, ast.Attribute) and statement.attr[:2].count("_") == 1)


def test_boruvkas_rounds_grow_more_slowly_than_the_canopy():
    small, large = (checked("boruvka", load(f"canopy:{n}").graph).cost.rounds for n in (64, 256))
    assert large < 3 * small
