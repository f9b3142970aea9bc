"""A file for each command: its inputs, its run and its check."""
