"""The ways to start a run: blocking, awaited, or a round at a time."""
