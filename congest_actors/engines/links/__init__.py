"""The engine whose nodes talk over the host's own links."""
