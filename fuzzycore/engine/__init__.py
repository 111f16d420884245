"""Crisp optimisation and geometry. The only package that imports highspy."""
