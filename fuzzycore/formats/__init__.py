"""Opening and saving problems."""
