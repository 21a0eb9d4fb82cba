"""Private. Files to grammars."""
