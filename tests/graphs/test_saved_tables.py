"""However a table is saved, it is read right or refused, and never misread."""

import csv
import io
from random import Random

import networkx as nx
import pytest

from congest_actors.errors import InputError
from congest_actors.graphs import load, read_demands
from tests.graphs.samples import weights_of, workbook

TOWNS = ["Köln", "Bad Ems", "Ulm", "Hof, Saale", "Jena"]
ROADS = {(0, 1): 2.5, (1, 2): 40, (0, 2): 7, (2, 3): 1200, (3, 4): 3}
DEMANDS = [-4.5, 1200, -1200, 2, 2.5]
TITLES = [["Roads"], ["Survey of 2024"], ["Roads, north"], ["Printed", "2024-05-01"], []]


def resaved(rng, header, rows):
    """With titles, a margin, empty rows and a column of remarks that is partly or all empty."""
    share, at = rng.choice([0, 0.4]), rng.choice([2, len(header)])
    table = [header, *rows]
    if rng.random() < 0.6:
        remarks = ["remark", *("old" if rng.random() < share else None for _ in rows)]
        table = [[*row[:at], cell, *row[at:]] for row, cell in zip(table, remarks, strict=True)]
    table = [[None] * (margin := rng.choice([0, 0, 1])) + table[0], *table[1:]]
    table[1:] = [[None] * margin + row for row in table[1:]]
    table.insert(rng.randrange(len(table) + 1), [])
    table[:0] = rng.sample(TITLES, rng.randrange(3))
    if rng.random() < 0.15:
        return workbook(Table=table)

    separator, text = rng.choice(",;\t|"), io.StringIO()
    width = rng.choice([0, max(map(len, table))])
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(text, delimiter=separator, quoting=quoting)
    for row in table:
        cells = [*row, *[None] * (width - len(row))]
        mark = "," if separator == ";" else "."
        writer.writerow(str(c).replace(".", mark) if type(c) is float else c for c in cells)
    return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


def edge_table(rng, names):
    ends = rng.choice([["from", "to"], ["town1", "town2"], ["here", "there"]])
    rows = [[names[a], names[b], weight] for (a, b), weight in ROADS.items()]
    expected = {tuple(sorted(map(str, row[:2]))): row[2] for row in rows}
    return [*ends, "length"], rows, expected, lambda path: weights_of(load(path).graph)


def demands_table(rng, names):
    expected = dict(zip(names, DEMANDS, strict=True))
    header = [rng.choice(["node", "town"]), "demand"]
    rows = list(map(list, expected.items()))
    return header, rows, expected, lambda path: read_demands(path, nx.empty_graph(names))


@pytest.mark.parametrize("table", [edge_table, demands_table])
def test_saved_in_other_ways(saved, table):
    count, refusals = 300, []
    for rng in map(Random, range(count)):
        header, rows, expected, read = table(rng, rng.choice([TOWNS, [1, 2, 3, 4, 5]]))
        content = resaved(rng, header, rows)
        try:
            assert read(saved(content)) == expected, content
        except InputError as error:
            refusals.append((content, str(error)))
    assert len(refusals) <= count * 0.02, refusals
