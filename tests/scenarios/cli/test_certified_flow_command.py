import csv
import json
import re

import pytest

from congest_actors.scenarios.cli import main, progress

FLOW = "flow", "grid:5x5", "--random-demands", "--engine", "direct"


def status(*arguments):
    with pytest.raises(SystemExit) as ending:
        main(arguments)
    return ending.value.code or 0


def test_the_summary_the_json_and_the_progress_show_the_proof(capsys, monkeypatch):
    monkeypatch.setattr(progress, "SECONDS_BETWEEN_LOG_LINES", 0)
    assert status(*FLOW, "--epsilon", "0.001", "--no-baseline", "--json", "-") == 0
    out, err = capsys.readouterr()
    document = json.loads(out)
    bound = sum(node["demand"] * node["potential"] for node in document["nodes"].values())
    assert bound == document["lower_bound"] <= document["total_cost"] <= 1.001 * bound
    assert document["parameters"]["epsilon"] == 0.001
    assert re.search(r"total cost .*\nlower bound .*\ncertified stretch", err)
    ratios = [float(ratio) for ratio in re.findall(r"upper over lower bound (\S+)", err)]
    assert ratios == sorted(ratios, reverse=True)
    assert ratios[-1] <= 1.001 < ratios[0]


@pytest.mark.parametrize("epsilon", ["0", "-1", "nan", "inf", "1e-30"])
def test_bad_epsilon_is_one_line(epsilon, capsys):
    assert status(*FLOW, "--epsilon", epsilon) == 2
    assert capsys.readouterr().err.startswith("error: epsilon")


def test_a_sweep_has_one_row_whatever_the_betas(tmp_path):
    out = tmp_path / "study.csv"
    options = ["--algorithms", "certified-flow", "--epsilon", "0.05", "--betas", "1/4,1/8"]
    assert (
        status("sweep", "grid:4x4", *options, "--seeds", "1", "--jobs", "1", "--out", str(out)) == 0
    )
    [row] = csv.DictReader(out.read_text().splitlines())
    assert (row["algorithm"], row["epsilon"], row["ok"]) == ("certified-flow", "0.05", "True")
    assert 1 <= float(row["max_stretch"]) <= 1.05
