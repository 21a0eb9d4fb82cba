"""Private. Context-free grammars: their making from Regulus grammars, and one module a pass."""
