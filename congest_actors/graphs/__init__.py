"""Networks from files, seeded families and networkx, all under one policy."""

from congest_actors.graphs.families import FAMILIES
from congest_actors.graphs.formats import FORMATS
from congest_actors.graphs.loader import load
from congest_actors.graphs.names import csv_cell, find_node, plain_text
from congest_actors.graphs.policy import clean
from congest_actors.graphs.side_files import read_demands, read_pairs, read_partition
from congest_actors.model.graph import Loaded, Note

__all__ = [
    "FAMILIES",
    "FORMATS",
    "Loaded",
    "Note",
    "clean",
    "csv_cell",
    "find_node",
    "load",
    "plain_text",
    "read_demands",
    "read_pairs",
    "read_partition",
]
