"""The engine whose nodes talk over the host's own links."""

from congest_actors.engines.links.link import Receive, Send

__all__ = ["Receive", "Send"]
