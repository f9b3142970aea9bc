"""Each embedding script runs, and shows what it says it shows."""

import re
import runpy

import pytest


@pytest.fixture
def output_of(capsys, monkeypatch):
    def run_script(name, *arguments):
        monkeypatch.setattr("sys.argv", [name, *arguments])
        runpy.run_module(f"congest_actors.scenarios.scripts.{name}", run_name="__main__")
        return capsys.readouterr().out

    return run_script


def test_rerouting_shortens_the_journeys_and_leaves_a_replay(output_of, tmp_path):
    output = output_of("traffic", "grid:4x4", "--report", str(tmp_path / "city.html"))
    (cars, before), (also, after) = re.findall(r"(\d+) journeys of (\d+) s", output)
    assert (cars, int(after) < int(before)) == (also, True)
    assert re.search(r"rerouting took [1-9][\d,]+ rounds", output)
    assert (tmp_path / "city.html").read_text().startswith("<!doctype html>")


def test_cars_follow_the_new_tree_under_asyncio(output_of):
    paths = re.findall(r"\[8, .*, 0\]", output_of("traffic_asyncio"))
    assert len(paths) == 3
    assert len(set(paths)) > 1


def test_the_live_network_keeps_its_pace(output_of):
    output = output_of("live_network")
    assert "0.1 s: round 3," in output
    assert "distances: {0: 0, " in output


def test_the_hosted_gateway_gets_its_answers(output_of):
    counts = re.findall(r"(\d+) edges weigh more than (\d+)", output_of("hosted_node"))
    assert (counts[0], counts[-1]) == (("12", "0"), ("0", "100"))


def test_host_links_change_nothing(output_of):
    assert output_of("host_links").endswith("same answer: True\nsame cost: True\n")


def test_networks_run_side_by_side(output_of):
    output = output_of("side_by_side")
    assert output.count("spanning tree weighs") == 2
    assert output.endswith("cancelled\n")


def test_repeats_help_against_loss(output_of):
    reached = [int(share) for share in re.findall(r"(\d+)% of", output_of("lossy_flooding"))]
    assert reached[0] == 100
    assert reached[-2] < reached[-1]
