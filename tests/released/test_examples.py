"""The examples of the release's manual still run, and print what they did."""

import doctest
import re

import pytest

from tests.released.probes import SAMPLES

BLOCK = re.compile(r"^```(python|pycon)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = ("readme", "api", "embedding", "formats", "model", "mpi", "replay", "tutorial")


@pytest.mark.parametrize("page", PAGES)
def test_released_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = BLOCK.findall((SAMPLES / "examples" / f"{page}.txt").read_text("utf-8"))
    assert blocks
    names = {"__name__": "__main__"}
    for kind, code in blocks:
        if kind == "python":
            exec(compile(code, page, "exec"), names)
        else:
            session = doctest.DocTestParser().get_doctest(code, names, page, page, 0)
            assert not doctest.DocTestRunner().run(session, clear_globs=False).failed
            names |= session.globs
