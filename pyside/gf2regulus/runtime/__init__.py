"""Private. Using a grammar: parsing, linearisation and generation."""
