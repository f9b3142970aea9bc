import pytest

from congest_actors import InputError, __version__
from congest_actors.graphs import load
from congest_actors.scenarios import sssp
from congest_actors.scenarios.cli import sweep_command
from congest_actors.scenarios.studies.sweep import ALGORITHMS, cases, sweep
from congest_actors.scenarios.studies.table import COLUMNS, read_rows


def test_settings_that_an_algorithm_lacks_do_not_multiply_its_runs():
    wanted = cases(["grid", "fan:5"], sizes=[9, 17], betas=[1 / 2, 1 / 4], seeds=range(2))
    assert {case.graph for case in wanted} == {"grid:3x3", "grid:4x4", "fan:5"}
    assert len(wanted) == 3 * (2 + 1) * 2


def test_rows_of_another_version_are_pointed_out(tmp_path, capsys):
    out = tmp_path / "sweep.csv"
    sweep_command.sweep(["fan:5"], out, algorithms="mst", seeds=1, jobs=1)
    assert "note" not in capsys.readouterr().err
    out.write_text(out.read_text().replace(__version__, "0.1.0"))
    sweep_command.sweep(["fan:5"], out, algorithms="mst", seeds=1, jobs=1)
    assert "Version 0.1.0 measured 1 of these runs" in capsys.readouterr().err


def test_an_interrupted_sweep_keeps_its_rows_and_runs_only_the_rest(tmp_path):
    out, wanted = (
        tmp_path / "sweep.csv",
        cases(["grid:3x3"], algorithms=list(ALGORITHMS), seeds=[4]),
    )

    def interrupt(done, total):
        if done == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        sweep(wanted, out, progress=interrupt)
    kept = read_rows(out)
    assert len(kept) == 3

    counts = []
    rows = sweep(wanted, out, progress=lambda done, total: counts.append(done))
    assert counts == list(range(4, len(ALGORITHMS) + 1))
    assert read_rows(out)[:3] == kept
    assert [(row["algorithm"].split()[0], row["ok"]) for row in rows] == [
        (name, "True") for name in ALGORITHMS
    ]
    assert int(rows[0]["rounds"]) == sssp(load("grid:3x3", seed=4).graph, 0, seed=4).cost.rounds


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("name,age\nx,1\n", "other columns"),
        ("format,more\n2,1\n", "needs a newer"),
        (",".join(COLUMNS) + "\n1,0.1.0,fan:4\n", "line 2"),
    ],
)
def test_another_file_is_not_overwritten(tmp_path, content, cause):
    out = tmp_path / "sweep.csv"
    out.write_text(content)
    with pytest.raises(InputError, match=cause):
        sweep(cases(["fan:4"]), out)
    assert out.read_text() == content


def test_a_bad_case_is_named_and_does_not_stop_the_others(tmp_path):
    wanted = cases([str(tmp_path / "typo.csv"), "fan:4"], algorithms=["mst"])
    with pytest.raises(InputError, match=r"1 of the runs .* mst on .*typo.csv with seed 0"):
        sweep(wanted, tmp_path / "sweep.csv", jobs=1)
    assert [row["graph"] for row in read_rows(tmp_path / "sweep.csv")] == ["fan:4"]


def test_each_guaranteed_stretch_has_rows_of_its_own(tmp_path):
    out = tmp_path / "sweep.csv"
    for stretch in 3.0, 5, 3:
        sweep(cases(["grid:3x3"], algorithms=["bounded-labels"], stretch=stretch), out, jobs=1)
    assert [(row["algorithm"], row["beta"]) for row in read_rows(out)] == [
        ("bounded-labels --stretch 3", ""),
        ("bounded-labels --stretch 5", ""),
    ]


def test_every_algorithm_gets_the_model():
    found = cases(["grid:2x2"], algorithms=list(ALGORITHMS), model="broadcast")
    assert [case.model for case in found] == ["broadcast"] * len(ALGORITHMS)
