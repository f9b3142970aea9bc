"""Fingerprints tell programs and inputs apart, but not by what is an accident of a process."""

import dataclasses
from enum import Enum
from fractions import Fraction
from functools import partial
from itertools import combinations

import attrs
import numpy as np
import pytest

pytest.importorskip("mpi4py", reason="needs the mpi extra")

from congest_actors.engines.fingerprints import of_data, of_program

Mood = Enum("Mood", "GLAD CROSS")
SOURCE = """
def helper(): return {}
async def program(node): return helper() in {{"a", "b", "c"}}
"""


@attrs.frozen
class Frozen:
    value: object


@dataclasses.dataclass
class Mutable:
    value: object

    def __call__(self, node):
        pass


def compiled(constant, file="a.py", blank_lines=0):
    names = {"__name__": "own"}
    exec(compile("\n" * blank_lines + SOURCE.format(constant), file, "exec"), names)
    return names["program"]


def capturing(value):
    return lambda node: value


def counting(calls):
    def program(node):
        nonlocal calls
        calls += 1

    return program


def test_different_data_differs():
    values = [0, False, 0.0, "0", b"0", None, 10**5000, (0,), [0], {0}, {0: 1}, {1: 0}, [[0]]]
    values += [[1, 2], [2, 1], [12], *Mood, Fraction(1, 2), Fraction(1, 3), range(2), range(3)]
    values += [kind(n) for kind in (Frozen, Mutable, np.int64, np.arange) for n in (1, 2)]
    assert len(set(map(of_data, values))) == len(values)


def test_different_programs_differ():
    programs = [compiled(1), compiled(2), capturing(1), capturing(2), capturing(Frozen(1))]
    programs += [capturing(Frozen(2)), partial(capturing, 1), partial(capturing, value=1)]
    programs += [partial(capturing, value=2), lambda node, k=1: k, lambda node, k=2: k]
    for one, other in combinations(programs, 2):
        assert of_program(one) != of_program(other)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({"a": 1, "b": 2}, {"b": 2, "a": 1}),
        ({0, 8}, {8, 0}),
        (object(), object()),
        (np.array([object()]), np.array([object()])),
    ],
)
def test_order_and_addresses_do_not_count(one, other):
    assert of_data(one) == of_data(other)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (compiled(1), compiled(1, "elsewhere/b.py", blank_lines=3)),
        (capturing([]), capturing(["a log of this rank's nodes"])),
        (counting(0), counting(7)),
        (Mutable(0), Mutable(7)),
    ],
)
def test_paths_and_what_a_program_may_change_do_not_count(one, other):
    assert of_program(one) == of_program(other)


def test_a_value_may_hold_itself():
    knot = []
    knot += [knot] * 50
    assert of_data(knot) != of_data([])
