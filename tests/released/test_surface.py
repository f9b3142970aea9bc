"""Every name, argument and flag of the release is still there, and takes the old calls."""

import importlib
import importlib.util

import pytest

import congest_actors
from congest_actors import graphs
from tests.released.probes import congest, parameters, stored

POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
SHIPPED = ("congest_actors.protocols:", "congest_actors.scenarios:")


@pytest.mark.parametrize(("module", "names"), stored("names.json").items())
def test_names_are_at_their_old_paths(module, names):
    found = importlib.import_module(module)
    assert not [name for name in names if not hasattr(found, name)]
    assert set(names) <= set(getattr(found, "__all__", names))


@pytest.mark.parametrize(("path", "old"), stored("signatures.json").items())
def test_signatures_take_the_old_calls(path, old):
    new = parameters(path)
    now = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    for place, (name, kind, default) in enumerate(old):
        if kind.startswith("VAR_"):
            assert kind in [kind for _, kind, _ in new]
            continue
        assert name in now
        new_place, new_kind, new_default = now.pop(name)
        assert new_kind in (kind, "POSITIONAL_OR_KEYWORD"), name
        assert kind not in POSITIONAL or new_place == place, name
        assert default is None or new_default is not None, name
        # A shipped protocol may choose other constants, as long as its answers stay valid.
        if default is not None and not path.startswith(SHIPPED):
            assert new_default == default, name
    assert not [n for n, (_, kind, default) in now.items() if not default and "VAR_" not in kind]


@pytest.mark.parametrize(("command", "flags"), stored("flags.json").items())
def test_commands_know_their_old_flags(command, flags):
    # An unknown flag is refused before the help is shown.
    assert "Usage" in congest(f"{command} {' 1 '.join(flags)} 1 --help")


def test_the_version_is_printed():
    assert congest("--version")[0].isdigit()


def test_formats_families_and_scripts_remain():
    old = stored("choices.json")
    assert set(old["FORMATS"]) <= set(graphs.FORMATS)
    assert set(old["FAMILIES"]) <= set(graphs.FAMILIES)
    for script in old["scripts"]:
        assert importlib.util.find_spec(f"congest_actors.scenarios.scripts.{script}"), script


def test_errors_keep_their_bases():
    assert issubclass(congest_actors.InputError, ValueError)
    for name in ("BandwidthExceeded", "ChannelFull", "InvalidMessage", "Deadlock", "RoundLimit"):
        assert issubclass(getattr(congest_actors, name), congest_actors.ModelViolation)
