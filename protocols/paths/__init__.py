"""The paper's single-source shortest paths (its sections 2.2 and 3.1)."""
