"""Edge lists declare nothing, so what their lines and columns mean is told from evidence."""
