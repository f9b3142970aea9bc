"""The graphs of a study: families at each size, files, and a user's own."""

import os
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import attrs
import networkx as nx

from congest_actors import InputError
from congest_actors.errors import users_line
from congest_actors.graphs import FAMILIES, Loaded, clean, load
from congest_actors.graphs.families import spec_of_about
from congest_actors.graphs.text import FilePath, is_workbook
from congest_actors.model.argument_checks import require_whole
from congest_actors.model.graph import Graph

Source: TypeAlias = FilePath | Graph | Callable[[int, int], Graph]
Graphs: TypeAlias = FilePath | Sequence[FilePath] | Mapping[str, Source]
FOR_FILES = {"format": "a file", "columns": "a file", "sheet": "an Excel workbook"}
READING = ("weight", "directed", "fill", *FOR_FILES)
"""The options that say how to get a graph."""


@attrs.frozen(eq=False)
class Network:
    """One graph for each seed. `size` is for a `source` that is a function."""

    name: str
    family: str
    source: Source
    size: int = 0
    reading: Mapping[str, Any] = attrs.Factory(dict)

    @property
    def files(self) -> list[Path]:
        is_file = isinstance(self.source, str) and os.path.isfile(self.source)
        return [Path(str(self.source))] if is_file else []

    def load(self, seed: int) -> Loaded:
        if isinstance(self.source, str | os.PathLike):
            return load(self.source, seed=seed, **self.reading)
        try:
            graph = self.source if isinstance(self.source, nx.Graph) else self._built(seed)
            return clean(graph.copy() if graph is self.source else graph, **self.reading)
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from error

    def _built(self, seed: int) -> Graph:
        assert callable(self.source)
        try:
            return self.source(self.size, seed)
        except Exception as error:
            raise InputError(f"its function broke{users_line(error)}: {error!r}") from error


def networks(graphs: Graphs, sizes: Sequence[int], reading: Mapping[str, Any]) -> list[Network]:
    """Each gets those of the `reading` options that are for its kind."""
    sizes = [require_whole("a size", size, at_least=1) for size in sizes]
    found = [each for entry in _labelled(graphs) for each in _at_sizes(*entry, sizes)]
    if not found:
        raise InputError("a study needs at least one graph")
    sheets = _sheets(found, reading.get("sheet"))
    for place, network in enumerate(found):
        own = {**reading, "sheet": sheets.get(network)}
        taken = {k: v for k, v in own.items() if v is not None and _takes(network, k)}
        found[place] = attrs.evolve(network, reading=taken)
    for option in FOR_FILES.keys() & reading.keys():
        if not any(option in network.reading for network in found):
            raise InputError(f"--{option} is for {FOR_FILES[option]}, and no graph here is one")
    return _told_apart(found)


def _labelled(graphs: Graphs) -> Iterator[tuple[str | None, Source]]:
    is_one = isinstance(graphs, str | os.PathLike | nx.Graph) or callable(graphs)
    entries: Any = [graphs] if is_one or isinstance(graphs, Mapping) else graphs
    for entry in entries:
        for label, source in entry.items() if isinstance(entry, Mapping) else [(None, entry)]:
            if isinstance(source, str | os.PathLike):
                source = os.fspath(source)
            elif label is None or not (isinstance(source, nx.Graph) or callable(source)):
                raise InputError(
                    "a graph is a file or a family; or, as {label: ...}, a networkx graph"
                    " or a function of (n, seed)"
                )
            yield None if label is None else str(label), source


def _at_sizes(label: str | None, source: Source, sizes: list[int]) -> list[Network]:
    family = label or str(source)
    sources: list[Source]
    if callable(source):
        sources = [source] * len(sizes)
    elif not isinstance(source, str) or os.path.isfile(source):
        return [Network(family, label or Path(family).name, source)]
    elif source in FAMILIES:
        sources = [spec_of_about(source, size) for size in sizes]
    elif re.search(r"\.py:\w+$", source):
        raise InputError(f"{source}: give a family of your own to scenarios.study, as a function")
    elif (prefix := source.partition(":")[0]) not in FAMILIES:
        return [Network(family, label or Path(family).name, source)]
    elif re.search("[:x×]N", source):
        sources = [source.replace("N", str(size)) for size in sizes]
    else:
        return [Network(family, label or prefix, source)]
    if not sizes:
        raise InputError(f"the family {family} needs sizes, which are positive numbers of nodes")
    return [
        Network(f"{label}:{size}" if label else str(each), family, each, size * callable(each))
        for each, size in zip(sources, sizes, strict=True)
    ]


def _takes(network: Network, option: str) -> bool:
    if option in FOR_FILES:
        return bool(network.files)
    return option != "fill" or str(network.source).partition(":")[0] not in FAMILIES


def _sheets(found: list[Network], given: str | Sequence[str] | None) -> dict[Network, str]:
    names = [given] if isinstance(given, str) else [*(given or ())]
    books = [network for network in found if names and any(map(is_workbook, network.files))]
    if books and len(names) not in (1, len(books)):
        raise InputError("give --sheet once, or once for each workbook")
    return dict(zip(books, names * len(books), strict=False))


def _told_apart(found: list[Network]) -> list[Network]:
    """Files of one name, and sheets of one file, are not one family."""
    counts = Counter(network.family for network in found)
    return [
        attrs.evolve(each, family=f"{each.name} {each.reading.get('sheet', '')}".rstrip())
        if each.files and counts[each.family] > 1
        else each
        for each in found
    ]
