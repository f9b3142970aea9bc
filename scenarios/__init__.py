"""The experimenter's side: hand out inputs, run a protocol, and check it against an exact answer.

Each scenario takes a networkx graph and the keywords in `Options`, and returns a `Report`. Each
has an awaitable form for trio and asyncio.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
