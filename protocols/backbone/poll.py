"""An aggregation over the backbone that nodes sleep into and leave early, to save wake-ups."""

from types import MappingProxyType

from congest_actors import Inbox, Node
from congest_actors.protocols.backbone.shallow_tree import ShallowTree
from congest_actors.protocols.control.lockstep import Combine, T

NO_MAIL: Inbox = MappingProxyType({})


class Poll:
    """It follows a stage of work that ends in the agreed round `start`.

    Mail that arrives up to `start` is the stage's, and later mail the poll's. A node may sleep on
    until its `turn`, or until `end` if it has no value, but must `sift` the inbox that wakes it.
    It may have the answer before `end`, but must not send until then.
    """

    __slots__ = ("_mail", "_tree", "end", "start", "turn")

    def __init__(self, tree: ShallowTree, start: int) -> None:
        self.start = start
        self.turn = start + tree.height - tree.depth
        self.end = start + 2 * tree.height
        self._tree = tree
        self._mail = NO_MAIL

    def sift(self, node: Node, inbox: Inbox) -> Inbox:
        """This round's mail if it is the stage's. The poll keeps its own."""
        if node.round <= self.start:
            return inbox
        self._mail = inbox
        return NO_MAIL

    async def answer(
        self, node: Node, value: T | None, combine: Combine[T], *, stay: bool = False
    ) -> T | None:
        """The combination of all values. Only if told to `stay` does it always return in `end`."""
        parent, end, inbox = self._tree.parent, self.end, self._mail
        # Reports from children arrive in this node's own turn, and wake it if it has no value.
        if node.round < self.turn:
            inbox = await node.receive(end if value is None else self.turn)
        if parent not in inbox:
            for report in inbox.values():
                value = report if value is None else combine(value, report)
            if parent is not None:
                if value is not None:
                    node.send(parent, value)
                inbox = await node.receive(end) if node.round < end else NO_MAIL
        if parent is not None:
            value = inbox.get(parent)
        if value is not None:
            for port in self._tree.children:
                node.send(port, value)
        if (stay or value is None) and node.round < end:
            await node.receive(end)
        return value
