"""When programs run: in step, and side by side."""
