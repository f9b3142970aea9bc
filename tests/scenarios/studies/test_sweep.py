"""`scenarios.study`: its runs, its rows and its refusals."""

import multiprocessing
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import numpy as np
import pytest

from congest_actors import Faults, InputError, run
from congest_actors.graphs import load
from congest_actors.scenarios import sssp, study
from congest_actors.scenarios.studies import progress
from congest_actors.scenarios.studies.algorithms import ALGORITHMS
from congest_actors.scenarios.studies.cases import cases
from congest_actors.scenarios.studies.table import read_rows


async def wait(node, k=1):
    await node.receive(until=k)
    return node.input


async def hear(node):
    node.broadcast(1)
    return len(await node.next_round())


def column(found, *names):
    return [tuple(row[name] for name in names) for row in found.rows]


def test_every_shipped_algorithm_runs_as_its_scenario_does():
    found = study(["grid:3x3"], list(ALGORITHMS), seeds=[4])
    assert column(found, "algorithm", "ok") == [(name, True) for name in ALGORITHMS]
    assert found.rows[0]["rounds"] == sssp(load("grid:3x3", seed=4).graph, 0, seed=4).cost.rounds


def test_settings_that_an_algorithm_lacks_do_not_multiply_its_runs():
    wanted = cases(["grid", "fan:5"], ["sssp", "mst"], sizes=[9, 17], seeds=2, beta=[1 / 2, 1 / 4])
    assert {case.graph for case in wanted} == {"grid:3x3", "grid:4x4", "fan:5"}
    assert len(wanted) == 3 * (2 + 1) * 2


def test_n_stands_for_each_size():
    found = study(["regular:Nx4", "grid:2xN"], [wait], sizes=np.array([6, 8]), seeds=1)
    assert column(found, "family", "graph", "edges") == [
        ("regular:Nx4", "regular:6x4", 12),
        ("regular:Nx4", "regular:8x4", 16),
        ("grid:2xN", "grid:2x6", 16),
        ("grid:2xN", "grid:2x8", 22),
    ]


def test_own_families_parameters_and_measures_are_columns_of_numbers():
    found = study(
        {"ring": lambda n, seed: nx.cycle_graph(n + seed), "claw": nx.star_graph(3)},
        {"waiter": wait, "hearer": hear},
        sizes=[5],
        seeds=[1],
        params={"k": np.array([2, 3])},
        measure={"hearer": lambda graph, outputs: {"most": np.max([*outputs.values()])}},
    )
    assert column(found, "graph", "nodes", "algorithm", "k", "rounds", "most") == [
        ("ring:5", 6, "waiter", 2, 2, None),
        ("ring:5", 6, "waiter", 3, 3, None),
        ("ring:5", 6, "hearer", None, 1, 2),
        ("claw", 4, "waiter", 2, 2, None),
        ("claw", 4, "waiter", 3, 3, None),
        ("claw", 4, "hearer", None, 1, 3),
    ]
    assert {type(found.rows[0]["k"]), type(found.rows[2]["most"])} == {int}


def test_shipped_algorithms_take_parameters_and_measures_too():
    def farthest(graph, answers):
        return {"farthest": max(answer["distance"] for answer in answers.values())}

    found = study(
        "path:4", "sssp", seeds=1, params={"trials": [1, 2]}, measure=farthest, weight="unit"
    )
    assert column(found, "trials", "farthest") == [(1, 3), (2, 3)]


def test_rows_from_the_file_equal_those_that_were_run():
    def again():
        return study(
            {"-ring": "cycle:4"},
            {"=1": wait, "sssp": "sssp"},
            params={"k": [2]},
            measure=lambda graph, outputs: {"small": -1e-7, "large": 10**20, "odd": True},
            beta=1 / 3,
            bandwidth=float("inf"),
            out="s.csv",
        )

    first, second = again(), again()
    assert (first.reused, second.reused) == (0, 6)
    assert first.rows == second.rows
    assert ",'=1," in Path("s.csv").read_text()


def test_inputs_may_depend_on_the_graph():
    def count(graph, outputs):
        return {"chosen": sum(map(bool, outputs.values()))}

    everyone = {"inputs": lambda graph, rng: dict.fromkeys(graph, True)}
    for options, chosen in ({}, 1), (everyone, 4), ({"inputs": {1: 1, 2: 1}}, 2):
        found = study("path:4", wait, seeds=1, measure=count, out="s.csv", **options)
        assert found.rows[0]["chosen"] == chosen
    assert len(read_rows(Path("s.csv"))) == 3


def test_faults_reach_the_run():
    faults = Faults(loss=0.3, delay=1, crashes={2: 1})
    found = study("grid:3x3", hear, faults=faults, measure=lambda _, outputs: {"0": outputs[0]})
    plain = [run(load("grid:3x3").graph, hear, faults=faults, seed=seed) for seed in range(3)]
    assert column(found, "0", "loss") == [(result.outputs[0], 0.3) for result in plain]


