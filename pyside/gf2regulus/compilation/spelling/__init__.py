"""Private. From GF's tokens to words, across the productions of a context-free grammar."""
