"""How far flooding gets when messages are lost, and how much repeating them helps."""

from functools import partial
from statistics import fmean

from congest_actors import Faults, Node, run
from congest_actors.graphs import load

SEEDS = 10


async def flood(repeats: int, node: Node) -> bool:
    if not (node.input or await node.receive()):
        return False
    for _ in range(repeats):
        node.broadcast(None)
        await node.next_round()
    return True


def main() -> None:
    graph = load("grid:6x6").graph
    on_grid = partial(run, graph, inputs={0: True}, stop_when_silent=True, engine="direct")
    for loss in 0, 0.3, 0.6:
        for repeats in 1, 4:
            program, faults = partial(flood, repeats), Faults(loss=loss)
            results = [on_grid(program, seed=seed, faults=faults) for seed in range(SEEDS)]
            reached = fmean(fmean(result.outputs.values()) for result in results)
            print(f"loss {loss:.0%}, sent {repeats}x: {reached:.0%} of the nodes reached")


if __name__ == "__main__":
    main()
