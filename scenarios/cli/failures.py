"""A run that ended in an error: what is said about it, and its JSON."""

import re
import sys
from collections.abc import Mapping
from functools import partial
from math import inf
from pathlib import Path
from typing import Any

from congest_actors import Faults, InputError, ModelViolation, engines
from congest_actors.engines.packing import traceback_text
from congest_actors.errors import blame_of, is_ours
from congest_actors.graphs import Loaded
from congest_actors.hosting.checks import name_of
from congest_actors.output.jsonable import jsonable
from congest_actors.replay.facts import error_of
from congest_actors.scenarios import Check, Report, run_protocol
from congest_actors.scenarios.cli.output import say
from congest_actors.scenarios.reports.description import describe
from congest_actors.scenarios.running.own_files import MODULE_NAME

FRAME = re.compile(r'^  File "(?P<file>.*)", line (?P<line>\d+).*\n(?:    .*\n)*', re.MULTILINE)
ENGINES = str(Path(engines.__file__).parent)


def is_failure(error: BaseException) -> bool:
    """Whether the command ends with status 1, and not for bad input or an interrupt."""
    if isinstance(error, OSError):
        return bool(blame_of(error))
    return not isinstance(error, InputError | KeyboardInterrupt | SystemExit)


def explain(error: BaseException) -> None:
    if isinstance(error, ModelViolation):
        say(type(error).__name__, f"{error}{_users_line(error)}")
    elif not blame_of(error):
        sys.stderr.write(traceback_text(error))
    elif MODULE_NAME in sys.modules:
        sys.stderr.write(_users_frames(traceback_text(error)))
    else:
        say("error", f"the protocol broke: {error!r} {blame_of(error)}")


def failure_json(
    error: BaseException, run: "partial[Report]", loaded: Loaded, given: Mapping[str, Any]
) -> dict[str, Any]:
    """The shape of a report's JSON, without an answer or a cost."""
    command = "run" if run.func is run_protocol else run.func.__name__.replace("_", "-")
    parameters = {**given} | {
        name: value
        for name, value in run.keywords.items()
        if isinstance(value, float | int | str | Faults) and name != "engine"
    }
    if run.func is run_protocol:
        parameters["program"] = name_of(run.args[1])
    return {
        **describe(loaded),
        "command": command,
        "parameters": jsonable({k: None if v == inf else v for k, v in parameters.items()}),
        "cost": None,
        "check": {"ok": False, **jsonable(Check(error_of(error)["text"]))},
        "error": type(error).__name__,
        "nodes": {},
    }


def _users_frames(text: str) -> str:
    """From the text, which is all that is left of a traceback on another MPI rank."""

    def shortened(stack: re.Match[str]) -> str:
        frames = list(FRAME.finditer(stack[0]))
        resumers = [
            place for place, frame in enumerate(frames) if frame["file"].startswith(ENGINES)
        ]
        inside = frames[resumers[-1] + 1 :] if resumers else frames
        return "".join(frame[0] for frame in inside if not is_ours(frame["file"]))

    return re.sub(f"(?:{FRAME.pattern})+", shortened, text, flags=re.MULTILINE)


def _users_line(error: Exception) -> str:
    """Where the user's own code was, if it has any on the stack."""
    path = getattr(sys.modules.get(MODULE_NAME), "__file__", None)
    lines = [
        frame["line"] for frame in FRAME.finditer(traceback_text(error)) if frame["file"] == path
    ]
    return f" ({Path(path).name}, line {lines[-1]})" if path and lines else ""
