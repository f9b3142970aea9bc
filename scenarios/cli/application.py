"""The commands, in groups. Only the one that is run gets imported, since that takes time."""

from collections.abc import Callable
from inspect import signature
from pkgutil import resolve_name
from typing import Annotated

import typer

from congest_actors import __version__
from congest_actors.scenarios.cli.options import with_groups

GROUPS = {
    "The paper's algorithms": {
        "sssp": "commands:sssp",
        "labels": "commands:labels",
        "flow": "commands:flow",
        "shortcuts": "commands:shortcuts",
        "cluster": "commands:cluster",
        "ldd": "commands:ldd",
        "forest": "commands:forest",
        "mst": "commands:mst",
    },
    "Baselines": {"bellman-ford": "commands:bellman_ford", "gather": "commands:gather"},
    "Your own protocol": {"run": "run_command:run", "test": "search_command:search"},
    "Tools": {
        "sweep": "sweep_command:sweep",
        "info": "info_command:info",
        "distance": "distance_command:distance",
    },
}
PLACES = {name: place for group in GROUPS.values() for name, place in group.items()}
PURPOSE = "Run distributed algorithms node by node in the CONGEST model, and check their answers."


def function_of(name: str) -> Callable[..., None]:
    command: Callable[..., None] = resolve_name(f"{__package__}.{PLACES[name]}")
    return with_groups(command) if "common" in signature(command).parameters else command


def application(first_argument: str | None) -> typer.Typer:
    chosen = [first_argument] if first_argument in PLACES else list(PLACES)
    functions = {name: function_of(name) for name in chosen}
    app = typer.Typer(
        add_completion=False,
        context_settings={"help_option_names": ["-h", "--help"]},
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback(help=PURPOSE, epilog=_overview(functions))(_version_option)
    for name, function in functions.items():
        app.command(name, hidden=True)(function)
    return app


def _overview(functions: dict[str, Callable[..., None]]) -> str:
    summaries = {name: str(each.__doc__).partition("\n")[0] for name, each in functions.items()}
    return "\n\n".join(
        # The backspace keeps the lines from being wrapped.
        "\n".join(["\b", f"{title}:", *(f"  {name:14}{summaries.get(name)}" for name in group)])
        for title, group in GROUPS.items()
    )


def _print_version(asked: bool) -> None:
    if asked:
        print(__version__)
        raise typer.Exit


def _version_option(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    pass
