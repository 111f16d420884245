"""MPS and LP files, as other solvers read and write them."""
