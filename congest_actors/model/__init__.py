"""The CONGEST model: nodes, channels and the rules of a round. No event loop, and no files."""
