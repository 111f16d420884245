"""Bringing a problem in, and changing it."""
