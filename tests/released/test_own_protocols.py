"""A user's protocol gives the outputs and costs that it gave in the release, seed for seed."""

import pytest

from tests.released import probes, programs


@pytest.mark.parametrize("engine", ["trio", "direct"])
@pytest.mark.parametrize("seed", probes.SEEDS)
@pytest.mark.parametrize("name", programs.RUNS)
def test_outputs_and_costs_are_those_of_the_release(name, seed, engine):
    assert probes.outcome(name, seed, engine) == probes.stored("outcomes.json")[f"{name}/{seed}"]
