"""Each lemma holds, and its measurement notices when the property is broken on purpose."""

from random import Random

import pytest

from congest_actors.protocols import Routes, Settings
from congest_actors.protocols.forests.decomposition import TICKS
from congest_actors.protocols.forests.low_stretch import Forest
from congest_actors.protocols.trees import heads_tails
from congest_actors.scenarios.scripts import lemmas


def huge_shifts(monkeypatch):
    monkeypatch.setattr(Settings, "draw_shift", lambda _, node: node.rng.randrange(10_000))


def no_shifts(monkeypatch):
    monkeypatch.setattr(Settings, "draw_shift", lambda _, node: 0)


def rare_tails(monkeypatch):
    def coins(salt):
        return lambda part_id: Random(f"{salt} {part_id}").random() < 1 / 32

    monkeypatch.setattr(heads_tails, "_coins", coins)


def padded_timetables(monkeypatch):
    build = Routes.__init__
    monkeypatch.setattr(
        Routes, "__init__", lambda self, part, branches, _: build(self, part, branches, 100)
    )


def weights_ignored(monkeypatch):
    lengths = Forest.lengths
    monkeypatch.setattr(Forest, "lengths", lambda *args: dict.fromkeys(lengths(*args), TICKS))


CASES = [
    (lemmas.cluster_diameter, 128, huge_shifts),
    (lemmas.same_cluster_probability, 64, no_shifts),
    (lemmas.heads_tails_levels, 64, rare_tails),
    (lemmas.growth_per_level, 64, no_shifts),
    (lemmas.aggregation_rounds, 25, padded_timetables),
    (lemmas.forest_stretch, 25, weights_ignored),
    (lemmas.tree_stretch, 25, weights_ignored),
    (lemmas.flow_stretch, 25, weights_ignored),
]
each_case = pytest.mark.parametrize(("lemma", "n", "sabotage"), CASES)


def test_every_lemma_has_a_case():
    assert tuple(lemma for lemma, _, _ in CASES) == lemmas.LEMMAS


@each_case
def test_it_holds(lemma, n, sabotage):
    assert {found.holds for found in lemma(n, range(3))} == {True}


@each_case
def test_it_fails_when_broken(lemma, n, sabotage, monkeypatch):
    sabotage(monkeypatch)
    assert not all(found.holds for found in lemma(n, range(3)))
