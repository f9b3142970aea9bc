"""Shortest paths within 1 + ε, which the network certifies itself."""
