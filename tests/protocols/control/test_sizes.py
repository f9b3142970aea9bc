"""The sizes by which programs divide the bandwidth are enough for them."""

from hypothesis import given, settings

from congest_actors import protocols, run
from congest_actors.protocols.control.sizes import building_block_bits
from tests.strategies import graphs


@settings(max_examples=25)
@given(graphs())
def test_the_building_blocks_need_no_more_than_they_claim(graph):
    async def claim(node):
        return building_block_bits(node)

    async def program(node):
        backbone = await protocols.build_backbone(node)
        await protocols.minimum_spanning_tree(node, backbone)
        await protocols.distance_label(node, backbone, protocols.Settings(trials=2))

    [bits] = set(run(graph, claim, engine="direct").outputs.values())
    assert run(graph, program, engine="direct").cost.max_message_bits <= bits