def test_a_programs_exception_is_a_failed_row_that_is_tried_again():
    async def needs_a_file(node):
        return Path("late.txt").read_text()

    [row] = study("path:2", needs_a_file, seeds=1, out="s.csv").rows
    assert (row["ok"], row["nodes"], row["rounds"]) == (False, 2, None)
    assert "FileNotFoundError" in row["problem"]
    Path("late.txt").touch()
    assert column(study("path:2", needs_a_file, seeds=1, out="s.csv"), "ok", "problem") == [
        (True, None)
    ]


def test_closures_and_their_records_reach_other_processes():
    class Note(NamedTuple):
        number: int

    def teller(number):
        async def tell(node):
            node.broadcast(Note(number))
            return sum(note.number for note in (await node.next_round()).values())

        return tell

    def measured(executor, algorithms):
        graphs = {"ring": lambda n, seed: nx.cycle_graph(n)}
        first = {"measure": lambda graph, outputs: {"sum": outputs[0]}}
        return study(graphs, algorithms, sizes=[3, 4], seeds=1, executor=executor, **first)

    lock = threading.Lock()

    async def locked(node):
        return lock.locked()

    tellers = {"one": teller(1), "five": teller(5)}
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        found = measured(pool, tellers)
        with pytest.raises(InputError, match="cannot be sent to another process"):
            measured(pool, locked)
    assert column(found, "sum") == [(2,), (10,)] * 2
    with ThreadPoolExecutor(2) as pool:
        assert measured(pool, tellers).rows == found.rows == measured(None, tellers).rows
        assert measured(pool, locked).rows[0]["ok"]


def test_a_long_study_shows_progress(monkeypatch, capsys):
    study("path:2", wait)
    assert not capsys.readouterr().err
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    study("path:2", wait)
    assert capsys.readouterr().err == "done: 1 of 3 runs after 0 s\n"


def test_bad_input_in_a_later_run_loses_no_other():
    def measure(graph, outputs):
        return {"share": 1 / (len(graph) - 3)}

    with pytest.raises(InputError, match=r"1 of the runs .* on path:3 with seed 0: the measure"):
        study("path", wait, sizes=[2, 3, 4], seeds=1, measure=measure, out="s.csv")
    assert [row["graph"] for row in read_rows(Path("s.csv"))] == ["path:2", "path:4"]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"graphs": ["path:3", "typo.csv"]}, "typo.csv"),
        ({"graphs": "regular:Nx4"}, "needs sizes"),
        ({"graphs": []}, "at least one graph"),
        ({"graphs": nx.path_graph(3)}, "label"),
        ({"graphs": {"mine": lambda n, seed: 1 / 0}, "sizes": [3]}, "mine:3: its function broke"),
        ({"graphs": {"mine": lambda n, seed: n}, "sizes": [3]}, "expected a networkx graph"),
        ({"algorithms": "bfs"}, "unknown algorithm"),
        ({"algorithms": [wait, {"wait": hear}]}, "two algorithms are called wait"),
        ({"algorithms": "mst", "directed": True}, "only run and bellman-ford"),
        ({"algorithms": "mst", "stop_when_silent": True}, "are for an algorithm"),
        ({"algorithms": "sssp", "beta": 2}, "beta must be"),
        ({"params": {"j": [1]}}, "none of the algorithms takes the parameter j"),
        ({"params": {"rounds": [1]}}, "cannot be called rounds"),
        ({"params": {"k": []}}, "at least one value"),
        ({"params": {"k": [lambda: 1, lambda: 2]}}, "two runs would both be called"),
        ({"check": {"other": print}}, "there is a check for 'other'"),
        ({"check": lambda graph: True}, "plain function"),
        ({"measure": lambda graph, outputs: 3}, "dict of numbers, not a int"),
        ({"measure": lambda graph, outputs: {"a": "b"}}, "a is a str"),
        ({"measure": lambda graph, outputs: {"rounds": 1}}, "a column rounds already"),
        ({"seeds": 0}, "seeds must be"),
        ({"seeds": ["a"]}, "whole numbers"),
        ({"faults": 0.1}, "must be a Faults"),
        ({"columns": "a,b"}, "no graph here is one"),
        ({"out": "nowhere/s.csv"}, "cannot write"),
    ],
)
def test_bad_input_is_refused_before_any_row(given, cause):
    with pytest.raises(InputError, match=cause):
        study(**{"graphs": "path:3", "algorithms": wait, "out": "s.csv"} | given)
    assert not Path("s.csv").exists()


def test_an_unknown_option_is_named():
    with pytest.raises(TypeError, match="'bandwith'"):
        study("path:3", wait, bandwith=3)
