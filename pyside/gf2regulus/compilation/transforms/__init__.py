"""Private. The passes over a context-free grammar, and what they share."""
