"""Private. Judging grammars and their approximations: `verify`, `compare` and `attune`."""
