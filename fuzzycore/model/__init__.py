"""Problems, formulas, results and errors."""
