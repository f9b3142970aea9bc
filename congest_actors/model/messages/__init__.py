"""What may travel: its size, its bits, and values too large for one message."""
