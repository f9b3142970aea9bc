"""Seeded faults: as users give them, as a plan for one topology, and at work in a run."""
