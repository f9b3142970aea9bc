"""Every name, argument and flag of each release is still there, and takes the old calls."""

import importlib

from congest_actors import graphs
from tests.released import probes
from tests.released.probes import congest, parameters
from tests.released.stored import each_entry

POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
SHIPPED = ("congest_actors.protocols:", "congest_actors.scenarios:")


@each_entry("names.json", "module, names")
def test_names_are_at_their_old_paths(module, names):
    found = importlib.import_module(module)
    assert not [name for name in names if not hasattr(found, name)]
    assert set(names) <= set(getattr(found, "__all__", names))


@each_entry("signatures.json", "path, old")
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


@each_entry("flags.json", "command, flags")
def test_commands_know_their_old_flags(command, flags):
    # An unknown flag is refused before the help is shown.
    assert "Usage" in congest(f"{command} {' 1 '.join(flags)} 1 --help")


def test_the_version_is_printed():
    assert congest("--version")[0].isdigit()


@each_entry("choices.json", "table, names")
def test_formats_and_families_remain(table, names):
    assert set(names) <= set(getattr(graphs, table))


@each_entry("families.json", "family, old")
def test_a_seed_gives_its_old_graph(family, old):
    assert probes.family(family) == old


@each_entry("scripts.json", "module, flags")
def test_scripts_and_recipes_run_by_their_old_names(module, flags):
    assert probes.is_script(module)
    assert set(flags) <= set(probes.script_flags(module))


@each_entry("bases.json", "error, bases")
def test_errors_keep_their_bases(error, bases):
    assert set(bases) <= set(probes.bases(error))
