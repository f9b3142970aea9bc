import networkx as nx
import pytest


def assert_valid_tree(graph, report):
    """Independent of the scenario's own check. Returns the true stretch."""
    assert report.check.ok
    true = nx.single_source_dijkstra_path_length(graph, 0)
    stretch = 1
    for name, answer in report.nodes.items():
        if name not in true:
            assert answer == {"distance": None, "parent": None}
            continue
        path = [name]
        while path[-1] != 0 and len(path) <= len(graph):
            path.append(report.nodes[path[-1]]["parent"])
        assert path[-1] == 0
        assert answer["distance"] == pytest.approx(nx.path_weight(graph, path, "weight"), rel=1e-6)
        if answer["distance"]:
            stretch = max(stretch, answer["distance"] / true[name] / (1 + 1e-6))
    assert stretch <= (report.figures.get("certified_stretch") or stretch)
    return stretch
