"""One file from the page's parts: its markup, style, and compressed scripts and recording."""

import gzip
from base64 import b64encode
from functools import cache
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

FOLDER = files("congest_actors.replay") / "page"
LAST_SCRIPT = "main.js"


class Page(str):
    """HTML text, which a notebook shows as a page."""

    def _repr_html_(self) -> str:
        return in_frame(self)

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        """Or the notebook would keep all of it a second time, as plain text."""
        printer.text(f"<a replay of {len(self):,} characters>")


def in_frame(page: str) -> str:
    """The frame keeps the page's style, keys and scripts apart from the notebook's."""
    return (
        f'<iframe title="Replay" srcdoc="{escape(page)}" sandbox="allow-scripts allow-downloads" '
        'style="width: 100%; height: 800px; border: 1px solid #dfe3ea"></iframe>'
    )


def page_around(recording: str) -> Page:
    parts = {"style": _read("page.css"), "script": _script(), "recording": _packed(recording)}
    return Page(Template(_read("page.html")).substitute(parts))


@cache
def _script() -> str:
    """The scripts become one module. All but the last only define things, so any order will do."""
    scripts = {entry.name for entry in FOLDER.iterdir() if entry.name.endswith(".js")}
    return _packed("\n".join(map(_read, [*sorted(scripts - {LAST_SCRIPT}), LAST_SCRIPT])))


def _packed(text: str) -> str:
    """In base 64, no text from a graph or a program can be taken for markup."""
    return b64encode(gzip.compress(text.encode(), compresslevel=6, mtime=0)).decode()


def _read(name: str) -> str:
    return FOLDER.joinpath(name).read_text(encoding="utf-8")
