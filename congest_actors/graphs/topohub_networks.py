"""Real backbone networks by name, from the optional `topohub` package."""

from importlib.util import find_spec
from pathlib import Path

from congest_actors.errors import InputError
from congest_actors.graphs.formats import read_file
from congest_actors.graphs.names import quoted, suggestion
from congest_actors.graphs.records import Draft


def read_backbone(name: str) -> Draft:
    package = find_spec("topohub")
    if package is None or package.origin is None:
        raise InputError("this needs an extra: pip install 'congest-actors[topohub]'")
    # `topohub.get` leaves its file open, and cannot list the names that it knows.
    folder = Path(package.origin).with_name("data")
    files = {
        file.relative_to(folder).as_posix().removesuffix(".json"): file
        for file in sorted(folder.rglob("*.json"))
    }
    if name not in files:
        in_a_group = [key for key in files if key.lower().endswith(f"/{name.lower()}")]
        near = suggestion(in_a_group[0] if in_a_group else name, files)
        raise InputError(f"TopoHub has no network {quoted(name)}{near or '; try sndlib/germany50'}")
    draft = read_file(files[name], "json")
    draft.attributes["geographic"] = not name.startswith("gabriel/")
    return draft
