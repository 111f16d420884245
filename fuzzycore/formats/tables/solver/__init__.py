"""This package reads a model saved by Excel's Solver, under the sheet's own names."""
