"""The `congest` command. Exit status: 1 for a failed check or a violation, 2 for bad input."""

import re
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from inspect import signature
from io import TextIOWrapper
from pathlib import Path
from typing import Annotated

import typer

from congest_actors import InputError, ModelViolation, __version__
from congest_actors.engines.packing import traceback_text
from congest_actors.errors import blame_of
from congest_actors.scenarios.cli import commands
from congest_actors.scenarios.cli.options import with_groups
from congest_actors.scenarios.cli.output import one_voice, say
from congest_actors.scenarios.cli.own_program import MODULE_NAME
from congest_actors.scenarios.cli.sweep_command import sweep

app = typer.Typer(
    add_completion=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    commands.sssp,
    commands.bellman_ford,
    commands.labels,
    commands.distance,
    commands.flow,
    commands.shortcuts,
    commands.cluster,
    commands.ldd,
    commands.forest,
    commands.mst,
    commands.info,
    commands.run,
    sweep,
):
    app.command()(with_groups(command) if "common" in signature(command).parameters else command)


def _print_version(asked: bool) -> None:
    if asked:
        print(__version__)
        raise typer.Exit


@app.callback()
def _congest(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Run distributed algorithms node by node in the CONGEST model, and check their answers."""


def main(arguments: Sequence[str] | None = None) -> None:
    if isinstance(sys.stdout, TextIOWrapper):  # Names and help are not all ASCII; a locale may be.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with _terminate_as_ctrl_c(), one_voice(sys.argv[1:] if arguments is None else arguments):
            app(arguments, prog_name="congest")
    except (InputError, OSError) as error:
        if isinstance(error, OSError) and blame_of(error):
            sys.exit(_program_failed(error))
        say("error", error)
        sys.exit(2)
    except ModelViolation as violation:
        say(type(violation).__name__, f"{violation}{_users_line(violation)}")
        sys.exit(1)
    except Exception as error:
        if not blame_of(error):
            raise
        sys.exit(_program_failed(error))


@contextmanager
def _terminate_as_ctrl_c() -> Iterator[None]:
    """So that `kill` and `timeout` leave no draft files either."""
    if not callable(signal.getsignal(signal.SIGINT)):
        yield
        return
    usual = signal.signal(signal.SIGTERM, lambda *_: signal.raise_signal(signal.SIGINT))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, usual)


def _program_failed(error: Exception) -> int:
    if MODULE_NAME in sys.modules:
        sys.stderr.write(traceback_text(error))
    else:
        say("error", f"the protocol broke: {error!r} {blame_of(error)}")
    return 1


def _users_line(error: Exception) -> str:
    """Where the user's own code was, if it has any on the stack."""
    path = getattr(sys.modules.get(MODULE_NAME), "__file__", None)
    # From the text, which is all that is left of a traceback on another MPI rank.
    lines = path and re.findall(rf'File "{re.escape(path)}", line (\d+)', traceback_text(error))
    return f" ({Path(path).name}, line {lines[-1]})" if path and lines else ""
