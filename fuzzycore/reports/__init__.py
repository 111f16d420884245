"""An answer for people: terminal text, HTML, LaTeX."""
