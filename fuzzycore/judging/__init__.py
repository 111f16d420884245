"""This package computes what holds for any plan, whichever method found it."""
