"""Many runs in one table: the cases, the table, the workers and the plots."""
