"""A run that ended in an error: what is said about it, and its JSON."""

import re
import sys
from collections.abc import Mapping
from math import inf
from pathlib import Path
from typing import Any

from congest_actors import InputError, ModelViolation
from congest_actors.engines.packing import traceback_text
from congest_actors.errors import blame_of
from congest_actors.graphs import Loaded
from congest_actors.output.jsonable import jsonable
from congest_actors.scenarios import Check
from congest_actors.scenarios.cli.output import say
from congest_actors.scenarios.reports.report import describe
from congest_actors.scenarios.running.own_files import MODULE_NAME


def is_failure(error: BaseException) -> bool:
    """Whether the command ends with status 1, and not for bad input or an interrupt."""
    if isinstance(error, OSError):
        return bool(blame_of(error))
    return not isinstance(error, InputError | KeyboardInterrupt | SystemExit)


def by_the_nodes(error: BaseException) -> bool:
    return isinstance(error, ModelViolation) or bool(blame_of(error))


def explain(error: BaseException) -> None:
    if isinstance(error, ModelViolation):
        say(type(error).__name__, f"{error}{_users_line(error)}")
    elif blame_of(error) and MODULE_NAME not in sys.modules:
        say("error", f"the protocol broke: {error!r} {blame_of(error)}")
    else:
        sys.stderr.write(traceback_text(error))


def failure_json(
    error: BaseException, command: str, loaded: Loaded, parameters: Mapping[str, Any]
) -> dict[str, Any]:
    """The shape of a report's JSON, without an answer or a cost."""
    problem, blame = f"{type(error).__name__}: {jsonable(error)}", blame_of(error)
    return {
        **describe(loaded),
        "command": command,
        "parameters": jsonable({k: None if v == inf else v for k, v in parameters.items()}),
        "cost": None,
        "check": {"ok": False, **jsonable(Check(f"{problem}, {blame}" if blame else problem))},
        "error": type(error).__name__,
        "nodes": {},
    }


def _users_line(error: Exception) -> str:
    """Where the user's own code was, if it has any on the stack."""
    path = getattr(sys.modules.get(MODULE_NAME), "__file__", None)
    # From the text, which is all that is left of a traceback on another MPI rank.
    lines = path and re.findall(rf'File "{re.escape(path)}", line (\d+)', traceback_text(error))
    return f" ({Path(path).name}, line {lines[-1]})" if path and lines else ""
