"""`congest sweep`."""

from pathlib import Path

import pytest

from congest_actors import Faults
from congest_actors.scenarios import study
from congest_actors.scenarios.studies.table import read_rows


def column(*names):
    return [tuple(row[name] for name in names) for row in read_rows(Path("s.csv"))]


def test_a_deadlock_is_a_failed_row_and_the_others_go_on(sweep):
    line = "path --sizes 5,3,4 --algorithms mine.py:stuck,mst --plot s.svg"
    for reused in 0, 6:
        said = sweep(line, status=1)
        assert "mine.py:stuck on path:5 with seed 0 failed: Deadlock" in said
        assert f"6 runs in s.csv; 1 failed; {reused} reused" in said
    (ok, problem), *others = column("ok", "problem")
    assert (ok, problem.split(":")[0], others) == (False, "Deadlock", [(True, None)] * 5)
    assert "stuck (1 of 3 failed)" in Path("s.svg").read_text("utf-8")


def test_a_graphs_notes_are_shown_once_and_its_options_work(sweep):
    Path("roads.csv").write_text("from,to,km\na,b,5\nb,c,7\n")
    Path("gaps.txt").write_text("from,to,weight\na,b,5\nb,c,\n")
    line = "--algorithms mine.py:wait,mine.py:hear --measure mine.py:total"
    for _ in "first", "reused":
        assert sweep(f"roads.csv {line} --seeds 2").count("note: roads.csv: ") == 1
    assert "note" not in sweep(f"roads.csv {line} --columns from,to,km --format edgelist")
    sweep(f"gaps.txt {line} --fill-weight 3")
    assert set(column("options", "weights")) == {
        (None, 2),
        ("columns='from,to,km' format='edgelist'", 12),
        ("fill=3", 8),
    }
    assert "gaps.txt" in sweep(f"gaps.txt {line} --format gml", status=2)


def test_each_sheet_is_a_graph_of_its_own(sweep):
    book = pytest.importorskip("openpyxl").Workbook()
    for name, edges in ("short", 1), ("long", 3):
        sheet = book.create_sheet(name)
        for row in ["from", "to", "weight"], *([f"n{i}", f"n{i + 1}", 2] for i in range(edges)):
            sheet.append(row)
    book.save("book.xlsx")
    sweep("book.xlsx path:3 book.xlsx --sheet short --sheet long --algorithms mst")
    assert column("family", "nodes") == [("book.xlsx short", 2), ("path", 3), ("book.xlsx long", 4)]
    assert "1 reused" in sweep("book.xlsx --sheet long --algorithms mst")
    assert "once for each" in sweep("book.xlsx --sheet short --sheet long", status=2)


def test_faults_and_variants_act_and_tell_runs_apart(sweep):
    Path("own.py").write_text(
        "from mine import hear\n"
        "def heard(graph, outputs):\n"
        "    return {'heard': sum(filter(None, outputs.values())), 'arcs': graph.is_directed()}"
    )
    line = "path:3 --algorithms own.py:hear --measure own.py:heard"
    options = ["", "--loss 1", "--crash 0@0", "--fail-link 0,1@0..2", "--drop 0,1@0"]
    for option in *options, "--directed", "--anonymous", "--delay 50":
        assert "0 reused" in sweep(f"{line} {option}")
    *found, delayed = column("options", "heard", "arcs")
    assert found == [
        (None, 4, False),
        ("loss=1", 0, False),
        ("crash='0@0'", 2, False),
        ("fail_link='0,1@0..2'", 2, False),
        ("drop='0,1@0'", 3, False),
        ("directed", 4, True),
        ("anonymous", 4, False),
    ]
    assert delayed[0] == "delay=50"
    assert delayed[1] < 4
    assert "anonymous" in sweep("path:3 --algorithms mine.py:name --anonymous", status=1)
    assert "no node '9'" in sweep(f"{line} --crash 9@0", status=2)


def test_the_library_reuses_the_rows_of_the_command(sweep):
    sweep("path:3 --algorithms mine.py:wait --param k=2 --loss 0.5 --drop 0,1@3..5 --crash 2@7")
    faults = Faults(loss=0.5, drops={(0, 1): range(3, 5)}, crashes={2: 7})
    assert study("path:3", "mine.py:wait", params={"k": 2}, faults=faults, out="s.csv").reused == 1


def test_shipped_protocols_fail_honestly_under_faults(sweep):
    sweep("path:4 --algorithms mst,bellman-ford --loss 1", status=1)
    assert column("ok") == [(False,), (False,)]


@pytest.mark.parametrize("between", [",", " --check "])
def test_each_protocol_can_have_its_own_check(sweep, between):
    checks = f"--check mine.py:degrees{between}mine.py:never"
    sweep(f"path:3 --algorithms mine.py:wait,mst,mine.py:hear {checks}", status=1)
    assert column("algorithm", "ok") == [
        ("mine.py:wait --check mine.py:degrees", True),
        ("mst", True),
        ("mine.py:hear --check mine.py:never", False),
    ]
    assert "one for each" in sweep(f"path:3 --algorithms mine.py:wait {checks}", status=2)


def test_parameters_are_values_and_any_column_can_be_plotted(sweep):
    line = "path:3 --algorithms mine.py:wait --measure mine.py:total"
    sweep(f"{line} --param k=2,3 --param word=1/4,true,up --plot s.svg --x k --y total")
    assert column("rounds", "word") == [(k, word) for k in (2, 3) for word in (0.25, True, "up")]
    assert ">total<" in Path("s.svg").read_text("utf-8")
    assert "0 reused" in sweep(line)
    assert "did you mean 'total'" in sweep(f"{line} --plot s.svg --y totl", status=2)
    assert "as in k=2,3" in sweep(f"{line} --param k", status=2)
    assert "are for --plot" in sweep(f"{line} --x k", status=2)


def test_betas_are_for_shipped_algorithms_only(sweep):
    Path("own.py").write_text("async def f(node, beta=3):\n    await node.receive(until=beta)")
    assert "no effect: beta" in sweep("path:2 --algorithms own.py:f --betas 1/4,1/2")
    assert column("rounds", "beta") == [(3, None)]


def test_each_guaranteed_stretch_has_rows_of_its_own(sweep):
    for stretch in 3.0, 5, 3:
        sweep(f"grid:3x3 --algorithms bounded-labels --stretch {stretch}")
    assert column("stretch", "beta") == [(3, None), (5, None)]
