"""Engines decide how node programs are resumed, and nothing else: the rules are in `network`."""
