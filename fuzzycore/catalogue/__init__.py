"""One record for each method and page: its names, examples, lessons, words and main figures."""
