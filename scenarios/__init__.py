"""The experimenter's side: hand out inputs, run a protocol, and check it against an exact answer.

Each scenario takes a networkx `graph` and the `options` in `Options`, and returns a `Report`. Each
has an awaitable form for trio and asyncio, such as `sssp_async`. Distances are from the node
`source`. `beta`, `trials` and `preset` are the `protocols.Settings` of the paper's algorithms.

>>> import networkx as nx
>>> from congest_actors import scenarios
>>> roads = nx.Graph([("a", "b", {"length": 1.5}), ("b", "c", {"length": 2})])
>>> report = scenarios.sssp(roads, "a")
>>> report.check.ok, report.nodes["c"], report.figures["certified_stretch"]
(True, {'distance': 3.5, 'parent': 'b'}, 1.0)
>>> report.to_networkx().edges["a", "b"]
{'weight': 1.5, 'in_tree': True}
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
