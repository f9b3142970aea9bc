"""Errors that say where: each layer adds what it knows, the line or the file."""

from collections.abc import Iterator
from contextlib import contextmanager
from traceback import clear_frames

from congest_actors.errors import InputError
from congest_actors.graphs.names import plain_text


def fault(line: int | None, problem: object) -> InputError:
    return InputError(f"line {line}: {problem}" if line else str(problem))


def unsupported(kind: str) -> InputError:
    return InputError(
        f"this is {kind}, which is not supported; save the network as a CSV edge list or GraphML"
    )


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` in front of any `InputError` that the block raises, or of a lack of memory."""
    try:
        yield
    except InputError as error:
        raise InputError(plain_text(f"{place}: {error}")) from None
    except MemoryError as error:
        clear_frames(error.__traceback__)  # They hold what has been read so far.
        raise InputError(plain_text(f"{place}: there is not enough memory for it")) from None
