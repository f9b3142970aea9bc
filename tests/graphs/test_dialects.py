"""Random networks in random dialects are read right or refused, and never misread."""

import json
from collections import Counter
from functools import partial
from random import Random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from congest_actors.errors import InputError
from congest_actors.graphs import load
from tests.graphs.dialects import names, network, written
from tests.graphs.samples import advised, weights_of
from tests.graphs.typed_lists import typed


def test_edge_lists_in_random_dialects(saved):
    outcomes = Counter()
    for seed in range(600):
        file = written(seed)
        path = saved(file.content)
        try:
            graph = load(path).graph
        except InputError as error:
            doubt = str(error)
            assert not file.is_ordinary, (file.dialect, doubt)
            assert "--columns" in doubt or "--format" in doubt, file.dialect
            format = "counted" if file.dialect["counts"] else None
            graph = load(path, columns=file.columns, format=format).graph
            outcomes["settled"] += 1
        outcomes["ordinary"] += file.is_ordinary
        assert weights_of(graph) == file.weights, file.dialect
        assert not list(nx.isolates(graph)), file.dialect
    assert outcomes["ordinary"] > 200
    assert 0 < outcomes["settled"] < 90


def test_small_plain_lists_as_people_type_them(saved):
    count, misread, refused = 2000, [], []
    for file in map(typed, range(count)):
        path = saved(file.text)
        assert weights_of(load(path, **file.options).graph) == file.weights, file.text
        try:
            misread += [file.text] * (weights_of(load(path).graph) != file.weights)
        except InputError as error:
            refused.append(file.text)
            settled = [weights_of(load(path, **option).graph) for option in advised(error)]
            assert file.weights in settled, file.text
    assert len(misread) <= count / 2000, misread
    assert len(refused) <= count * 0.015, refused


def write_node_link(graph, path):
    path.write_text(json.dumps(nx.node_link_data(graph)))


def write_frame(graph, path, **options):
    nx.to_pandas_edgelist(graph).to_csv(path, **options)


def write_unnamed_frame(graph, path):
    pd.DataFrame(list(graph.edges(data="weight"))).to_csv(path)


def write_adjacency(graph, path, **options):
    nx.to_pandas_adjacency(graph).to_csv(path, **options)


def write_array(graph, path, **options):
    np.savetxt(path, nx.to_numpy_array(graph), **options)


def write_dot(graph, path):
    path.write_text(nx.nx_pydot.to_pydot(graph).to_string(), encoding="utf-8")


def by_label(graph, _):
    return dict(graph.nodes(data="label"))


def by_position(graph, original):
    return {str(at): str(node) for at, node in enumerate(original, 1)}


# Each writer, and how to get from the ids in its file back to the nodes' names.
WRITERS = {
    "edgelist": (partial(nx.write_edgelist, delimiter="\t"), None),
    "edgelist with commas": (partial(nx.write_edgelist, delimiter=","), None),
    "weighted edgelist": (partial(nx.write_weighted_edgelist, delimiter=";"), None),
    "gml": (nx.write_gml, by_label),
    "graphml": (nx.write_graphml, None),
    "gexf": (nx.write_gexf, None),
    "pajek": (nx.write_pajek, by_label),
    "dot": (write_dot, None),
    "node-link": (write_node_link, None),
    "frame": (write_frame, None),
    "frame without index": (partial(write_frame, index=False), None),
    "frame without both": (partial(write_frame, index=False, header=False, sep="\t"), None),
    "frame, European": (partial(write_frame, sep=";", decimal=",", encoding="utf-16"), None),
    "frame for R": (partial(write_frame, index_label=False, sep=" ", quoting=2), None),
    "frame without names": (write_unnamed_frame, None),
    "adjacency": (write_adjacency, None),
    "adjacency, names on top": (partial(write_adjacency, index=False), None),
    "adjacency, names aside": (partial(write_adjacency, header=False, sep="\t"), None),
    "adjacency, bare": (partial(write_adjacency, index=False, header=False), by_position),
    "array": (write_array, by_position),
}


@pytest.mark.parametrize("writer", WRITERS)
def test_what_networkx_and_pandas_write_comes_back(tmp_path, writer):
    write, naming = WRITERS[writer]
    for seed in range(12):
        rng = Random(seed)
        size, edges = network(rng, (5, 14))
        kind = ["from 0", "from 1", "sparse", "coded", "words", "phrases"][seed % 6]
        node = [int(name) if name.isdigit() else name for name in names(rng, size, kind)]
        graph = rng.choice([nx.Graph, nx.DiGraph])()
        for tail, head in edges:
            weight = rng.randint(1, 99)
            graph.add_edge(node[tail], node[head], weight=weight / 4 if seed % 4 else weight)
        write(graph, tmp_path / "network")
        found = load(tmp_path / "network").graph
        found = nx.relabel_nodes(found, naming(found, graph)) if naming else found
        assert len(found) == size, seed
        assert weights_of(found) == weights_of(nx.relabel_nodes(graph, str)), seed


@pytest.mark.parametrize("write", [nx.write_edgelist, nx.write_weighted_edgelist])
def test_tuples_as_names(tmp_path, write):
    graph = nx.grid_2d_graph(3, 4)
    nx.set_edge_attributes(graph, {edge: at for at, edge in enumerate(graph.edges)}, "weight")
    write(graph, tmp_path / "grid")
    assert weights_of(load(tmp_path / "grid").graph) == weights_of(nx.relabel_nodes(graph, str))


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml, nx.write_gexf, write_node_link])
def test_answers_beside_the_weight_do_not_replace_it(tmp_path, write):
    graph = nx.Graph()
    graph.add_edge("0", "1", cost=9, distance=8, flow=-2.5, weight=3, **{"from": "1", "to": "0"})
    graph.add_edge("1", "2", length=7, in_tree=True, weight=0.5)
    graph.add_node("1", distance=3, parent="0")
    write(graph, tmp_path / "answer")
    assert weights_of(load(tmp_path / "answer").graph) == {("0", "1"): 3, ("1", "2"): 0.5}
