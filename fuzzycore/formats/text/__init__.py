"""This package reads and writes model text."""
