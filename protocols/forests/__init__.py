"""The low-diameter decomposition, and the low-stretch forests that it builds."""
