"""Looking for a small run in which a protocol fails."""

from collections.abc import Callable, Iterable, Iterator
from random import Random
from typing import Any

import attrs
import networkx as nx

from congest_actors.errors import InputError
from congest_actors.hosting.checks import OwnCheck, name_of, require_check
from congest_actors.hosting.collector import rare_collections
from congest_actors.model.argument_checks import checked_seed, require_whole
from congest_actors.model.faults.given import Faults
from congest_actors.model.graph import Graph
from congest_actors.model.node import Program
from congest_actors.model.ports import edges_in
from congest_actors.testing import drawing, shrinking
from congest_actors.testing.cases import Case
from congest_actors.testing.counterexample import Counterexample, Story
from congest_actors.testing.trials import MOST_ROUNDS, Inputs, Judge

SEEDS_FOR_A_STEP = 4
"""Random choices and delays change with the graph, so a smaller one gets several chances."""


def find_counterexample(
    program: Program[Any],
    check: OwnCheck,
    *,
    graphs: Iterable[Graph | str] | None = None,
    inputs: Inputs | None = None,
    max_nodes: int = 12,
    crashes: int = 0,
    loss: float = 0,
    delay: int = 0,
    examples: int = 500,
    seed: int = 0,
    **options: Any,
) -> Counterexample | None:
    """Search graphs, weights, ids, ports, seeds and faults for a run that fails, and shrink it.

    A run fails by its check, an exception, a violation, or by not ending within 50,000 rounds,
    unless `max_rounds` is given. None means only that no such run was found.

    Args:
        program: The node program.
        check: A function of `(graph, outputs)`, and with a third parameter of the `Result` too. It
            passes by returning True or None, and fails by False or an `AssertionError`.
        graphs: Graphs, files or families to stay within. By default, any connected graphs.
        inputs: A function of `(graph, rng)` that returns the nodes' inputs. By default one node
            has True.
        max_nodes: The largest graph to make, by default or of a bare family such as "cycle".
        crashes: The most nodes that may crash. A crash may cut the last broadcast short.
        loss: The highest probability of losing a message.
        delay: The most rounds that a message may be late.
        examples: How many cases to try.
        seed: The same one gives the same search.
        **options: Those of `run`. Unless they have `max_value` or `bandwidth`, the word is that of
            a network of 1,000 nodes.
    """
    limits = graphs, inputs, max_nodes, crashes, loss, delay, examples, seed
    return Search(program, check, *limits, options).counterexample()


def assert_correct(
    program: Program[Any],
    check: OwnCheck,
    *,
    graphs: Iterable[Graph | str] | None = None,
    inputs: Inputs | None = None,
    max_nodes: int = 12,
    crashes: int = 0,
    loss: float = 0,
    delay: int = 0,
    examples: int = 500,
    seed: int = 0,
    **options: Any,
) -> None:
    """Raise an `AssertionError` that shows what `find_counterexample` finds, with its arguments.

    If that is nothing, print how much was tried.
    """
    __tracebackhide__ = True
    limits = graphs, inputs, max_nodes, crashes, loss, delay, examples, seed
    search = Search(program, check, *limits, options)
    if found := search.counterexample():
        raise AssertionError(str(found))
    print(search.effort())


