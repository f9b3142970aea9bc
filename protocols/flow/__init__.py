"""Transshipment."""
