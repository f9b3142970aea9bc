"""Networks inside other simulations, in trio, asyncio and SimPy."""
