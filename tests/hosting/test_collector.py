"""A blocking run holds the cycle collector back, but not at the price of memory."""

import gc
import subprocess
import sys
import threading

import pytest

from congest_actors import run
from tests.hosting.programs import PAIR

LITTER = """
import sys, networkx, psutil
from congest_actors import run

size, rounds, quiet_rounds = map(int, sys.argv[1:])
process, peak = psutil.Process(), 0

async def litter(node):
    global peak
    while node.round < rounds:
        if node.round >= quiet_rounds:
            cycle = [bytearray(b"x" * size)]
            cycle.append(cycle)
        if node.input:
            peak = max(peak, process.memory_info().rss)
        await node.next_round()

run(networkx.path_graph(100), litter, inputs={0: True}, engine="direct")
print(peak)
"""


@pytest.mark.parametrize(
    ("size", "rounds", "quiet_rounds"), [(5_000, 2_000, 0), (50_000, 1_200, 1_000)]
)
def test_a_gigabyte_of_dropped_cycles_does_not_pile_up(size, rounds, quiet_rounds):
    arguments = map(str, (size, rounds, quiet_rounds))
    assert int(subprocess.check_output([sys.executable, "-c", LITTER, *arguments])) < 250e6


def test_a_failed_run_restores_the_collector_and_leaves_no_thread():
    async def program(node):
        raise KeyError(gc.get_threshold()[0])

    before = gc.get_threshold(), threading.enumerate()
    with pytest.raises(KeyError, match="1000000"):
        run(PAIR, program, engine="direct")
    assert (gc.get_threshold(), threading.enumerate()) == before
