"""Private. Unification grammars to context-free ones, and those to the files that recognisers take."""
