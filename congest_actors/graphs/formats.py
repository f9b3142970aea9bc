"""Which reader a file needs. Content decides, since extensions mislead."""

from congest_actors.graphs.dimacs import read_dimacs
from congest_actors.graphs.records import Draft
from congest_actors.graphs.text import FilePath, read_text

FORMATS = ("dimacs",)


def read_file(path: FilePath, format: str | None) -> Draft:
    text, notes = read_text(path)
    draft = read_dimacs(text)
    draft.notes[:0] = notes
    return draft
