"""Values as words and rows, for people to read."""

from collections.abc import Mapping
from typing import Any

from rich.table import Table
from rich.text import Text

from congest_actors.graphs import plain_text

Rows = list[tuple[str, ...]]


def two_columns(rows: Rows) -> Table:
    table = Table.grid(padding=(0, 2))
    table.add_column(style="bold", no_wrap=True)
    table.add_column(overflow="fold")
    for row in rows:
        table.add_row(*map(cell, row))
    return table


def in_words(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(
            f"{key} {in_words(item)}" for key, item in value.items() if item is not None
        )
    if isinstance(value, float):
        return f"{value:,.6g}" if abs(value) < 1000 else f"{value:,.2f}"
    return f"{value:,}" if type(value) is int else "none" if value is None else str(value)


def cell(text: str) -> Text:
    return Text(plain_text(text))
