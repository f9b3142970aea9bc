"""Every exception of a program reaches the caller, however the run is hosted."""

import pytest

import congest_actors
from congest_actors import open_network, run, run_async
from tests.hosting.programs import PAIR, forever, slow_links


class Empty(Exception):
    def __len__(self):
        return 0


class Fatal(BaseException):
    pass


async def by_stream(host, program):
    async with open_network(PAIR, program) as network:
        async for _ in network.rounds():
            pass


async def by_live_run(host, program):
    async with open_network(PAIR, program) as network:
        await network.run()


async def by_steps(host, program):
    async with open_network(PAIR, program) as network:
        await network.step(5)


async def stepped(host, program):
    with congest_actors.SteppedNetwork(PAIR, program) as network:
        list(network.rounds())


async def on_tasks(host, program):
    await run_async(PAIR, program)


async def directly(host, program):
    await run_async(PAIR, program, engine="direct")


async def over_links(host, program):
    await run_async(PAIR, program, engine=slow_links(host))


WAYS = [by_stream, by_live_run, by_steps, stepped, on_tasks, directly, over_links]
ERRORS = [StopAsyncIteration, StopIteration, TimeoutError, Empty, Fatal]


@pytest.mark.parametrize("way", WAYS)
def test_it_arrives_as_itself_or_as_the_cause(host, way):
    async def outcome_of(kind):
        async def program(node):
            await node.next_round()
            raise kind

        try:
            await way(host, program)
        except BaseException as error:
            # Python's rule for the two that would pass for the end of a loop.
            wrapped = kind is StopIteration or (kind, way) == (StopAsyncIteration, by_stream)
            return type(error.__cause__ if wrapped else error)

    assert [host.run(lambda kind=kind: outcome_of(kind)) for kind in ERRORS] == ERRORS


@pytest.mark.parametrize("engine", ["trio", "direct"])
def test_a_plain_function_cannot_pass_for_a_finished_program(engine):
    with pytest.raises(RuntimeError, match="StopIteration"):
        run(PAIR, lambda node: next(iter([])), engine=engine)


async def untidy(node):
    try:
        await forever(node)
    finally:
        raise KeyError("in the clean-up")


def test_leaving_early_raises_what_the_programs_raise_as_they_end(host):
    with pytest.raises(KeyError, match="clean-up"):
        host.run(lambda: by_steps(host, untidy))
    network = congest_actors.SteppedNetwork(PAIR, untidy)
    network.step()
    with pytest.raises(KeyError, match="clean-up"):
        network.close()


def test_a_hosted_programs_error_needs_no_further_step(host):
    async def program(node):
        raise KeyError("at once")

    async def main():
        async with open_network(PAIR, forever, hosted=[0]) as network:
            await network.act_as(0, program)

    with pytest.raises(KeyError, match="at once"):
        host.run(main)
