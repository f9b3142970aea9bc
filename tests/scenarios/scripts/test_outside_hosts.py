"""The scripts that embed a network in SimPy, and that run it over TCP."""

import re
import runpy


def output_of(name, capsys):
    runpy.run_module(f"congest_actors.scenarios.scripts.{name}", run_name="__main__")
    return capsys.readouterr().out


def test_simpy_closes_a_road_at_its_simulated_time(capsys):
    before, closing, after = output_of("simpy_cut", capsys).splitlines()
    assert closing == "60.5 s: the road 0-1 is closed from round 6100"
    assert (before[-6:], after[-18:]) == ("[1, 0]", "[1, 2, 3, 4, 5, 0]")


def test_a_run_over_tcp_equals_the_plain_run(capsys):
    output = output_of("tcp_links", capsys)
    assert re.match(r"\d{3,} packets of \d+ bytes crossed 12 connections", output)
    assert output.endswith("same answer: True\nsame cost: True\n")
