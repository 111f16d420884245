"""This package reads and writes problems in cells: the editor's table, CSV and XLSX."""
