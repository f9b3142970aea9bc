"""Loading a user's node program, and its check, from `FILE.py:FUNCTION`."""

import sys
import traceback
from collections.abc import Callable, Coroutine
from importlib.machinery import SourceFileLoader
from importlib.util import module_from_spec, spec_from_loader
from inspect import iscoroutinefunction, isfunction
from pathlib import Path
from types import ModuleType
from typing import Any

import attrs

from congest_actors import InputError, Node
from congest_actors.hosting.checks import name_of
from congest_actors.model.node import Program

MODULE_NAME = "congest_user_protocol"


def split_spec(spec: str, role: str = "program") -> tuple[Path, str]:
    path, _, function = spec.rpartition(":")
    if not (path and function.isidentifier()):
        raise InputError(f"name the {role} as FILE.py:FUNCTION, not {spec!r}")
    return Path(path), function


def files_of(**specs: str | None) -> list[Path]:
    """The keywords are their roles."""
    return [split_spec(spec, role)[0] for role, spec in specs.items() if spec is not None]


def load_program(spec: str) -> Program[Any]:
    path, function = split_spec(spec)
    return _function(_load(path, MODULE_NAME), function, iscoroutinefunction)


@attrs.frozen
class FileProgram:
    """A program that is pickled as its `spec`, so that each MPI rank reads its own copy.

    The ranks compare their `source`.
    """

    spec: str
    source: bytes = attrs.field(repr=False)
    program: Program[Any] = attrs.field(eq=False)

    @classmethod
    def load(cls, spec: str) -> "FileProgram":
        program = load_program(spec)
        return cls(spec, split_spec(spec)[0].read_bytes(), program)

    @property
    def __name__(self) -> str:
        return name_of(self.program)

    def __call__(self, node: Node) -> Coroutine[Any, Any, Any]:
        return self.program(node)

    def __reduce__(self) -> tuple[Any, ...]:
        return FileProgram.load, (self.spec,)


def load_check(spec: str, role: str = "check") -> Callable[..., Any]:
    """Call this after `load_program`. Their file is run once, so both see the same classes."""
    path, function = split_spec(spec, role)
    module = sys.modules[MODULE_NAME]
    if not (path.is_file() and path.samefile(str(module.__file__))):
        module = _load(path, f"congest_user_{role}")
    return _function(module, function, lambda f: isfunction(f) and not iscoroutinefunction(f))


def _load(path: Path, name: str) -> ModuleType:
    if not path.is_file():
        raise InputError(f"cannot read {path}: there is no such file")
    loader = SourceFileLoader(name, str(path))
    spec = spec_from_loader(name, loader)
    assert spec
    # Registered, so that its records can be pickled; and it imports its siblings, as a script does.
    module = sys.modules[name] = module_from_spec(spec)
    sys.path.insert(0, str(path.resolve().parent))
    try:
        # Cached bytecode would pass for a file that was replaced within the second.
        exec(loader.source_to_code(path.read_bytes(), str(path)), vars(module))
    except (Exception, SystemExit) as error:
        lines = [
            f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == str(path)
        ]
        where = f"{path}, line {lines[-1]}" if lines else path
        raise InputError(f"cannot load {where}: {type(error).__name__}: {error}") from None
    # A check in another file may import this one, and must not get a second copy of its classes.
    if path.stem not in sys.stdlib_module_names and (
        getattr(sys.modules.get(path.stem), "__name__", name) == name
    ):
        sys.modules[path.stem] = module
    return module


def _function(module: ModuleType, name: str, suits: Callable[[Any], bool]) -> Callable[..., Any]:
    function: Callable[..., Any] | None = getattr(module, name, None)
    if function is None or not callable(function):
        present = ", ".join(key for key, value in vars(module).items() if suits(value)) or "none"
        raise InputError(f"{module.__file__} has no function {name!r}; it has: {present}")
    return function
