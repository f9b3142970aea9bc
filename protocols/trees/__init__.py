"""Heads/Tails clustering, and aggregates along trees of any depth."""
