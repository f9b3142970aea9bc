"""One file from the page's parts: its markup, style, scripts and a compressed recording."""

import gzip
from base64 import b64encode
from importlib.resources import files
from string import Template

SCRIPTS = (
    "text.js",
    "colours.js",
    "network.js",
    "recording.js",
    "layout.js",
    "scene.js",
    "lenses.js",
    "story.js",
    "camera.js",
    "pen.js",
    "stage.js",
    "caption.js",
    "player.js",
    "timeline.js",
    "summary.js",
    "inspector.js",
    "replay.js",
    "controls.js",
    "main.js",
)
"""They become one module, in this order, so each sees the names of the others."""


def page_around(recording: str) -> str:
    """In base 64, no text from a graph or a program can be taken for markup."""
    packed = gzip.compress(recording.encode(), compresslevel=6, mtime=0)
    return Template(_read("page.html")).substitute(
        style=_read("page.css"),
        script="\n".join(map(_read, SCRIPTS)),
        recording=b64encode(packed).decode(),
    )


def _read(name: str) -> str:
    return files("congest_actors.replay").joinpath(name).read_text(encoding="utf-8")
