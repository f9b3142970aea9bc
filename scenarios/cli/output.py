"""Where a command's words and files go."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import IO, Any

from rich.console import Console

from congest_actors import InputError
from congest_actors.graphs import Note, plain_text
from congest_actors.output.files import atomic_write, require_writable

PathName = str | os.PathLike[str]


def in_one_voice(arguments: Sequence[str], command: Callable[[], None]) -> None:
    """With `--engine mpi`, only rank 0 runs the command. The others help, and are mute for good.

    This looks at the raw arguments because parsing them may already print.
    """
    if "--engine=mpi" not in arguments and ("--engine", "mpi") not in pairwise(arguments):
        command()
        return
    from congest_actors import on_rank_zero
    from congest_actors.engines.mpi import WORLD

    if WORLD.rank:
        sys.stdout = sys.stderr = Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115
    on_rank_zero(command)


def console(*, stderr: bool = False) -> Console:
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False)


def say(kind: str, text: object) -> None:
    """One line on standard error."""
    print(f"{kind}: {plain_text(str(text))}", file=sys.stderr)


def say_notes(notes: Iterable[Note]) -> None:
    for note in notes:
        say("note", note.text)


def refuse_overwriting(
    inputs: Iterable[PathName | None], outputs: Iterable[PathName | None]
) -> None:
    """Fail before a long run if an output cannot be written or would destroy data."""
    taken = {Path(os.path.realpath(path)) for path in inputs if path}
    for path in outputs:
        if path is None or path == "-":
            continue
        if path == Path("-"):
            raise InputError("only --json can be -; give the other outputs a file name")
        target = Path(os.path.realpath(path))
        if target in taken:
            raise InputError(f"cannot write {path}: this command uses that file for something else")
        require_writable(path)
        taken.add(target)


@contextmanager
def _destination(path: PathName) -> Iterator[IO[str]]:
    if path == "-":
        yield sys.stdout
    else:
        with atomic_write(path) as file:
            yield file


def write_text(path: PathName, text: str) -> None:
    with _destination(path) as file:
        file.write(text)


def write_json(path: PathName, document: dict[str, Any]) -> None:
    write_text(path, json.dumps(document, allow_nan=False) + "\n")
