"""Solving for many visitors: the cache, the workers and the queue."""
