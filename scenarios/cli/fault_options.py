"""The options that plan faults. Those that name a node or an edge can be repeated."""

from typing import Annotated

from typer import Option

Loss = Annotated[float, Option(help="Fault: lose each message with this probability.")]
Delay = Annotated[int, Option(metavar="K", help="Fault: a message takes 1 to 1 + K rounds.")]
Crash = Annotated[
    list[str] | None,
    Option(metavar="NODE@5[..9]", help="Fault: stop a node in round 5, and restart it in 9."),
]
FailLink = Annotated[
    list[str] | None,
    Option(metavar="A,B@5[..9]", help="Fault: cut an edge in round 5, and heal it in 9."),
]
Drop = Annotated[
    list[str] | None,
    Option(metavar="A,B@5[..9]", help="Fault: lose what A sends to B from round 5, before 9."),
]
