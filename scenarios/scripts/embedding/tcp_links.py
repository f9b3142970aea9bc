"""A spanning tree whose messages cross real TCP connections, one for each edge, on 127.0.0.1."""

import asyncio
from collections.abc import Hashable
from contextlib import AsyncExitStack

from congest_actors import LinkEngine
from congest_actors.engines.links import Receive, Send
from congest_actors.graphs import load
from congest_actors.scenarios import mst_async

LOOPBACK = "127.0.0.1"
LENGTH_BYTES = 2
"""TCP carries a stream, so each packet follows its length. Two bytes also bound what is read."""
End = tuple[asyncio.StreamReader, asyncio.StreamWriter]


async def open_connection(stack: AsyncExitStack) -> tuple[End, End]:
    accepted = asyncio.Queue[End]()
    server = await asyncio.start_server(lambda *end: accepted.put_nowait(end), LOOPBACK, 0)
    near = await asyncio.open_connection(*server.sockets[0].getsockname())
    far = await accepted.get()
    server.close()
    for _, writer in near, far:
        stack.push_async_callback(writer.wait_closed)
        stack.callback(writer.close)
    return near, far


async def main() -> None:
    graph = load("grid:3x3").graph
    ends: dict[tuple[Hashable, Hashable], End] = {}
    sizes: list[int] = []

    def connect(sender: Hashable, receiver: Hashable) -> tuple[Send, Receive]:
        (_, writer), (reader, _) = ends[sender, receiver], ends[receiver, sender]

        async def send(packet: bytes) -> None:
            writer.write(len(packet).to_bytes(LENGTH_BYTES) + packet)
            await writer.drain()

        async def receive() -> bytes:
            sizes.append(size := int.from_bytes(await reader.readexactly(LENGTH_BYTES)))
            return await reader.readexactly(size)

        return send, receive

    async with AsyncExitStack() as stack:
        for one, other in graph.edges:
            ends[one, other], ends[other, one] = await open_connection(stack)
        wired = await mst_async(graph, engine=LinkEngine(connect, wire=True))
    plain = await mst_async(graph, engine="direct")
    print(f"{len(sizes)} packets of {sum(sizes)} bytes crossed {len(ends) // 2} connections")
    print("same answer:", wired.nodes == plain.nodes)
    print("same cost:", wired.cost == plain.cost)


if __name__ == "__main__":
    asyncio.run(main())
