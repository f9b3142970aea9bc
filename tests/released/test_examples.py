"""The examples of each release's manual still run, and print what they did."""

import doctest

from tests.released.probes import EXAMPLE
from tests.released.stored import each_file


@each_file("examples/*.txt")
def test_released_examples_run(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = EXAMPLE.findall(path.read_text("utf-8"))
    assert blocks
    names = {"__name__": "__main__"}
    for kind, code in blocks:
        if kind == "python":
            exec(compile(code, path.stem, "exec"), names)
        else:
            session = doctest.DocTestParser().get_doctest(code, names, path.stem, path.stem, 0)
            assert not doctest.DocTestRunner().run(session, clear_globs=False).failed
            names |= session.globs
