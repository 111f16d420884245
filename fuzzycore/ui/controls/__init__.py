"""Sliders, charts, tabs and text."""
