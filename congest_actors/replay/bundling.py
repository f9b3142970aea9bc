"""One file from the page's parts: its markup, style, scripts and a compressed recording."""

import gzip
from base64 import b64encode
from importlib.resources import files
from string import Template

FOLDER = files("congest_actors.replay") / "page"
LAST_SCRIPT = "main.js"


def page_around(recording: str) -> str:
    """In base 64, no text from a graph or a program can be taken for markup."""
    packed = gzip.compress(recording.encode(), compresslevel=6, mtime=0)
    # The scripts become one module. All but the last only define things, so any order will do.
    scripts = {entry.name for entry in FOLDER.iterdir() if entry.name.endswith(".js")}
    return Template(_read("page.html")).substitute(
        style=_read("page.css"),
        script="\n".join(map(_read, [*sorted(scripts - {LAST_SCRIPT}), LAST_SCRIPT])),
        recording=b64encode(packed).decode(),
    )


def _read(name: str) -> str:
    return FOLDER.joinpath(name).read_text(encoding="utf-8")
