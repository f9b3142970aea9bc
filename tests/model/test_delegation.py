"""`await node.delegate(work)` is `await work`."""

import traceback

import pytest
import trio

from congest_actors import Deadlock, Faults, ModelViolation, run
from tests.hosting.programs import PAIR

each_engine = pytest.mark.parametrize("engine", ["trio", "asyncio", "direct"])


async def tower(node, hand_over, depth, log):
    """Waits, raises, catches and returns at random, at each depth."""
    try:
        for _ in range(node.rng.randrange(3)):
            if depth and node.rng.random() < 0.7:
                try:
                    log.append(await hand_over(tower(node, hand_over, depth - 1, log)))
                except KeyError as error:
                    if node.rng.random() < 0.5:
                        raise
                    log.append(error.args)
            else:
                node.broadcast(depth)
                log.append(await node.next_round())
        if node.rng.random() < 0.2:
            raise KeyError(depth)
        return depth, node.round
    finally:
        log.append(f"left {depth}")


@each_engine
def test_it_changes_nothing(engine):
    def outcome(seed, delegates):
        logs = {}

        async def program(node):
            log = logs.setdefault(node.id, [])
            return await tower(node, node.delegate if delegates else lambda work: work, 4, log)

        try:
            faults = Faults(crashes={0: range(3, 5)})
            return run(PAIR, program, seed=seed, engine=engine, faults=faults), logs
        except KeyError as error:
            return error.args

    for seed in range(40):
        assert outcome(seed, delegates=True) == outcome(seed, delegates=False)


@each_engine
def test_tracebacks_and_deadlocks_have_the_users_lines(engine):
    async def inner(node):
        await node.receive(node.input)
        raise KeyError

    async def outer(node):
        await node.delegate(inner(node))

    with pytest.raises(KeyError) as caught:
        run(PAIR, outer, inputs={0: 1}, engine=engine)
    frames = traceback.extract_tb(caught.value.__traceback__)
    assert [frame.name for frame in frames if frame.filename == __file__][-2:] == ["outer", "inner"]
    with pytest.raises(Deadlock, match=f"test_delegation.py:{inner.__code__.co_firstlineno + 1}$"):
        run(PAIR, outer, engine=engine)


async def test_another_task_may_delegate_but_not_wait_for_mail(autojump_clock):
    async def program(node):
        async def child():
            await node.delegate(node.next_round() if node.input else trio.sleep(0))

        async with trio.open_nursery() as nursery:
            nursery.start_soon(child)
        await node.delegate(trio.sleep(0))
        return await node.next_round()

    assert run(PAIR, program).cost.rounds == 1
    with pytest.raises(ModelViolation, match="only the task"):
        run(PAIR, program, inputs={0: True})
