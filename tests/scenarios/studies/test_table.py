"""The file: as other programs save it, as several sweeps share it, and as a kill finds it."""

import csv
import io
import re
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from congest_actors import InputError
from congest_actors.scenarios import study
from congest_actors.scenarios.studies import saving
from congest_actors.scenarios.studies.columns import COLUMNS
from congest_actors.scenarios.studies.table import Table, read_rows

FILE = Path("s.csv")
LINE = (
    "path --sizes 4,5 --algorithms sssp,mine.py:stuck,mine.py:wait --param k=2"
    " --betas 1/3,1/1024 --trials 2 --bandwidth 999"
)


def as_a_spreadsheet(delimiter, mark, encoding, truths):
    def cell(text):
        if re.fullmatch(r"\d+\.\d+", text):
            text = "0.000976563" if text == "0.0009765625" else f"{float(text):.9g}"
            return text.replace(".", mark)
        return dict(zip(["True", "False"], truths, strict=True)).get(text, text)

    def save():
        header, *rows = csv.reader(FILE.read_text().splitlines())
        lines = [["remark", *header], *(["schön, 007", *map(cell, row)] for row in rows)]
        csv.writer(text := io.StringIO(), delimiter=delimiter).writerows([*lines, [""] * 5])
        FILE.write_bytes(text.getvalue().encode(encoding))

    return save


def as_pandas():
    frame = pytest.importorskip("pandas").read_csv(FILE).assign(remark="schön, 007")
    frame.sort_index(axis=1).to_csv(FILE)
    assert ",2.0," in FILE.read_text("utf-8")


@pytest.mark.parametrize(
    "save_again",
    [
        as_a_spreadsheet(",", ".", "utf-8-sig", ["TRUE", "FALSE"]),
        as_a_spreadsheet(";", ",", "cp1252", ["WAHR", "FALSCH"]),
        as_a_spreadsheet(";", ".", "utf-8", ["TRUE", "FALSE"]),
        as_a_spreadsheet(",", ",", "utf-8", ["VRAI", "FAUX"]),
        as_a_spreadsheet("\t", ".", "utf-16", ["1", "0"]),
        as_pandas,
    ],
)
def test_a_table_that_was_saved_again_is_reused_and_keeps_its_own_columns(sweep, save_again):
    sweep(LINE, status=1)
    save_again()
    before = read_rows(FILE)
    assert "8 runs in s.csv; 1 failed; 8 reused" in sweep(LINE, status=1)
    assert "16 runs in s.csv; 2 failed; 8 reused" in sweep(f"{LINE} --seeds 2", status=1)
    after = read_rows(FILE)
    assert after[:8] == before
    assert after[8]["beta"] == 1 / 3
    assert [row["remark"] for row in after] == ["schön, 007"] * 8 + [None] * 8


def test_own_columns_stay_when_a_row_is_run_again():
    study("path:2", "mine.py:wait", seeds=1, out=FILE)
    header, row = FILE.read_text().splitlines()
    FILE.write_text(f"{header},remark\n{row},odd\n")
    Path("mine.py").write_text("async def wait(node): pass")
    found = study("path:2", "mine.py:wait", seeds=1, out=FILE)
    for [row] in found.rows, read_rows(FILE):
        assert (row["rounds"], row["remark"]) == (0, "odd")
    assert "Your own columns stay as they were, and may be out of date: 'remark'." in found.notes


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("name,age\nx,1\n", "other columns"),
        ("\x1f\x8b\0\0", "not a sweep's"),
        ("format,more\n3,1\n", "needs a newer"),
        (",".join(COLUMNS) + "\n1,0.1.0,fan:4\n", "line 2"),
        (",".join(COLUMNS) + "\n2,0.3.0,fan:4,mst,,0,,,,,,fan,4,5,6,7,8,maybe\n", "line 2"),
        (",".join(COLUMNS) + "\n2,0.3.0,fan:4,mst,,0,,,,,,fan,4,5,,7,8,True\n", "line 2"),
    ],
)
def test_another_file_is_not_overwritten(content, cause):
    FILE.write_text(content, "utf-8")
    with pytest.raises(InputError, match=cause):
        study("fan:4", "mst", out=FILE)
    assert FILE.read_text("utf-8") == content


def test_an_interrupted_study_keeps_its_rows_and_runs_only_the_rest():
    def measure(graph, outputs):
        if len(graph) == 4 and not Path("go on").exists():
            raise KeyboardInterrupt
        return {}

    given = {"sizes": [2, 3, 4], "seeds": 1, "measure": measure, "out": FILE}
    with pytest.raises(KeyboardInterrupt):
        study("path", "mst", **given)
    Path("go on").touch()
    assert study("path", "mst", **given).reused == 2


def test_finished_rows_are_saved_while_a_long_run_goes_on(monkeypatch):
    def measure(graph, outputs):
        deadline = time.monotonic() + 60
        while len(graph) == 3 and not FILE.exists() and time.monotonic() < deadline:
            time.sleep(0.01)
        return {"saved": len(read_rows(FILE))}

    monkeypatch.setattr(saving, "LEAST_SECONDS_BETWEEN_SAVES", 0.01)
    found = study("path", "mst", sizes=[2, 3], seeds=1, measure=measure, out=FILE)
    assert [row["saved"] for row in found.rows] == [0, 1]


def test_the_file_is_not_written_for_each_row(monkeypatch):
    batches = []
    monkeypatch.setattr(Table, "save", lambda table, rows: batches.append(len(rows)))
    monkeypatch.setattr(saving, "LEAST_SECONDS_BETWEEN_SAVES", 600)
    study("path:2", "bellman-ford", seeds=50, out=FILE)
    assert batches == [50]


def test_a_study_keeps_the_rows_that_another_wrote_meanwhile():
    def start_another(graph, outputs):
        study("fan:5", "bellman-ford", seeds=1, out=FILE)
        return {"mine": 1}

    assert len(study("fan:4", "mst", seeds=2, measure=start_another, out=FILE).rows) == 2
    assert sorted(row["graph"] for row in read_rows(FILE)) == ["fan:4", "fan:4", "fan:5"]


def test_writers_take_turns_and_leave_no_lock():
    [row] = study("path:2", "mst", seeds=1).rows
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda seed: Table(FILE).save([row | {"seed": seed}]), range(32)))
    assert sorted(row["seed"] for row in read_rows(FILE)) == list(range(32))
    assert not list(Path().glob(".*"))


def test_a_family_in_a_file_is_sent_to_python():
    with pytest.raises(InputError, match="as a function"):
        study("mine.py:caves", "mst", sizes=[8], out=FILE)
