"""What a host can do to a network that halts: give it news and weights, break it and mend it."""

from collections.abc import Hashable
from math import inf, isclose
from numbers import Real

from congest_actors.errors import InputError
from congest_actors.hosting.halting import CLOSED, HaltingNetwork
from congest_actors.model.argument_checks import is_whole
from congest_actors.model.faults.mishaps import Mishaps
from congest_actors.model.node import Output
from congest_actors.model.scaling import SIGNIFICANT_DIGITS, scaled
from congest_actors.model.topology import Topology


class SteeredNetwork(HaltingNetwork[Output]):
    """Each call takes effect from the first round that has not begun, and returns that round."""

    _left = False

    def tell(self, name: Hashable, value: object) -> int:
        """Give the node `name` any `value` as news, for its next `listen`. That costs nothing.

        A node that has returned or is down gets none.
        """
        round = self._round_for_news()
        self._network.news.tell(round, self._topology.index_of(name, "tell"), value)
        return self._replan(round)

    def set_weight(self, a: Hashable, b: Hashable, weight: float) -> int:
        """Give the edge between `a` and `b` a new `weight`, in the graph's units.

        That waits for the first round in which both ends listen, so they always agree. Then their
        `weights` change, and each gets a `NewWeight` as news. An end that has returned or is down
        is not waited for. In a directed network, the edge's arcs get the weight too.
        """
        round, link = self._round_for_news(), self._topology.link(a, b, "set_weight")
        self._network.news.reweigh(round, link, _in_network_units(weight, self._topology))
        return self._replan(round)

    def crash(self, name: Hashable) -> int:
        """Stop the node `name`, until a `restart`."""
        return self._switch(name, self._first_open_round(), down=True)

    def restart(self, name: Hashable) -> int:
        """Start the program of the node `name` anew, if it is down, as it is for a round at least.

        A run does not wait for this call: it still ends when all others have returned or are stuck.
        """
        return self._switch(name, self._first_open_round(), down=False)

    def fail_link(self, one: Hashable, other: Hashable) -> int:
        """Cut the edge between `one` and `other`, until `heal_link`."""
        return self._switch_link(one, other, down=True)

    def heal_link(self, one: Hashable, other: Hashable) -> int:
        """Let the edge between `one` and `other` work again, after a round at least."""
        return self._switch_link(one, other, down=False)

    @property
    def _topology(self) -> Topology:
        return self._network.job.topology

    @property
    def _mishaps(self) -> Mishaps:
        assert self._network.mishaps
        return self._network.mishaps

    def _first_open_round(self) -> int:
        self._require_open()
        self._round = self.round
        return self._round + self._under_way

    def _round_for_news(self) -> int:
        round = self._first_open_round()
        if self._left:
            raise InputError(CLOSED)
        if not self._observers:
            self._network.ledger.past.spans = None
        return round

    def _switch(self, name: Hashable, round: int, down: bool) -> int:
        round = self._mishaps.switch(self._topology.index_of(name, "a fault"), round, down)
        self._network.crash_and_restart(0)
        return self._replan(round, may_postpone=True)

    def _switch_link(self, one: Hashable, other: Hashable, down: bool) -> int:
        round, link = self._first_open_round(), self._topology.link(one, other, "a fault")
        return self._mishaps.plan.edge(self._topology, link).change(round, down)

    def _replan(self, round: int, may_postpone: bool = False) -> int:
        between_rounds = self._round and not self._under_way and not self._result
        if between_rounds and (may_postpone or self._upcoming != round):
            self._upcoming = self._look_ahead()
        return round


def _in_network_units(weight: float, topology: Topology) -> int:
    if not isinstance(weight, Real) or isinstance(weight, bool) or not 0 <= weight < inf:
        raise InputError(f"a weight must be a finite number from 0, not {weight!r}")
    scale, exact = topology.scale, is_whole(weight)
    whole = scaled(int(weight) if exact else float(weight), scale)
    if not exact and not isclose(whole / scale, weight, rel_tol=10.0 ** (1 - SIGNIFICANT_DIGITS)):
        raise InputError(
            f"this network's weights are multiples of {1 / scale:g}, unlike {weight}: round it, or"
            " open the network with some weight that has as many decimals"
        )
    if (len(topology.ids) * whole).bit_length() > topology.word_bits:
        raise InputError(
            f"paths over the weight {weight} would not fit a word of {topology.word_bits} bits:"
            f" open the network with max_value={whole} or more"
        )
    return whole