class Search:
    def __init__(
        self,
        program: Program[Any],
        check: OwnCheck,
        graphs: Iterable[Graph | str] | None,
        inputs: Inputs | None,
        max_nodes: int,
        crashes: int,
        loss: float,
        delay: int,
        examples: int,
        seed: int,
        options: dict[str, Any],
    ) -> None:
        require_check(check)
        if inputs is not None and not callable(inputs):
            raise InputError("inputs must be a function of (graph, rng), since the graphs vary")
        Faults(loss=loss, delay=delay)
        self._limits = require_whole("crashes", crashes, at_least=0), loss, delay
        if options.get("faults") and any(self._limits):
            raise InputError("give either faults, or crashes, loss and delay for the search to use")
        max_nodes = require_whole("max_nodes", max_nodes, at_least=2)
        self._examples = require_whole("examples", examples, at_least=1)
        self._rng = Random(f"search {checked_seed(seed)}")
        self._any_graph, directed = graphs is None, bool(options.get("directed"))
        if graphs is None:
            self._sources = drawing.any_connected(max_nodes, directed)
        else:
            listed = [graphs] if isinstance(graphs, str | nx.Graph) else graphs
            self._sources = drawing.within(listed, max_nodes, options.pop("weight", None), directed)
        self._judge = Judge(program, check, inputs, options)
        self._sizes_tried: set[int] = set()

    @rare_collections()
    def counterexample(self) -> Counterexample | None:
        sizes = drawing.sizes(list(self._sources), self._examples)
        if (first := self._first_failure(sizes, thorough=True)) is None:
            return None
        case = self._shrunk(first)
        # Steps can end in a dead end, so the smaller sizes get a search of their own.
        while smaller := [n for n in self._sources if n < len(case.graph)][::-1][:2]:
            if not (found := self._first_failure(smaller * (self._examples // len(smaller)))):
                break
            case = self._shrunk(found)
        case = self._simplest(case, shrinking.plainer)
        return self._described(case) or self._described(first)

    def effort(self) -> str:
        least, most = min(self._sizes_tried), max(self._sizes_tried)
        nodes = f"{least} to {most}" if least < most else most
        crashes, loss, delay = self._limits
        limits = {"crashes": crashes, "loss": loss, "delay": delay}
        faults = ", ".join(f"{name} up to {most}" for name, most in limits.items() if most)
        return (
            f"No counterexample in {self._judge.runs:,} runs on graphs of {nodes} nodes, with"
            f" {faults or 'no faults'}. That is no proof."
        )

    def _first_failure(self, sizes: Iterable[int], thorough: bool = False) -> Case | None:
        rng = self._rng
        for n in sizes:
            self._sizes_tried.add(n)
            case = drawing.fault_free(rng.choice(self._sources[n])(rng), rng)
            trial = self._judge(case, thorough=thorough)
            if not trial.problem and trial.result and any(self._limits):
                case = drawing.with_faults(case, trial.result.cost.rounds, *self._limits, rng)
                trial = self._judge(case, thorough=thorough)
            if trial.problem:
                return case
        return None

    def _shrunk(self, case: Case) -> Case:
        def steps(case: Case) -> Iterator[Case]:
            yield from shrinking.fewer_faults(case)
            for smaller in shrinking.smaller_graphs(case) if self._any_graph else ():
                yield from self._reseeded(smaller, len(smaller.graph) < len(case.graph))

        case = self._simplest(self._spelt_out(case), steps)
        tidy = self._reseeded(shrinking.renumbered(case), True) if self._any_graph else ()
        return next((each for each in tidy if self._judge(each).problem), case)

    def _reseeded(self, case: Case, often: bool) -> Iterator[Case]:
        seeds = range(case.seed, case.seed + (SEEDS_FOR_A_STEP if often else 1))
        return (attrs.evolve(case, seed=seed) for seed in seeds)

    def _simplest(self, case: Case, steps: Callable[[Case], Iterable[Case]]) -> Case:
        while simpler := next((each for each in steps(case) if self._judge(each).problem), None):
            case = simpler
        return case

    def _spelt_out(self, case: Case) -> Case:
        """With what the seed chose written down, so that it stays when the graph changes."""
        story = Story()
        self._judge(case, story)
        topology = story.topology
        names = topology.names
        ports = {
            names[i]: [names[j] for j in others] for i, others in enumerate(topology.neighbours)
        }
        spelt = attrs.evolve(
            case,
            ids={name: topology.ids[topology.index[name]] for name in case.graph},
            ports={name: ports[name] for name in case.graph},
            drops=frozenset(story.lost) if case.loss else case.drops,
            loss=0,
        )
        return spelt if self._judge(spelt).problem else case

    def _described(self, case: Case) -> Counterexample | None:
        story = Story()
        problem, result, endless = self._judge(case, story, thorough=True)
        if not problem:
            return None
        options = {"max_rounds": MOST_ROUNDS} if endless else {}
        outputs = result.named_outputs if result else None
        text, has_ports = story.text(outputs), bool(edges_in(outputs))
        program = name_of(self._judge.program)
        return Counterexample(
            case.network(), options | self._judge.options(case), problem, program, text, has_ports
        )
