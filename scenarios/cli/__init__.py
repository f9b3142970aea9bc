"""The `congest` command. Exit status: 1 for a failed check or a violation, 2 for bad input."""

import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager

from congest_actors import InputError
from congest_actors.output.files import remove_drafts
from congest_actors.scenarios.cli.application import application
from congest_actors.scenarios.cli.output import in_one_voice, say
from congest_actors.scenarios.cli.streams import forgiving_streams


def main(arguments: Sequence[str] | None = None) -> None:
    given = sys.argv[1:] if arguments is None else arguments

    def command() -> None:
        try:
            application(next(iter(given), None))(arguments, prog_name="congest")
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
