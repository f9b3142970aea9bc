"""What the problems share: options, plans, and exact answers to check against."""
