"""The comparison of two commits takes turns, and stops at a wrong answer."""

import sys
from pathlib import Path

import attrs
import pytest

pytest.importorskip("simpy", reason="needs the test extra")

from benchmarks import against, commits, workload
from benchmarks.workload import Workload
from congest_actors.scenarios import Check

TICKER = """
import time
began = time.monotonic()
while time.process_time() < 0.3:
    pass
print(began, time.monotonic())
"""


def test_neither_side_runs_to_its_end_before_the_other_starts(monkeypatch):
    monkeypatch.setattr(against, "TURN_SECONDS", 0.01)
    printed = against.in_turns([[sys.executable, "-c", TICKER]] * 2)
    starts, ends = zip(*(map(float, text.split()) for text in printed), strict=True)
    assert max(starts) < min(ends)


def test_a_side_that_fails_ends_the_other():
    with pytest.raises(SystemExit, match="status 3"):
        against.in_turns([[sys.executable, "-c", code] for code in ("while 1: 0", "exit(3)")])


def test_a_row_has_the_figures_of_both_sides():
    here = against.side(None, Path())
    row = against.compare([here, here], Workload("bellman-ford", "fan:9", "direct", 2, {}, 0))
    cells = dict(zip(against.HEADING, row, strict=True))
    before, after = cells["messages"].split(" → ")
    assert int(before) == int(after) > 0
    assert cells["mean stretch"] == "1.000 → 1.000"


def test_wrong_answers_are_not_timed(monkeypatch):
    async def zero(node):
        return 0

    def failing(*arguments, real=workload.scenarios.mst, **options):
        return attrs.evolve(real(*arguments, **options), check=Check("no tree"))

    monkeypatch.setattr(workload, "distances", zero)
    monkeypatch.setattr(workload.scenarios, "mst", failing)
    for name, problem in (workload.OWN_PROTOCOL, "is wrong"), ("mst", "no tree"):
        with pytest.raises(SystemExit, match=problem):
            workload.measure(Workload(name, "grid:2x2", "direct", 1, {}, 0))


def test_an_unknown_commit_is_named(tmp_path):
    with pytest.raises(SystemExit, match="no-such-commit"):
        commits.python_of("no-such-commit", tmp_path)
