"""The public names. Each is imported when it is first used, so that commands start quickly."""

from .families import FAMILIES as FAMILIES
from .formats import FORMATS as FORMATS
from .loader import Loaded as Loaded, Note as Note, load as load
from .names import csv_cell as csv_cell, find_node as find_node, plain_text as plain_text
from .policy import clean as clean
from .side_files import (
    read_demands as read_demands,
    read_pairs as read_pairs,
    read_partition as read_partition,
)
