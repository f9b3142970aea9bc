"""Options that do nothing in the run at hand. They get a note, and change nothing."""

from collections.abc import Sequence

import attrs

from congest_actors.model.graph import Note
from congest_actors.protocols import Settings


def unused_options(when: str, names: Sequence[str]) -> tuple[Note, ...]:
    """One note for all of them, if there are any."""
    verb = "option has" if len(names) == 1 else "options have"
    text = f"{when}, {len(names)} {verb} no effect: {', '.join(names)}."
    return (Note("unused options", len(names), text),) if names else ()


def changed_settings(settings: Settings) -> list[str]:
    """The names of those that are not the default."""
    default = attrs.asdict(Settings())
    return [name for name, value in attrs.asdict(settings).items() if value != default[name]]
