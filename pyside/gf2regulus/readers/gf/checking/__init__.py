"""The type checker: from the syntax tree of a definition to its code."""
