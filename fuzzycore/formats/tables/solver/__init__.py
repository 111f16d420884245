"""A model saved by Excel's Solver, as an ordinary problem under the sheet's own names."""
