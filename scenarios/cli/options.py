"""The options that commands share, in groups."""

from collections.abc import Callable
from functools import wraps
from inspect import Parameter, signature
from math import inf
from pathlib import Path
from typing import Annotated, Any

import attrs
from typer import Argument, BadParameter, Option

from congest_actors import Faults, InputError
from congest_actors.graphs import FAMILIES, Loaded, load
from congest_actors.graphs.text import is_workbook
from congest_actors.model.graph import Graph
from congest_actors.scenarios.cli.fault_options import Crash, Delay, Drop, FailLink, Loss
from congest_actors.scenarios.running.fault_texts import faults_from


def beta_from(text: str | float) -> float:
    numerator, slash, denominator = str(text).partition("/")
    try:
        return float(numerator) / float(denominator if slash else 1)
    except (ValueError, ZeroDivisionError):
        raise InputError(f"beta must be a number such as 0.25 or 1/16, not {text!r}") from None


def bits_from(text: str) -> float:
    try:
        return inf if text.lower() == "inf" else int(text)
    except ValueError:
        raise BadParameter(f"give a whole number of bits or inf, not {text!r}") from None


Source = Annotated[
    str | None, Option(metavar="NAME", help="A node's id or unique label. Default: the first node.")
]
Beta = Annotated[
    float,
    Option(parser=beta_from, metavar="NUMBER", help="The paper's β, such as 0.25 or 1/16."),
]
Trials = Annotated[int | None, Option(help="How many forests to build. Default: ⌈log₂ n⌉.")]
Preset = Annotated[str, Option(metavar="default|paper", help="Which constants to use.")]
Weight = Annotated[
    str | None, Option(metavar="ATTR", help="The edge attribute to weigh by, or unit, or geo.")
]
FillWeight = Annotated[float | None, Option(help="The weight of edges that have none.")]
Columns = Annotated[
    str | None,
    Option(metavar="FROM,TO[,WEIGHT]", help="An edge list's columns, by heading or number."),
]
Bandwidth = Annotated[
    float | None,
    Option(
        parser=bits_from, metavar="BITS|inf", help="Per message; inf is LOCAL. Default: 8 words."
    ),
]
Model = Annotated[
    str, Option(metavar="congest|broadcast", help="In broadcast, all ports get the same message.")
]
StopWhenSilent = Annotated[
    bool, Option("--stop-when-silent", help="Wake all nodes for free once nothing is pending.")
]
CheckSpec = Annotated[
    str | None,
    Option(metavar="FILE.py:FUNCTION", help="A function of (graph, outputs) that judges the run."),
]
InvariantSpec = Annotated[
    str | None,
    Option(metavar="FILE.py:FUNCTION", help="A function of (graph, round, states) for each round."),
]
Directed = Annotated[bool, Option("--directed", help="Keep the directions of the edges.")]
Anonymous = Annotated[bool, Option("--anonymous", help="The nodes have no ids.")]
Baseline = Annotated[bool, Option(help="Also compute the figure to compare with.")]


@attrs.frozen
class GraphOptions:
    graph: Annotated[
        str,
        Argument(
            metavar="GRAPH",
            help=f"A file, topohub:NAME, or a family such as grid:32x32 ({', '.join(FAMILIES)}).",
        ),
    ]
    weight: Weight = None
    fill_weight: FillWeight = None
    format: Annotated[
        str | None, Option(help="Such as edges, matrix or dimacs. Default: told by the content.")
    ] = None
    columns: Columns = None
    sheet: Annotated[
        list[str] | None,
        Option(
            metavar="NAME", help="A workbook's sheet. Once for each workbook, the graph's first."
        ),
    ] = None
    directed: Directed = False
    seed: Annotated[int, Option(help="Seeds the family, the ids and all randomness.")] = 0
    json: Annotated[
        str | None, Option(metavar="FILE|-", help="Write the result as JSON; - is standard output.")
    ] = None

    def sheets(self, *, has_other_file: bool) -> list[str | None]:
        """The graph's sheet, and that of the command's other file."""
        names: list[str | None] = [*(self.sheet or ())]
        if names and has_other_file and not is_workbook(self.graph):
            names.insert(0, None)
        if len(names) > 1 + has_other_file:
            raise InputError("--sheet is given more often than there are workbooks")
        return [*names, None, None][:2]

    def load(self, *, has_other_file: bool = False) -> Loaded:
        return load(
            self.graph,
            weight=self.weight,
            format=self.format,
            fill=self.fill_weight,
            columns=self.columns,
            sheet=self.sheets(has_other_file=has_other_file)[0],
            seed=self.seed,
            directed=self.directed,
        )


@attrs.frozen
class RunOptions(GraphOptions):
    engine: Annotated[
        str,
        Option(
            metavar="trio|asyncio|direct|mpi", help="All give the same result; direct is faster."
        ),
    ] = "trio"
    bandwidth: Bandwidth = None
    model: Model = "congest"
    max_rounds: Annotated[int | None, Option(help="Stop with an error after this round.")] = None
    report: Annotated[
        Path | None, Option(metavar="FILE.html", help="Write a replay for the browser.")
    ] = None
    trace: Annotated[
        Path | None, Option(metavar="FILE", help="Write every message as JSON Lines.")
    ] = None
    picture: Annotated[
        Path | None, Option(metavar="FILE", help="Draw the answer, as .svg, .png or .pdf.")
    ] = None
    save_graph: Annotated[
        Path | None,
        Option(metavar="FILE", help="Save network and answer, as .graphml, .gexf, .gml or .json."),
    ] = None
    anonymous: Anonymous = False
    loss: Loss = 0
    delay: Delay = 0
    crash: Crash = None
    fail_link: FailLink = None
    drop: Drop = None

    def faults(self, graph: Graph) -> Faults | None:
        return faults_from(graph, self.loss, self.delay, self.crash, self.fail_link, self.drop)


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show typer the fields of a group above, in place of the parameter `common`."""
    own = dict(signature(command).parameters)
    group = own.pop("common").annotation
    shared = signature(group).parameters

    @wraps(command)
    def flattened(**arguments: Any) -> None:
        command(common=group(**{name: arguments.pop(name) for name in shared}), **arguments)

    parameters = [p.replace(kind=Parameter.KEYWORD_ONLY) for p in (*own.values(), *shared.values())]
    flattened.__signature__ = signature(command).replace(parameters=parameters)  # type: ignore[attr-defined]
    flattened.__annotations__ = {p.name: p.annotation for p in parameters}
    return flattened
