"""Model text: its statements, its grammar, the reader and the writer."""
