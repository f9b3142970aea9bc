"""An emulator of the CONGEST model: write one async function, and run it on every node.

Start with `run`, and with `Node` for what a program can do. `open_network` puts the nodes inside
your own simulation. An `Inbox` is one round's mail: a mapping from port to message, in port order.
`__version__` is the package's version.
"""

import lazy_loader

__version__ = "0.3.0"

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
__all__ = [name for name in __all__ if name not in ("errors", "graphs")]
