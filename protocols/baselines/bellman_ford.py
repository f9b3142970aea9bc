"""The Bellman-Ford baseline."""

from congest_actors import Node
from congest_actors.protocols.paths.answers import PathToSource
from congest_actors.protocols.paths.estimates import improvement


async def bellman_ford(
    node: Node, is_source: bool, *, directed: bool = False
) -> PathToSource | None:
    """The exact `distance` and `parent` (a port), in a round for each hop. None if out of reach.

    Run it with `stop_when_silent`. That spares it the detection of its end, in its favour.
    If `directed`, paths follow the arcs of a directed network.
    """
    best, parent, weights = None, None, node.incoming if directed else node.weights
    with node.phase("relaxation"):
        if is_source:
            best = 0
            node.broadcast(0)
            node.show(distance=0, parent=None)
        while inbox := await node.receive():
            if better := improvement(best, inbox, weights):
                best, parent = better
                node.broadcast(best)
                node.show(distance=best, parent=parent)
    return None if best is None else PathToSource(best, parent)
