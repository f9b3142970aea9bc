"""Networks from files, seeded families and networkx, all under one policy.

`FORMATS` and `FAMILIES` list their names. A `path` is a file's name, and a `name` is a node's.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
