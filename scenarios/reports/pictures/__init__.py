"""A report's answer, drawn on its network. Everything in here needs matplotlib."""
