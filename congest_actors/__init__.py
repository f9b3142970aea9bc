"""An emulator of the CONGEST model: write one async function, and run it on every node."""

import lazy_loader

__version__ = "0.3.0"

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
__all__ = [name for name in __all__ if name not in ("errors", "graphs")]
