"""Classic protocols, each with its check, written with public names only."""
