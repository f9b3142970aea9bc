"""A low BFS tree of each component, over which all its nodes can agree."""
