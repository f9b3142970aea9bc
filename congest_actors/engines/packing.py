"""Values and errors as bytes, for their way from one process to another."""

import pickle
import traceback
from contextlib import suppress
from typing import Any, cast

import attrs

from congest_actors.engines.event_loop import CANCELLED
from congest_actors.errors import InputError


def pack(value: object) -> bytes:
    try:
        return pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
    except Exception as error:
        raise InputError(
            f"the mpi engine must pickle what goes from one rank to another, but: {error}."
            " Use plain data, and define records and functions at the top level of a module"
        ) from None


class RemoteTraceback(Exception):
    """The cause of an error from another rank: the text of its traceback there."""


def traceback_text(error: BaseException) -> str:
    """The traceback, as the process in which the error arose would print it."""
    if isinstance(error.__cause__, RemoteTraceback):
        return str(error.__cause__)
    return "".join(traceback.format_exception(error))


def pack_error(error: BaseException) -> tuple[BaseException, bytes]:
    """The error and its bytes. A RuntimeError stands in for one that cannot be copied."""
    text = traceback_text(error)
    # A cancellation means nothing outside its own event loop.
    for form in () if isinstance(error, CANCELLED) else (error, _WithoutInit(error)):
        with suppress(Exception):
            packed = pack((form, text))
            if str(unpack_error(packed)) == str(error):
                return error, packed
    stand_in = RuntimeError(traceback.format_exception_only(error)[0].strip())
    stand_in.__notes__ = list(map(str, getattr(error, "__notes__", ())))
    stand_in.__cause__ = RemoteTraceback(text)
    return stand_in, pack((stand_in, text))


def unpack_error(packed: bytes) -> BaseException:
    error, text = cast(tuple[BaseException, str], pickle.loads(packed))
    error.__cause__ = RemoteTraceback(text)
    return error


@attrs.frozen
class _WithoutInit:
    """Unpickling calls an exception's class with its `args`, which not every `__init__` takes."""

    error: BaseException

    def __reduce__(self) -> tuple[Any, ...]:
        return _bare, (type(self.error), self.error.args), vars(self.error)


def _bare(kind: type[BaseException], args: tuple[Any, ...]) -> BaseException:
    return kind.__new__(kind, *args)
