import re
from pathlib import Path

import networkx as nx
import pytest

from congest_actors import Faults, InputError, ModelViolation, run
from congest_actors.hosting.checks import problem_with
from congest_actors.testing import assert_correct, find_counterexample
from tests.hosting.programs import forever
from tests.testing.wrong_protocols import BUGS, agree, all_true, variant


def problem_of_the_pasted_call(found, program, check):
    names = {"nx": nx, "run": run, "Faults": Faults, "program": program}
    try:
        exec("\n".join(re.findall(r"^    ((?:graph|result)\b.*)", str(found), re.M)), names)
    except ModelViolation as error:
        return f"{type(error).__name__}: {error}"
    return problem_with(names["result"], check)


@pytest.mark.parametrize("bug", BUGS)
def test_a_bug_is_found_shrunk_and_repeated(bug):
    program, check, options, fewest = BUGS[bug]
    wrong = variant(program, right=False)
    found = find_counterexample(wrong, check, examples=200, **options)
    assert fewest <= len(found.graph) <= fewest + 1
    assert problem_of_the_pasted_call(found, wrong, check) == found.problem


@pytest.mark.parametrize("bug", BUGS)
def test_nothing_is_found_once_it_is_mended(bug, capsys):
    program, check, options, _ = BUGS[bug]
    assert_correct(variant(program, right=True), check, examples=60, **options)
    assert re.match(r"No counterexample in \d+ runs on graphs of \d to 12", capsys.readouterr().out)


async def test_a_seed_repeats_a_search_also_in_an_async_test(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    program, check, options, _ = BUGS["a crash in mid-broadcast"]
    texts = set()
    for _ in range(2):
        with pytest.raises(AssertionError) as caught:
            assert_correct(variant(program, right=False), check, examples=40, seed=3, **options)
        texts.add(str(caught.value))
    [text] = texts
    assert re.search(r"\d -> \d  \d+  \(lost\)\n(.*\n)*    1  \d crashes", text)
    assert not list(Path().iterdir())


def test_an_exception_and_an_endless_run_are_failures():
    async def divide(node):
        return 1 // (len(node.ports) - 2)

    found = find_counterexample(divide, lambda graph, outputs: None)
    assert len(found.graph) == 3
    assert re.fullmatch(
        r"ZeroDivisionError: .* round 0 \(test_search.py, line \d+\)", found.problem
    )
    found = find_counterexample(forever, all_true, max_rounds=20)
    assert (len(found.graph), found.problem[:10]) == (2, "RoundLimit")


def test_a_slow_protocol_is_not_endless():
    async def slow(node):
        await node.receive(3000 * node.n)
        return True

    assert find_counterexample(slow, all_true, examples=20) is None


def test_inputs_come_from_a_function_and_the_word_is_roomy():
    async def program(node):
        node.broadcast("a proposal")
        return node.input

    def coins(graph, rng):
        return {name: rng.random() < 0.5 for name in graph}

    found = find_counterexample(program, agree, inputs=coins)
    assert (sorted(found.options["inputs"].values()), found.problem[:5]) == ([False, True], "agree")
    assert "Bandwidth" in find_counterexample(program, agree, max_value=0).problem


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"graphs": []}, "empty"),
        ({"inputs": {0: True}}, "function of"),
        ({"max_nodes": 1}, "at least 2"),
        ({"loss": 2}, "probability"),
        ({"crashes": 1, "faults": Faults(loss=0.1)}, "either"),
    ],
)
def test_a_search_that_makes_no_sense_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        find_counterexample(forever, all_true, **options)


def test_a_directed_search_has_one_way_edges():
    program, check, options, _ = BUGS["a zero weight"]
    ignores_directions = variant(program, right=True)
    found = find_counterexample(ignores_directions, check, directed=True, **options)
    assert (found.graph.is_directed(), len(found.graph), found.graph.size()) == (True, 2, 1)
    assert problem_of_the_pasted_call(found, ignores_directions, check) == found.problem
