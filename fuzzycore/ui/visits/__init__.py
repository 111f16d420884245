"""One visitor's work, history and settings."""
