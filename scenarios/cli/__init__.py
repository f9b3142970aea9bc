"""The `congest` command. Exit status: 1 for a failed check or a violation, 2 for bad input."""

import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from inspect import signature
from typing import Annotated

import typer

from congest_actors import InputError, __version__
from congest_actors.output.files import remove_drafts
from congest_actors.scenarios.cli import commands
from congest_actors.scenarios.cli.lookup_commands import distance, info
from congest_actors.scenarios.cli.options import with_groups
from congest_actors.scenarios.cli.output import in_one_voice, say
from congest_actors.scenarios.cli.run_command import run
from congest_actors.scenarios.cli.search_command import search
from congest_actors.scenarios.cli.streams import forgiving_streams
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
    commands.gather,
    commands.labels,
    distance,
    commands.flow,
    commands.shortcuts,
    commands.cluster,
    commands.ldd,
    commands.forest,
    commands.mst,
    info,
    run,
    sweep,
):
    app.command()(with_groups(command) if "common" in signature(command).parameters else command)

app.command("test")(search)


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
    given = sys.argv[1:] if arguments is None else arguments

    def command() -> None:
        try:
            app(arguments, prog_name="congest")
        finally:
            sys.stdout.flush()  # Now, while a full disk can still be reported.

    with forgiving_streams():
        try:
            with _terminate_as_ctrl_c():
                in_one_voice(given, command)
        except (InputError, OSError) as error:
            say("error", error)
            sys.exit(2)
        except KeyboardInterrupt:  # As typer does, on a rank that only helps.
            sys.exit(128 + signal.SIGINT)


@contextmanager
def _terminate_as_ctrl_c() -> Iterator[None]:
    """So that `kill`, `timeout` and a closed terminal leave no draft files either."""

    def terminate(number: int, _: object) -> None:
        if callable(signal.getsignal(signal.SIGINT)):
            signal.raise_signal(signal.SIGINT)
        else:  # A script's background jobs ignore Ctrl-C.
            remove_drafts()
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)

    with ExitStack() as handlers:
        for number in signal.SIGTERM, getattr(signal, "SIGHUP", None):
            if number and signal.getsignal(number) == signal.SIG_DFL:  # Not under `nohup`.
                handlers.callback(signal.signal, number, signal.signal(number, terminate))
        yield
