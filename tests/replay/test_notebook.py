import html
import re
from pathlib import Path

import networkx as nx
import pytest

from congest_actors import scenarios
from congest_actors.replay import Recorder

NOTEBOOK = Path(__file__).parents[2] / "docs" / "notebook.ipynb"


def page_in(frame):
    return html.unescape(
        re.fullmatch(r'<iframe [^<>]*srcdoc="([^"<>]*)"[^<>]*></iframe>', frame)[1]
    )


def test_a_recorder_and_its_page_show_in_a_frame_and_names_stay_text():
    recorder, name = Recorder(), '<b>&$x^"'
    assert recorder._repr_html_() is None
    report = scenarios.bellman_ford(nx.path_graph([name, "b"]), name, observers=[recorder])
    assert page_in(recorder._repr_html_()) == recorder.page()
    page = recorder.page(report.to_json())
    assert page_in(page._repr_html_()) == page
    assert html.escape(name) in report._repr_html_()


def test_the_example_runs_in_a_kernel(tmp_path, monkeypatch):
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    for folder in "IPYTHONDIR", "JUPYTER_DATA_DIR":  # Not the user's own kernels and profiles.
        monkeypatch.setenv(folder, str(tmp_path))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    nbclient.NotebookClient(notebook, startup_timeout=300).execute(cwd=str(tmp_path))
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    table, picture, replay, frame, plot = (each["data"] for each in outputs if "data" in each)
    assert "<td>check</td><td>ok</td>" in table["text/html"]
    assert "image/png" in picture.keys() & plot.keys()
    assert "<th>colours</th>" in frame["text/html"]
    assert page_in(replay["text/html"]).startswith("<!doctype html>")
    assert len(nx.read_gexf(tmp_path / "paths.gexf")) == 96
    assert (tmp_path / "paths.pdf").read_bytes().startswith(b"%PDF")
