"""This package writes an answer for people, as terminal text, HTML, XLSX or LaTeX."""
