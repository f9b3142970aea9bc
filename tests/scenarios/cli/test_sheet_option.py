import pytest

from congest_actors.scenarios.cli import main
from tests.graphs.samples import workbook

ROADS = [["from", "to", "km"], ["a", "b", 5], ["b", "c", 7]]
DEMANDS = [["node", "demand"], ["a", -2], ["c", 2]]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "all.xlsx").write_bytes(workbook(Roads=ROADS, Demands=DEMANDS))
    (tmp_path / "roads.csv").write_text("from,to,km\na,b,5\nb,c,7\n")
    (tmp_path / "demands.csv").write_text("node,demand\na,-2\nc,2\n")


@pytest.mark.parametrize(
    "arguments",
    [
        "all.xlsx --sheet Roads --demands all.xlsx --sheet Demands",
        "all.xlsx --sheet Roads --demands demands.csv",
        "roads.csv --demands all.xlsx --sheet Demands",
    ],
)
def test_each_workbook_takes_a_sheet(capsys, arguments):
    with pytest.raises(SystemExit, match="0"):
        main(["flow", *arguments.split(), "--weight", "km"])
    assert " 24" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("info all.xlsx", "--sheet NAME picks one"),
        ("info roads.csv --sheet Roads", "--sheet is for Excel workbooks"),
        ("info all.xlsx --sheet Roads --sheet Demands", "more often than there are workbooks"),
        ("flow all.xlsx --sheet Roads --demands all.xlsx", "once for each workbook"),
    ],
)
def test_a_sheet_too_few_or_too_many(capsys, arguments, cause):
    with pytest.raises(SystemExit, match="2"):
        main(arguments.split())
    assert cause in " ".join(capsys.readouterr().err.split())
