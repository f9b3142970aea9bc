"""The scripts that embed a network in SimPy, and that run it over TCP."""

import re
import runpy


def output_of(name, capsys):
    runpy.run_module(f"congest_actors.scenarios.scripts.{name}", run_name="__main__")
    return capsys.readouterr().out


def test_simpy_cuts_a_link_at_its_simulated_time(capsys):
    # Rounds 0 to 12 have begun by 3.1 s, and the link loses two messages in each of the other 17.
    assert output_of("simpy_cut", capsys).splitlines() == [
        "3.1 s: the link 0-1 is cut from round 13",
        "7.75 s: 34 messages were lost",
        "hops to the gateway: {0: 0, 1: 5, 2: 4, 3: 3, 4: 2, 5: 1}",
    ]


def test_a_run_over_tcp_equals_the_plain_run(capsys):
    output = output_of("tcp_links", capsys)
    assert re.match(r"\d{3,} packets of \d+ bytes crossed 12 connections", output)
    assert output.endswith("same answer: True\nsame cost: True\n")
