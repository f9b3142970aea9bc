"""The algorithms of a study: the shipped ones by name, and a user's own with their checks."""

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from inspect import Parameter, signature
from pathlib import Path
from threading import Lock
from typing import Any, TypeAlias

import attrs

from congest_actors import InputError
from congest_actors.graphs.names import listed
from congest_actors.hosting.checks import name_of, require_check
from congest_actors.scenarios.problems.clustering import cluster
from congest_actors.scenarios.problems.decomposition import ldd
from congest_actors.scenarios.problems.distance_labels import labels
from congest_actors.scenarios.problems.partwise import shortcuts
from congest_actors.scenarios.problems.shortest_paths import bellman_ford, gather, sssp
from congest_actors.scenarios.problems.spanning_trees import forest, mst
from congest_actors.scenarios.problems.transshipment import flow
from congest_actors.scenarios.reports.report import Report
from congest_actors.scenarios.running import own_files
from congest_actors.scenarios.studies.fingerprints import imports_beside

Function: TypeAlias = Callable[..., Any]
Code: TypeAlias = str | Function
"""A function, or `FILE.py:FUNCTION`."""
Algorithms: TypeAlias = Code | Sequence[Code] | Mapping[str, Code]
ForEach: TypeAlias = Code | Mapping[str, Code] | None
"""One for all algorithms, or one for each label."""

CERTIFIED: dict[str, dict[str, Any]] = {
    "certified": {},
    "certified-no-skeleton": {"method": "shortcuts"},
    "elimination-alone": {"method": "elimination", "plain_relaxation": False},
    "skeleton-alone": {"method": "skeleton", "plain_relaxation": False},
    "shortcuts-alone": {"method": "shortcuts", "plain_relaxation": False},
}
"""The forms of `sssp --epsilon`."""
ALGORITHMS: dict[str, Callable[..., Report]] = {
    "sssp": partial(sssp, baseline=False),
    **{name: partial(sssp, baseline=False, **ways) for name, ways in CERTIFIED.items()},
    "gather": gather,
    "bellman-ford": bellman_ford,
    "labels": labels,
    "bounded-labels": labels,
    "flow": flow,
    "certified-flow": flow,
    "shortcuts": partial(shortcuts, baseline=False),
    "cluster": cluster,
    "ldd": ldd,
    "forest": forest,
    "mst": mst,
}
SETTINGS = {"beta": 1 / 8, "trials": None, "preset": "default", "epsilon": 0.1, "stretch": 3}
"""Those of shipped algorithms, with their defaults."""
SETTINGS_OF = {
    **dict.fromkeys(["sssp", "labels", "flow"], ("beta", "trials", "preset")),
    **dict.fromkeys(["ldd", "forest"], ("beta", "preset")),
    **dict.fromkeys([*CERTIFIED, "certified-flow"], ("epsilon",)),
    "bounded-labels": ("stretch",),
}
_LOADING = Lock()


@attrs.frozen(eq=False)
class Algorithm:
    """`program` may also be one of the `ALGORITHMS`."""

    label: str
    program: Code
    check: Code | None = None
    measure: Code | None = None

    @property
    def is_shipped(self) -> bool:
        return isinstance(self.program, str) and self.program in ALGORITHMS

    @property
    def settings(self) -> tuple[str, ...]:
        return SETTINGS_OF.get(str(self.program), ())

    def scripts(self, *roles: str) -> list[Path]:
        """The files that hold its "program", "check" or "measure"."""
        specs = {role: getattr(self, role) for role in roles}
        if self.is_shipped:
            specs.pop("program", None)
        return own_files.files_of(**{k: v for k, v in specs.items() if isinstance(v, str)})

    def load(self) -> tuple[Function, Function | None, Function | None]:
        """The scenario or program, the check and the measure. Files are read anew each time."""
        program, check, measure = self.program, self.check, self.measure
        with _fresh_modules(self.scripts("program", "check", "measure")):
            if isinstance(program, str):
                program = ALGORITHMS.get(program) or own_files.load_program(program)
            if isinstance(check, str):
                check = own_files.load_check(check)
            if isinstance(measure, str):
                measure = own_files.load_check(measure, "measure")
        return program, check, measure

    def keywords_among(self, names: Sequence[str]) -> list[str]:
        """Those that it takes. Code that cannot be used is refused here, before any run."""
        program, check, _ = self.load()
        if self.is_shipped:
            return [name for name in names if name in self.settings]
        if check:
            require_check(check)
        after_node = [*signature(program).parameters.values()][1:]
        if any(parameter.kind is Parameter.VAR_KEYWORD for parameter in after_node):
            return [*names]
        return [name for name in names if name in {parameter.name for parameter in after_node}]


def algorithms_from(given: Algorithms, check: ForEach, measure: ForEach) -> list[Algorithm]:
    programs: dict[str, Code] = {}
    for label, program in _labelled(given):
        if not (isinstance(program, str) or callable(program)):
            raise InputError(f"an algorithm is a name or a program, not a {type(program).__name__}")
        if isinstance(program, str) and program not in ALGORITHMS and ":" not in program:
            choices = f"{', '.join(ALGORITHMS)}, or give FILE.py:FUNCTION"
            raise InputError(f"unknown algorithm {program!r}; choose from {choices}")
        if programs.setdefault(label, program) != program:
            raise InputError(f"two algorithms are called {label}; give them as {{label: program}}")
    if not programs:
        raise InputError("a study needs at least one algorithm")
    own = [label for label, code in programs.items() if not Algorithm(label, code).is_shipped]
    if check and not own:
        raise InputError("check and stop-when-silent are for an algorithm FILE.py:FUNCTION")
    checks, measures = _by_label("check", check, own), _by_label("measure", measure, [*programs])
    return [
        Algorithm(label, program, checks.get(label), measures.get(label))
        for label, program in programs.items()
    ]


def _labelled(given: Algorithms) -> Iterator[tuple[str, Code]]:
    is_one = isinstance(given, str | Mapping) or callable(given)
    entries: Any = [given] if is_one else given
    for entry in entries:
        if isinstance(entry, Mapping):
            yield from ((str(label), program) for label, program in entry.items())
        else:
            yield entry if isinstance(entry, str) else name_of(entry), entry


def _by_label(role: str, given: ForEach, known: list[str]) -> dict[str, Code]:
    found = given if isinstance(given, Mapping) else dict.fromkeys(known if given else (), given)
    for label, code in found.items():
        if str(label) not in known:
            raise InputError(f"there is a {role} for {label!r}, which is none of {listed(known)}")
        if not (isinstance(code, str | None) or callable(code)):
            raise InputError(f"a {role} is a function of (graph, outputs), not {code!r}")
    return {str(label): code for label, code in found.items() if code}


@contextmanager
def _fresh_modules(scripts: list[Path]) -> Iterator[None]:
    """The scripts get today's copies of the modules beside them, and the caller keeps its own."""
    names = {name for script in scripts for name in imports_beside(script)}
    with _LOADING:
        earlier = {name: sys.modules.pop(name) for name in names if name in sys.modules}
        if scripts:  # A check must not be taken from the file that an earlier run loaded.
            sys.modules[own_files.MODULE_NAME] = own_files
        try:
            yield
        finally:
            sys.modules.update(earlier)
            sys.path[:] = dict.fromkeys(sys.path)  # Each loading adds the script's folder.
