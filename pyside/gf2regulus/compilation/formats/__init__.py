"""Private. Writing a spelled context-free grammar, one module a format."""
