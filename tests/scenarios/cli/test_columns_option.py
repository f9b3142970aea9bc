import json

import pytest

from congest_actors.scenarios.cli import main


def test_the_option_that_an_error_names_settles_it(tmp_path, capsys):
    path = tmp_path / "numbered.txt"
    path.write_text("1 0 1\n2 0 2\n3 1 2\n4 2 3\n")
    with pytest.raises(SystemExit, match="2"):
        main(["info", str(path)])
    advice = capsys.readouterr().err.split()[-2:]
    assert advice == ["--columns", "2,3"]
    with pytest.raises(SystemExit, match="0"):
        main(["info", str(path), *advice, "--json", "-"])
    graph = json.loads(capsys.readouterr().out)["graph"]
    assert (graph["nodes"], graph["edges"], graph["total_weight"]) == (4, 4, 4)
