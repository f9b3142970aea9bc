"""`congest info`."""

from congest_actors.scenarios.cli import output
from congest_actors.scenarios.cli.options import GraphOptions
from congest_actors.scenarios.reports.description import describe
from congest_actors.scenarios.reports.wording import in_words, two_columns


def info(common: GraphOptions) -> None:
    """What was read, and what was changed on the way in.

    Example: congest info snake:8 --json -
    """
    output.refuse_overwriting([common.graph], [common.json])
    loaded = common.load()
    output.say_notes(loaded.notes)
    document = describe(loaded)
    if common.json:
        output.write_json(common.json, document)
    rows: list[tuple[str, ...]] = [
        (name.replace("_", " "), in_words(value)) for name, value in document["graph"].items()
    ]
    output.console(stderr=common.json == "-").print(two_columns(rows))
