"""Many runs in one table. `sweep.py` leads through the rest."""
