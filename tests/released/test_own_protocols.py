"""A user's protocol gives the outputs and costs that it gave in each release, seed for seed."""

import pytest

from tests.released import probes
from tests.released.stored import each_entry


@pytest.mark.parametrize("engine", ["trio", "direct", "stepped"])
@each_entry("outcomes.json", "run, old")
def test_outputs_and_costs_are_those_of_the_release(run, old, engine):
    name, seed = run.split("/")
    assert probes.outcome(name, int(seed), engine) == old


@each_entry("steps.json", "name, old")
def test_a_host_sees_the_rounds_that_it_saw(name, old):
    assert probes.steps(name) == old
