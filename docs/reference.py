"""Write api.md from the docstrings, as plain Markdown: `python docs/reference.py`."""

import inspect
import re
from collections.abc import Iterator
from functools import cached_property
from importlib import import_module
from pathlib import Path
from textwrap import fill
from typing import Any

from congest_actors import ModelViolation
from congest_actors.model.observer import Observer

PAGE = Path(__file__).with_name("api.md")
OPENING = """<!-- Made by reference.py from the docstrings. Edit those, and run `make docs`. -->

# Python API

The names on this page are public and stay compatible. All others are internal."""
MODULES = ["", ".scenarios", ".protocols", ".testing", ".graphs", ".replay", ".trace"]
MODULES += [".engines.mpi", ".scenarios.scripts.paper"]
NAMES = {".trace": ["TraceWriter"], ".engines.mpi": ["WORLD"]}
"""Elsewhere, `__all__` has the public names."""
INTERNAL = {
    *vars(Observer),
    *("LinkEngine.run", "LinkEngine.run_async", "Routes.follow", "DistanceLabels.to_json"),
    *("Report.named_edges", "Report.failed_links", "Settings.by_the_paper", "Settings.growth"),
    *("Settings.trial_count", "Settings.shift_cap", "Settings.draw_shift"),
}
MADE_BY_USERS = {"Faults", "LinkEngine", "Ports", "Recorder", "Settings", "SteppedNetwork"}
MADE_BY_USERS |= {"Meter", "Script", "TraceWriter"}
"""The classes whose constructors are shown."""


def exported(module: Any) -> list[str]:
    return NAMES.get(module.__name__.removeprefix("congest_actors")) or module.__all__


def public_names(module: Any) -> dict[str, Any]:
    """Its functions and classes. The module's docstring describes the rest."""
    values = {name: getattr(module, name) for name in sorted(exported(module), key=str.lower)}
    return {
        name: value
        for name, value in values.items()
        if (inspect.isclass(value) or inspect.isfunction(value))
        and not (module.__name__.endswith(".scenarios") and name.endswith("_async"))
    }


def members(owner: Any) -> dict[str, Any]:
    """The public methods and properties of a class."""
    if not inspect.isclass(owner) or issubclass(owner, Exception):
        return {}
    found = {
        name: value
        for base in reversed(owner.__mro__)
        if base.__module__.startswith("congest_actors")
        for name, value in vars(base).items()
        if not name.startswith("_") and INTERNAL.isdisjoint({name, f"{owner.__name__}.{name}"})
    }
    return {
        name: getattr(owner, name) if isinstance(value, classmethod) else value
        for name, value in found.items()
        if inspect.isfunction(value) or isinstance(value, property | cached_property | classmethod)
    }


def parameters(value: Any) -> list[inspect.Parameter] | None:
    """Without their annotations. None for what users do not call."""
    if not callable(value) or (inspect.isclass(value) and value.__name__ not in MADE_BY_USERS):
        return None
    found = inspect.signature(value).parameters.values()
    return [each.replace(annotation=each.empty) for each in found if each.name != "self"]


def call(name: str, value: Any) -> str:
    if (taken := parameters(value)) is None:
        return name
    returned = str(inspect.signature(value).return_annotation)
    is_awaited = inspect.iscoroutinefunction(value) or "Awaitable" in returned
    # That is how attrs spells a default that it computes.
    return f"{'await ' * is_awaited}{name}{inspect.Signature(taken)}".replace("=NOTHING", "=…")


def markdown(value: Any) -> str:
    """Examples become blocks of code, and sections such as `Args:` become lists."""
    if not value.__doc__:
        raise SystemExit(f"{value} has no docstring")
    text = re.sub(r"(?ms)^>>> .*?(?=\n\n|\Z)", "```text\n\\g<0>\n```", inspect.getdoc(value) or "")
    text = re.sub(r"(?m)^(Args|Attributes|Raises):$", r"*\1:*\n", text)
    text = re.sub(r"(?m)^Returns:\n +", "*Returns:* ", text)
    return re.sub(r"(?m)^    ([*\w]+(?:, \w+)*): ", r"- `\1`: ", text)


def paragraphs() -> Iterator[str]:
    yield OPENING
    for module in (import_module(f"congest_actors{name}") for name in MODULES):
        yield from (f"## `{module.__name__}`", markdown(module))
        for name, value in public_names(module).items():
            yield f"### `{name}`"
            if (line := call(name, value)) != name:
                yield f"```text\n{fill(line, 88, subsequent_indent='    ')}\n```"
            if inspect.isclass(value) and ModelViolation in value.__mro__[1:]:
                yield "A kind of `ModelViolation`."
            yield markdown(value)
            for key, member in members(value).items():
                yield f"**`{call(f'{name}.{key}', member)}`**: {markdown(member)}"


def page() -> str:
    return "\n\n".join(paragraphs()) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
