"""Sweeps that share a file keep each other's rows."""

from concurrent.futures import ThreadPoolExecutor

from congest_actors.scenarios.studies.sweep import cases, sweep
from congest_actors.scenarios.studies.table import COLUMNS, FORMAT, read_rows, write_rows


def test_a_sweep_keeps_the_rows_that_another_wrote_meanwhile(tmp_path):
    out = tmp_path / "sweep.csv"

    def start_another(done, total):
        if done == 1:
            sweep(cases(["fan:5"], algorithms=["bellman-ford"]), out, jobs=1)

    wanted = cases(["fan:4"], algorithms=["bellman-ford"], seeds=range(2))
    assert len(sweep(wanted, out, jobs=1, progress=start_another)) == 2
    assert [row["graph"] for row in read_rows(out)] == ["fan:4", "fan:5", "fan:4"]


def test_writers_take_turns_and_leave_no_lock(tmp_path):
    out = tmp_path / "sweep.csv"
    blank = dict.fromkeys(COLUMNS, "1") | {"format": FORMAT}
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda seed: write_rows(out, [blank | {"seed": str(seed)}]), range(64)))
    assert sorted(int(row["seed"]) for row in read_rows(out)) == list(range(64))
    assert list(tmp_path.iterdir()) == [out]
