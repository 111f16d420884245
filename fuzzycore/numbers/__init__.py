"""This package holds fuzzy numbers as arrays, with their arithmetic and their rankings."""
