"""From the fuzzy problem to the crisp one that a method solves, step by step."""
