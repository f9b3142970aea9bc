"""The runs of a study: which there are, and what tells one from another."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any

import attrs

from congest_actors import Faults, InputError
from congest_actors.model.argument_checks import is_whole, require_whole
from congest_actors.protocols import Settings
from congest_actors.protocols.beyond.bounded_labels import checked_stretch
from congest_actors.protocols.beyond.flow.precision import checked_epsilon
from congest_actors.scenarios.studies.algorithms import (
    SETTINGS,
    Algorithm,
    Algorithms,
    ForEach,
    algorithms_from,
)
from congest_actors.scenarios.studies.columns import COLUMNS, FAULT_COLUMNS, SETTING_COLUMNS, Row
from congest_actors.scenarios.studies.fingerprints import fingerprint, imports_beside, of_files
from congest_actors.scenarios.studies.networks import READING, Graphs, Network, networks
from congest_actors.scenarios.studies.settings import (
    FOR_ALL,
    FOR_OWN,
    FaultTexts,
    as_value,
    as_words,
    flattened,
)

Params = Mapping[str, Iterable[Any]]
AFTER_THE_NAME = ("model", "stop_when_silent", "check")
"""In the column `algorithm`, these follow a name as they do on the command line."""


@attrs.frozen(kw_only=True, eq=False)
class Case:
    """One run.

    keywords: for the program, or the settings of a shipped algorithm.
    options: for the run.
    files: the digests of those that it reads.
    fingerprint: CODE.REST-MEASURE, where the code is the program and its check.
    """

    network: Network
    algorithm: Algorithm
    keywords: Mapping[str, Any]
    seed: int
    options: Mapping[str, Any]
    files: Mapping[Path, bytes]
    fingerprint: str

    @property
    def graph(self) -> str:
        return self.network.name

    def as_row(self) -> Row:
        """The columns that are known before the run."""
        algorithm = self.algorithm
        settings = {**self.network.reading, **flattened(self.options), **self.keywords}
        settings.pop("engine", None)
        shown = {
            name: as_value(value)
            for name, value in settings.items()
            if name in (*SETTING_COLUMNS, *FAULT_COLUMNS, *self.keywords)
        }
        if isinstance(algorithm.check, str):
            settings["check"] = algorithm.check
        name = algorithm.label
        for key in AFTER_THE_NAME if name == algorithm.program else ():
            if value := settings.pop(key, None):
                name += f" --{key.replace('_', '-')}" + ("" if value is True else f" {value}")
        others = {k: v for k, v in settings.items() if k not in SETTING_COLUMNS}
        return shown | {
            "graph": self.graph,
            "algorithm": name,
            "seed": self.seed,
            "options": as_words(others) or None,
            "family": self.network.family,
        }


def cases(
    graphs: Graphs,
    algorithms: Algorithms,
    sizes: Sequence[int] = (),
    seeds: int | Iterable[int] = 1,
    params: Params | None = None,
    check: ForEach = None,
    measure: ForEach = None,
    **options: Any,
) -> list[Case]:
    """Every combination. The arguments are those of `study`."""
    known = {*FOR_ALL, *FOR_OWN, *READING, *SETTINGS, "seed", "engine"}
    if unknown := sorted(options.keys() - known):
        raise TypeError(f"study got an unexpected keyword argument {unknown[0]!r}")
    if not isinstance(faults := options.get("faults"), Faults | FaultTexts | None):
        raise InputError(f"faults must be a Faults, not a {type(faults).__name__}")
    chosen = algorithms_from(algorithms, check, measure)
    if all(algorithm.is_shipped for algorithm in chosen) and (own := _changed(options, FOR_OWN)):
        names = " and ".join(own).replace("_", "-")
        raise InputError(f"options such as {names} are for an algorithm FILE.py:FUNCTION")
    variants = [*_variants(chosen, params or {}, options)]
    all_seeds = _seeds(seeds, options.get("seed", 0))
    found = []
    for network in networks(graphs, sizes, _changed(options, dict.fromkeys(READING))):
        files = of_files(network.files)
        of_network = fingerprint(network.source, *files.values())
        for variant, seed in product(variants, all_seeds):
            found.append(variant.on(network, seed, files, of_network))
    return found


@attrs.frozen
class _Variant:
    """An algorithm with one value for each of its keywords. Its digests are taken only once."""

    algorithm: Algorithm
    keywords: Mapping[str, Any]
    options: Mapping[str, Any]
    files: Mapping[Path, bytes]
    of_code: str
    of_values: str
    of_measure: str

    def on(self, network: Network, seed: int, files: Mapping[Path, bytes], digest: str) -> Case:
        return Case(
            network=network,
            algorithm=self.algorithm,
            keywords=self.keywords,
            seed=seed,
            options=self.options,
            files={**files, **self.files},
            fingerprint=f"{self.of_code}.{fingerprint(digest, self.of_values)}{self.of_measure}",
        )


def _variants(chosen: list[Algorithm], params: Params, given: Row) -> Iterator[_Variant]:
    values = {name: values_of(name, each) for name, each in params.items()}
    reserved = {
        *COLUMNS,
        *attrs.fields_dict(FaultTexts),
        *FOR_ALL,
        *FOR_OWN,
        *READING,
        "check",
        "engine",
    }
    if taken := sorted(values.keys() & reserved - SETTINGS.keys()):
        raise InputError(f"a parameter cannot be called {taken[0]}, which is a column or an option")
    settings = {name: values_of(name, given.get(name, usual)) for name, usual in SETTINGS.items()}
    takers = {algorithm: algorithm.keywords_among([*values]) for algorithm in chosen}
    if idle := sorted(values.keys() - {name for names in takers.values() for name in names}):
        raise InputError(f"none of the algorithms takes the parameter {idle[0]}")
    for algorithm, names in takers.items():
        ranges = {name: settings[name] for name in algorithm.settings}
        ranges |= {name: values[name] for name in names}
        options = _changed(given, FOR_ALL if algorithm.is_shipped else FOR_ALL | FOR_OWN)
        run_files = _with_imports(algorithm.scripts("program", "check"))
        measure_files = _with_imports(algorithm.scripts("measure"))
        functions = [value for value in options.values() if callable(value)]
        of_code = fingerprint(algorithm.program, algorithm.check, *run_files.values())
        of_measure = f"-{fingerprint(algorithm.measure, *measure_files.values())}"
        for combination in product(*ranges.values()):
            keywords = dict(zip(ranges, combination, strict=True))
            keywords = _checked(algorithm, keywords) if algorithm.is_shipped else keywords
            yield _Variant(
                algorithm,
                keywords,
                options | {"engine": given.get("engine", "direct")},
                run_files | measure_files,
                of_code,
                fingerprint(functions, sorted(keywords.items())),
                of_measure if algorithm.measure else "",
            )


def _checked(algorithm: Algorithm, settings: Row) -> Row:
    Settings(**{k: v for k, v in settings.items() if k in attrs.fields_dict(Settings)})
    if "stretch" in settings:
        return {"stretch": checked_stretch(settings["stretch"])}
    if "epsilon" in settings:
        checked = checked_epsilon if algorithm.program == "certified-flow" else float
        return {"epsilon": checked(settings["epsilon"])}
    return {name: as_value(value) for name, value in settings.items()}


def _with_imports(scripts: list[Path]) -> dict[Path, bytes]:
    return of_files(path for each in scripts for path in (each, *imports_beside(each).values()))


def _changed(options: Row, defaults: Mapping[str, Any]) -> Row:
    return {
        name: value
        for name, usual in defaults.items()
        if (value := options.get(name)) is not None and value is not False and value != usual
    }


def values_of(name: str, given: Any) -> list[Any]:
    """One value or several, and NumPy's numbers as Python's, which can travel in messages."""
    several = isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping)
    if not (values := [*given] if several else [given]):
        raise InputError(f"{name} needs at least one value")
    return [each.item() if getattr(each, "shape", None) == () else each for each in values]


def _seeds(seeds: int | Iterable[int], first: int) -> list[int]:
    if not isinstance(seeds, Iterable):
        count = require_whole("seeds", seeds, at_least=1)
        seeds = range(first, first + count) if is_whole(first) else [first]
    if not all(map(is_whole, values := values_of("seeds", seeds))):
        raise InputError("the seeds of a study must be whole numbers")
    return values
