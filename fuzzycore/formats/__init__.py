"""This package opens and saves problems."""
