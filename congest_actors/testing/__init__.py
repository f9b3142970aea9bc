"""Testing your own protocols, in plain and in async test functions.

A `program` is a node program, and `results` are those of `run_many`, by seed.
"""

from congest_actors.testing.assertions import assert_same_outputs, assert_within_budget
from congest_actors.testing.counterexample import Counterexample
from congest_actors.testing.many_runs import run_many, run_many_async
from congest_actors.testing.search import assert_correct, find_counterexample

__all__ = [
    "Counterexample",
    "assert_correct",
    "assert_same_outputs",
    "assert_within_budget",
    "find_counterexample",
    "run_many",
    "run_many_async",
]
