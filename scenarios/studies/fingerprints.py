"""Digests of all that a row depends on, so that an edit is noticed.

A false alarm only costs a run, and a missed edit puts a wrong number in a paper. So these digests
take in more than those by which MPI ranks compare programs: globals, classes and mutable values.
"""

import ast
import sys
from base64 import b32encode
from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import suppress
from hashlib import file_digest
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import networkx as nx

from congest_actors import InputError
from congest_actors.engines.fingerprints import globals_read, instructions, of_data
from congest_actors.errors import is_ours

MEANINGFUL_DUNDERS = ("__init__", "__call__", "__match_args__")
"""Python and libraries add others to a class as it is used."""


def fingerprint(*values: object) -> str:
    """It begins with a letter, so that no spreadsheet takes it for a number."""
    return "x" + b32encode(_Reader().digest(values)).decode().lower()[:11]


def of_files(paths: Iterable[Path]) -> dict[Path, bytes]:
    digests = {}
    for path in paths:
        try:
            with path.open("rb") as file:
                digests[path] = file_digest(file, "blake2b").digest()
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from None
    return digests


def imports_beside(script: Path) -> dict[str, Path]:
    """The modules in its folder that a script imports, directly or not, by name."""
    folder, waiting = script.resolve().parent, [("", script)]
    found: dict[str, Path] = {}
    while waiting:
        for name in _imported(*waiting.pop()):
            stem = folder.joinpath(*name.split("."))
            for path in stem / "__init__.py", stem.with_name(f"{stem.name}.py"):
                if name not in found and path.is_file() and not is_ours(str(path)):
                    found[name] = path
                    waiting.append((name, path))
    return found


def _imported(module: str, path: Path) -> Iterator[str]:
    """The names that may be modules, each after its packages."""
    try:
        statements = ast.walk(ast.parse(path.read_bytes()))
    except (OSError, SyntaxError, ValueError):  # Loading the file will say so.
        return
    home = [*module.split("."), *["__init__"] * (path.name == "__init__.py")]
    for statement in statements:
        if isinstance(statement, ast.Import | ast.ImportFrom):
            start = []
            if isinstance(statement, ast.ImportFrom):
                start = [*home[: -statement.level], *filter(None, [statement.module])]
            for alias in statement.names:
                parts = ".".join([*start, alias.name]).split(".")
                yield from (".".join(parts[: end + 1]) for end in range(len(parts)))


class _Reader:
    """Follows a value into the user's own code. Of a library's, only the names count."""

    def __init__(self) -> None:
        self._known: dict[int, tuple[object, bytes]] = {}
        """By id. Holding on to the value keeps its id from being used again."""

    def digest(self, value: Any) -> bytes:
        if isinstance(value, int | float | str | bytes | range | CodeType | None):
            return of_data(value)
        if id(value) not in self._known:
            self._known[id(value)] = value, b"cycle"
            try:
                parts = [*map(self.digest, _contents(value))]
            except RecursionError:
                parts = []
            ordered = sorted(parts) if isinstance(value, Set) else parts
            self._known[id(value)] = value, of_data((type(value).__name__, *ordered))
        return self._known[id(value)][1]


def _contents(value: Any) -> Iterable[object]:
    match value:
        case tuple() | list() | Set():
            return value
        case Mapping():
            return value.items()
        case nx.Graph():  # Its attributes hold caches too.
            return value.graph, value.nodes.items(), [*value.adjacency()]
        case FunctionType():
            return _function_contents(value)
        case property():
            return [value.fget]
        case ModuleType() | type():
            return _members(value)
    with suppress(Exception):  # What cannot be pickled has only its type.
        if hasattr(type(value), "__get__") and hasattr(value, "__wrapped__"):
            return [value.__wrapped__]
        state = value.__reduce_ex__(4)
        return [[*part] if isinstance(part, Iterator) else part for part in state]
    return ()


def _function_contents(function: FunctionType) -> Iterator[object]:
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # The variable has no value yet.
            yield cell.cell_contents
    if _is_library(function.__globals__.get("__name__")):
        yield function.__qualname__
        return
    yield from (function.__code__, function.__defaults__, function.__kwdefaults__)
    yield from map(function.__globals__.get, globals_read(instructions(function.__code__)))


def _members(owner: ModuleType | type) -> Iterator[object]:
    yield owner.__name__
    if not _is_library(owner.__module__ if isinstance(owner, type) else owner.__name__):
        yield from getattr(owner, "__bases__", ())
        for name, member in [*vars(owner).items()]:
            if not (name.startswith("_") and name.endswith("_")) or name in MEANINGFUL_DUNDERS:
                yield name, member


def _is_library(module: object) -> bool:
    name = str(module)
    file = str(getattr(sys.modules.get(name), "__file__", ""))
    is_installed = not {"site-packages", "dist-packages"}.isdisjoint(Path(file).parts)
    return name != "__main__" and (
        name.partition(".")[0] in sys.stdlib_module_names or is_installed or is_ours(file)
    )
