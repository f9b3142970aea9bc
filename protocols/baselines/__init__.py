"""Simple methods to measure the others against."""
