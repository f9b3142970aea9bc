"""Record a run, and write it as one HTML page that replays it in a browser."""

from congest_actors.replay.recorder import Recorder

__all__ = ["Recorder"]
