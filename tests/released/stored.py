"""Parametrises tests over the samples of all releases."""

import json

import pytest

from tests.released.probes import SAMPLES


def found(pattern):
    paths = sorted(SAMPLES.glob(f"*/{pattern}"))
    assert paths, f"no release has {pattern}"
    return paths


def each_file(pattern):
    """A case for each such file, as `path`."""
    paths = found(pattern)
    return pytest.mark.parametrize("path", paths, ids=[str(p.relative_to(SAMPLES)) for p in paths])


def each_entry(name, arguments):
    """A case for each key and value in the JSON files of that name."""
    cases = [
        pytest.param(key, value, id=f"{path.parent.name}:{key}")
        for path in found(name)
        for key, value in json.loads(path.read_text("utf-8")).items()
    ]
    return pytest.mark.parametrize(arguments, cases)
