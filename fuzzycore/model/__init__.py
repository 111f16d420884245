"""This package defines problems, formulas, results and errors."""
