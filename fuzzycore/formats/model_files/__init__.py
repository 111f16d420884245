"""This package reads and writes MPS and LP files, as other solvers do."""
