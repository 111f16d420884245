"""Fuzzy numbers as arrays, their arithmetic and their rankings."""
