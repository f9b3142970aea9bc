"""Transshipment within 1 + ε, with its proof."""
