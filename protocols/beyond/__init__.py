"""What is not in the paper: exact paths, certified flows, and Minor-Aggregation."""
